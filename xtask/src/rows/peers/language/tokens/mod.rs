//! The language from the tokens that logos made of it. Lexing is not timed.

mod lexer;
mod ours;
mod with_winnow;

use std::convert::identity;

use anyhow::{Context, Result};
use parser_core::{HeapParser, Parser};
use xtask::bench::{Bench, Race, Row, time};

use super::programs;

pub(super) fn row() -> Row {
    Row::new("language/tokens", tree)
        .sizes("kB", [200, 2000])
        .target(time("kinds").over(time("winnow")).at_most(1.2))
}

fn tree(bench: &mut Bench) -> Result<()> {
    let text = &*programs::generate(bench.rng(), bench.size() * 1000);
    let tokens = &*lexer::lex(text).context("the program has a bad token")?;
    let parser = HeapParser::new(ours::program())?;
    Race::new()
        .expect(Some(super::with_winnow::parse(text).context("the program is wrong")?))
        .enter("winnow", || with_winnow::parse(tokens), identity)
        .enter("kinds", || parser.parse(tokens).ok(), identity)
        .run(bench)
}
