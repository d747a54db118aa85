//! Lua by the manual against the hand-written `full_moon`, and the cost of an error in a long file.

mod census;
mod mistakes;
mod repair;

use anyhow::Result;
use full_moon::LuaVersion;
use parser_core::Parser;
use xtask::bench::{Bench, Race, Row, figure, peak, time};

use crate::rows::lua::{self, grammar::Spelling};
use census::Census;

const OURS: &str = "by the manual";
const BYTES: &str = "input bytes";

pub(super) fn rows() -> Vec<Row> {
    let mut rows = vec![
        Row::new("lua/tree", tree)
            .sizes("kB", [1000, 10_000])
            .target(time(OURS).over(time("full_moon")).at_most(1.0))
            .target(peak(OURS).over(figure(BYTES)).at_most(40.0))
            .target(time(OURS).growth().at_most(12.0)),
        Row::new("lua/error", error)
            .sizes("kB", [10_000])
            .target(time("error").over(time("valid")).at_most(3.0))
            .target(peak("error").over(peak("valid")).at_most(1.5)),
    ];
    rows.extend(repair::rows());
    rows
}

/// The peer's tree keeps the blanks and comments, which it cannot be told to drop.
fn tree(bench: &mut Bench) -> Result<()> {
    let text = &*lua::text(bench)?;
    let parser = lua::parser(Spelling::Manual)?;
    bench.figure(BYTES, text.len() as f64);
    let peer = || full_moon::parse_fallible(text, LuaVersion::lua54()).into_result().ok();
    Race::new()
        .expect(Some(Census::of(&parser.parse(text)?)))
        .enter("full_moon", peer, |tree| tree.as_ref().map(Census::of_full_moon))
        .enter(OURS, || parser.parse(text).ok(), |tree| tree.as_ref().map(Census::of))
        .run(bench)
}

fn error(bench: &mut Bench) -> Result<()> {
    let valid = &*lua::text(bench)?;
    let spoilt = &*format!("{valid})");
    let parser = lua::parser(Spelling::Factored)?;
    Race::new()
        .expect(true)
        .enter("valid", || parser.parse(valid), |tree| tree.is_ok())
        .enter(
            "error",
            || parser.parse(spoilt),
            |it| it.is_err_and(|it| it.offset() == valid.len()),
        )
        .run(bench)
}
