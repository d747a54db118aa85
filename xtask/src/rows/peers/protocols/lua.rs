//! A large grammar through a function whose result borrows, against a parser that is kept.

use std::convert::identity;

use anyhow::{Context, Result};
use parser_core::{Error, Parser, ParserCache};
use xtask::bench::{Bench, Race, Row, time};

use crate::rows::lua::grammar::{Spelling, chunk};
use crate::rows::lua::{self, ast::Block};

pub(super) fn rows() -> Vec<Row> {
    vec![
        Row::new("protocols/lua", file)
            .target(time("function").over(time("kept parser")).at_most(1.3)),
    ]
}

fn parse(text: &str) -> Result<Block<'_>, Error> {
    static CACHE: ParserCache = ParserCache::new();
    CACHE.parser(chunk(Spelling::Manual))?.parse(text)
}

/// On the file that is nearest to 5 kB.
fn file(bench: &mut Bench) -> Result<()> {
    let files = lua::corpus(bench)?.files;
    let text = &**files.iter().min_by_key(|file| file.len().abs_diff(5000)).context("no files")?;
    bench.figure("input bytes", text.len() as f64);
    let kept = lua::parser(Spelling::Manual)?;
    Race::new()
        .expect(Ok(kept.parse(text)?))
        .enter("kept parser", || kept.parse(text), identity)
        .enter("function", || parse(text), identity)
        .run(bench)
}
