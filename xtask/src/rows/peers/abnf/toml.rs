//! TOML through its grammar, at one size and ten times that.

use anyhow::Result;
use fastrand::Rng;
use parser_core::Parser;
use xtask::bench::{Bench, Race, Row, time};

use super::load;

/// Ten times the work, and room for the caches that it outgrows.
const LINEAR: f64 = 13.0;

pub(super) fn rows() -> Vec<Row> {
    let row = |name, make: fn(&mut Rng, usize) -> String| {
        let row = Row::new(name, move |bench| race(bench, make)).sizes("entries", [1000, 10_000]);
        ["verdict", "tree"]
            .into_iter()
            .fold(row, |row, name| row.target(time(name).growth().at_most(LINEAR)))
    };
    vec![row("abnf/toml", tables), row("abnf/toml-one-array", one_array)]
}

fn race(bench: &mut Bench, make: fn(&mut Rng, usize) -> String) -> Result<()> {
    let grammar = bench.text("abnf/toml-1.0.0.abnf", |_| include_str!("toml.abnf").into())?;
    let (parser, text) = (load(&grammar, "toml")?, make(&mut bench.rng(), bench.size()));
    // The first verdict builds the DFAs.
    parser.is_match("")?;
    bench.figure("bytes", text.len() as f64);
    Race::new()
        .expect(true)
        .enter("verdict", || parser.is_match(&text), |verdict| verdict == Ok(true))
        .enter(
            "tree",
            || parser.parse(&text),
            |tree| tree.is_ok_and(|it| it.root().span().end == text.len()),
        )
        .run(bench)
}

fn tables(rng: &mut Rng, entries: usize) -> String {
    let entry = |index| match index % 8 {
        0 => format!("\n[table.part-{index}]  # more of the same\n"),
        _ => format!("key_{index} = {}\n", value(rng, 2)),
    };
    (0..entries).map(entry).collect()
}

fn one_array(rng: &mut Rng, entries: usize) -> String {
    let items: String = (0..entries).map(|_| format!("  {},\n", value(rng, 1))).collect();
    format!("all = [\n{items}]\n")
}

fn value(rng: &mut Rng, depth: usize) -> String {
    match rng.u8(..if depth == 0 { 5 } else { 7 }) {
        0 => rng.i32(..).to_string(),
        1 => format!("{}.{}", rng.u8(..), rng.u16(..)),
        2 => rng.bool().to_string(),
        3 => format!("{}-05-27T07:32:00Z", rng.u16(1900..2100)),
        4 => format!(
            "\"café {}\\n\"",
            (0..rng.u8(..30)).map(|_| rng.alphanumeric()).collect::<String>()
        ),
        5 => format!("{{ x = {}, y.z = {} }}", value(rng, depth - 1), value(rng, depth - 1)),
        _ => format!("[ {}, {} ]", value(rng, depth - 1), value(rng, depth - 1)),
    }
}
