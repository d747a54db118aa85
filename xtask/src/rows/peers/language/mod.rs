//! A small programming language that one byte of lookahead cannot decide.

mod ast;
mod ours;
mod programs;
mod tokens;
mod with_chumsky;
mod with_table;
mod with_winnow;

use std::convert::identity;

use anyhow::Result;
use chumsky::Parser as _;
use parser_core::{HeapParser, Parser};
use xtask::bench::{Bench, Race, Row, time};

use ours::Style;

pub(super) fn rows() -> Vec<Row> {
    vec![
        Row::new("language/tree", tree)
            .sizes("kB", [200, 2000])
            .target(time("table").over(time("winnow")).at_most(1.1))
            .target(time("chainl1").over(time("winnow")).at_most(1.5))
            .target(time("left recursion").over(time("winnow")).at_most(3.0)),
        tokens::row(),
    ]
}

fn tree(bench: &mut Bench) -> Result<()> {
    let text = &*programs::generate(bench.rng(), bench.size() * 1000);
    let chains = HeapParser::new(ours::program(Style::Chain))?;
    let left_recursive = HeapParser::new(ours::program(Style::LeftRecursion))?;
    let table = HeapParser::new(with_table::program())?;
    let chumsky = with_chumsky::parser(text);
    Race::new()
        .expect(Some(chains.parse(text)?))
        .enter("winnow", || with_winnow::parse(text), identity)
        .enter("table", || table.parse(text).ok(), identity)
        .enter("chainl1", || chains.parse(text).ok(), identity)
        .enter("left recursion", || left_recursive.parse(text).ok(), identity)
        .enter("chumsky", || chumsky.parse(text.as_bytes()).into_output(), identity)
        .run(bench)
}
