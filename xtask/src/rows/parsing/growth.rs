//! How the heap's steps and memory grow on grammars that are hard for other parsers.

use anyhow::{Result, ensure};
use parser_core::prelude::*;
use xtask::bench::{Bench, Race, Row, figure};

use super::sums;

type Recogniser = Boxed<'static, str, ()>;

const STEPS: &str = "steps";
const BYTES: &str = "forest bytes";

pub(super) fn rows() -> Vec<Row> {
    let items = |count: usize| "a,".repeat(count - 1) + "a";
    let nest = |depth: usize| "(".repeat(depth) + "x" + &")".repeat(depth);
    let lengths = [10_000, 100_000, 1_000_000];
    let cubic = Row::new("growth/sums", |bench| {
        let (parser, text) = (HeapParser::new(sums::grammar())?, sums::text(bench.size()));
        let parses = sums::low_bits(&parser.count(&text)?);
        ensure!(parses == Some(sums::parses(bench.size())), "the forest has the wrong parses");
        record_cost(bench, &parser, &text)
    });
    vec![
        cubic.sizes("operands", [100, 200, 400]).target(figure(BYTES).growth().at_most(8.5)),
        linear("left-list", left_list, items).sizes("items", lengths),
        linear("right-list", right_list, items).sizes("items", lengths),
        linear("trailing-comma", trailing_comma, items).sizes("items", lengths),
        linear("committed", committed, nest).sizes("levels", [100, 1000]),
    ]
}

fn linear(name: &str, grammar: fn() -> Recogniser, text: fn(usize) -> String) -> Row {
    Row::new(format!("growth/{name}"), move |bench| {
        let (parser, text) = (HeapParser::new(grammar())?, text(bench.size()));
        Race::new()
            .expect(true)
            .enter("parse", || parser.parse(&text), |parse| parse.is_ok())
            .enter("count", || parser.count(&text), |count| count.is_ok_and(|count| count == 1))
            .run(bench)?;
        record_cost(bench, &parser, &text)
    })
    .target(figure(STEPS).growth().at_most(11.0))
    .target(figure(BYTES).growth().at_most(11.0))
}

fn record_cost(bench: &mut Bench, parser: &HeapParser<str, ()>, text: &str) -> Result<()> {
    let cost = parser.measure(text)?;
    bench.figure(STEPS, cost.steps as f64);
    bench.figure(BYTES, cost.memory as f64);
    Ok(())
}

/// `list = list ",a" / "a"`
fn left_list() -> Recogniser {
    recursive(|list| list.skip(literal(",a")).or(literal("a").to(())))
}

/// `list = "a," list / "a"`
fn right_list() -> Recogniser {
    recursive(|list| literal("a,").ignore_then(list).or(literal("a").to(())))
}

/// `top = list [","]`, where one byte of lookahead cannot tell whether the list has ended.
fn trailing_comma() -> Recogniser {
    right_list().skip(literal(",").optional()).boxed()
}

/// Each level reads all that is inside it before its first branch fails.
fn committed() -> Recogniser {
    recursive(|nest| {
        let group = nest.delimited_by(literal("("), literal(")"));
        group.clone().skip(literal("!")).committed_or(group).committed_or(literal("x").to(()))
    })
}
