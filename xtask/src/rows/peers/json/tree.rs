//! Large documents to a tree: on the fast path, through the forest, and with an error.

use std::convert::identity;

use anyhow::{Result, ensure};
use chumsky::Parser as _;
use parser_core::Parser;
use xtask::bench::{Bench, Race, Row, figure, heap_use, time};

use super::{with_chumsky, with_nom, with_winnow};
use crate::rows::json::{self, documents};
use crate::rows::peers::iguana;

const EXTRA: &str = "allocations beyond the tree";
const FOREST_SIZE: &str = "forest bytes per byte";

pub(super) fn rows() -> Vec<Row> {
    let each = |group: &'static str, body: fn(&mut Bench, &str) -> Result<()>| {
        documents::ALL.into_iter().map(move |(name, document)| {
            let row = Row::new(format!("json/{group}/{name}"), move |bench| {
                let text = document(bench)?;
                body(bench, &text)
            });
            row.sizes("copies", [1, 10])
        })
    };
    let trees = each("tree", tree).map(|row| {
        // A few buffers that double are allowed. One for each token would be many thousands.
        row.target(time("parse").over(time("winnow")).at_most(0.9))
            .target(figure(EXTRA).at_most(32.0))
    });
    let forests = each("forest", forest).map(|row| {
        row.target(time("forest").over(time("winnow")).at_most(3.0))
            .target(figure(FOREST_SIZE).at_most(16.0))
    });
    let errors =
        each("error", error).map(|row| row.target(time("error").over(time("valid")).at_most(5.0)));
    // Iguana takes gigabytes at ten times the size.
    let general = each("iguana", beside_iguana).map(|row| row.sizes("", [1]));
    trees.chain(forests).chain(general).chain(errors).collect()
}

fn tree(bench: &mut Bench, text: &str) -> Result<()> {
    check_strictness()?;
    let (ours, chumsky) = (json::parser()?, with_chumsky::parser(text));
    Race::new()
        .enter("winnow", || with_winnow::parse(text), identity)
        .enter("parse", || ours.parse(text).ok(), identity)
        .enter("nom", || with_nom::parse(text), identity)
        .enter("chumsky", || chumsky.parse(text.as_bytes()).into_output(), identity)
        .run(bench)?;
    // winnow allocates for the tree alone.
    let (tree, output) = heap_use(|| with_winnow::parse(text));
    ensure!(tree.is_some(), "the document is not JSON");
    let (_, all) = heap_use(|| ours.parse(text));
    bench.figure(EXTRA, all.allocations as f64 - output.allocations as f64);
    Ok(())
}

/// No contestant may gain time by checking less.
fn check_strictness() -> Result<()> {
    let numbers = ["01", "-", "1.", ".5", "1e", "+1"];
    let strings = ["\"\t\"", r#""\x""#, r#""\u12g4""#, "\"a"];
    let structures = ["", "[1,]", "[1 2]", r#"{"a":1,}"#, "{1:2}", "1 1", "\x0C1", "nul"];
    let ours = json::parser()?;
    for text in numbers.into_iter().chain(strings).chain(structures) {
        let chumsky = with_chumsky::parser(text).parse(text.as_bytes()).into_output();
        let all = [ours.parse(text).ok(), with_winnow::parse(text), with_nom::parse(text), chumsky];
        ensure!(all.iter().all(Option::is_none), "{text:?} is accepted: {all:?}");
    }
    Ok(())
}

fn forest(bench: &mut Bench, text: &str) -> Result<()> {
    let ours = json::parser()?;
    Race::new()
        .enter("winnow", || with_winnow::parse(text), identity)
        .enter("forest", || ours.parse_all(text).ok()?.next()?.ok(), identity)
        .run(bench)?;
    bench.figure(FOREST_SIZE, ours.measure(text)?.memory as f64 / text.len() as f64);
    Ok(())
}

/// Iguana builds a tree of its own, with no numbers converted, so the answer is the count of values.
fn beside_iguana(bench: &mut Bench, text: &str) -> Result<()> {
    let ours = json::parser()?;
    let race = Race::new().expect(Some(ours.parse(text)?.count() as u64)).enter(
        "forest",
        || ours.parse_all(text).ok()?.next()?.ok(),
        |tree| Some(tree?.count() as u64),
    );
    iguana::JSON.enter(race, bench, text)?.run(bench)
}

fn error(bench: &mut Bench, text: &str) -> Result<()> {
    let text = text.trim_end();
    let last = text.char_indices().next_back().map_or(0, |(offset, _)| offset);
    let broken = format!("{}?", &text[..last]);
    let ours = json::parser()?;
    Race::new()
        .expect(true)
        .enter("valid", || ours.parse(text), |tree| tree.is_ok())
        .enter("error", || ours.parse(&broken), |tree| tree.is_err_and(|e| e.offset() == last))
        .run(bench)
}
