//! The `copy` example of `update-monad`, beside `cat`.

use xtask::bench::{Program, Race, Row, peak, time};
use xtask::cargo;

pub(super) fn rows() -> Vec<Row> {
    let copy = Row::new("update/copy", |bench| {
        let mut bytes = vec![0; bench.size() * 1_000_000];
        bench.rng().fill(&mut bytes);
        let input = bench.write("input", &bytes)?;
        let copy = cargo::build_example("update-monad", "copy")?;
        let is_exact = |output: &[u8]| output == bytes;
        Race::new()
            .expect(true)
            .program("copy", Program::new(copy).stdin(&input), is_exact)
            .program("cat", Program::new("cat").stdin(&input), is_exact)
            .run(bench)
    });
    vec![
        copy.sizes("MB", [1, 10])
            .target(time("copy").growth().at_most(15.0))
            .target(peak("copy").growth().at_most(1.5)),
    ]
}
