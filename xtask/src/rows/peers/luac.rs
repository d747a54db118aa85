//! The Lua example beside Lua's own compiler, as programs.

use anyhow::Result;
use xtask::bench::{Bench, Program, Race, Row, time};
use xtask::cargo;

use crate::rows::lua;

pub(super) fn rows() -> Vec<Row> {
    let row = Row::new("lua/example", example).sizes("kB", [300, 3000]);
    vec![row.target(time("example").over(time("luac5.4")).at_most(1.0))]
}

/// Both read one file, since `luac5.4 -p` of version 5.4.4 crashes on several. Each file of the corpus
/// is a function in it, which keeps it within the limits that Lua has for one function.
fn example(bench: &mut Bench) -> Result<()> {
    let mut text = String::new();
    for file in lua::corpus(bench)?.files.iter().cycle() {
        if text.len() >= bench.size() * 1000 {
            break;
        }
        text.extend(["function _(...)\n", file, "\nend\n"]);
    }
    let input = bench.write("input.lua", text)?;
    let example = Program::new(cargo::build_example("parser-core", "lua")?).arg(&input);
    Race::new()
        .expect(true)
        .program("luac5.4", Program::new("luac5.4").arg("-p").arg(&input), <[u8]>::is_empty)
        .program("example", example, |output| output.ends_with(b": ok\n"))
        .run(bench)
}
