//! The calculator on a file of integer expressions, beside GNU bc.

use std::hash::{DefaultHasher, Hash, Hasher};

use fastrand::Rng;
use xtask::bench::{Program, Race, Row, peak, time};
use xtask::cargo;

pub(super) fn rows() -> Vec<Row> {
    let file = Row::new("calc/file", |bench| {
        let mut rng = bench.rng();
        let lines: String = (0..bench.size()).map(|_| expression(&mut rng, 2) + "\n").collect();
        let input = bench.write("input", lines)?;
        let calc = Program::new(cargo::build_binary("calc", "calc")?).arg("--file").arg(&input);
        // Given a file, bc does not wait for input between lines. A length of 0 keeps numbers whole.
        let bc = Program::new("bc").arg("--quiet").arg(&input).env("BC_LINE_LENGTH", "0");
        Race::new().program("calc", calc, digest).program("bc", bc, digest).run(bench)
    });
    vec![
        file.sizes("lines", [100_000, 1_000_000])
            .target(time("calc").over(time("bc")).at_most(1.0).at_size(1_000_000))
            .target(peak("calc").growth().at_most(1.2)),
    ]
}

/// An expression that means the same to both, so it has no division and no sign before a power.
/// Some values pass 64 bits.
fn expression(rng: &mut Rng, depth: u32) -> String {
    let mut text = operand(rng, depth);
    for _ in 0..rng.u32(1..4) {
        text += [" + ", " - ", " * "][rng.usize(..3)];
        text += &operand(rng, depth);
    }
    text
}

fn operand(rng: &mut Rng, depth: u32) -> String {
    match rng.u32(..12) {
        0 | 1 if depth > 0 => format!("({})", expression(rng, depth - 1)),
        2 => format!("{}^{}", rng.u32(2..100), rng.u32(2..8)),
        3 => rng.u32(..).to_string(),
        _ => rng.u32(..10_000).to_string(),
    }
}

/// The number of lines, and a hash of them.
fn digest(output: &[u8]) -> (usize, u64) {
    let mut hasher = DefaultHasher::new();
    output.hash(&mut hasher);
    (output.iter().filter(|&&byte| byte == b'\n').count(), hasher.finish())
}
