//! Lua 5.4 as its manual has it, and Lua to run it on.

pub(crate) mod ast;
pub(crate) mod corpus;
pub(crate) mod grammar;
mod programs;
mod tokens;

use std::convert::identity;
use std::time::Instant;

use anyhow::Result;
use parser_core::{HeapParser, No, Parser};
use xtask::bench::{Bench, Race, Row, figure};

use ast::Block;
use corpus::Corpus;
use grammar::Spelling;

const FIRST: &str = "first parse, µs";
const LATER: &str = "later parse, µs";

pub(super) fn rows() -> Vec<Row> {
    vec![
        Row::new("lua/spellings", spellings).sizes("kB", [200]),
        Row::new("lua/first-parse", first_parse)
            .sizes("kB", [50])
            .target(figure(FIRST).over(figure(LATER)).at_most(3.0)),
    ]
}

/// The files under the folders of `--lua`, or else generated ones.
pub(crate) fn corpus(bench: &mut Bench) -> Result<Corpus> {
    let rng = bench.rng();
    Corpus::new(bench.lua(), rng)
}

/// One chunk of the [`corpus`], for a row whose size is in kB.
pub(crate) fn text(bench: &mut Bench) -> Result<String> {
    Ok(corpus(bench)?.chunk(bench.size() * 1000))
}

pub(crate) fn parser<'i>(spelling: Spelling) -> Result<HeapParser<'i, &'i str, Block<'i>, No>> {
    Ok(HeapParser::new(grammar::chunk(spelling))?)
}

fn spellings(bench: &mut Bench) -> Result<()> {
    let text = &*text(bench)?;
    let (manual, factored) = (parser(Spelling::Manual)?, parser(Spelling::Factored)?);
    Race::new()
        .expect(Ok(factored.parse(text)?))
        .enter("factored", || factored.parse(text), identity)
        .enter("by the manual", || manual.parse(text), identity)
        .run(bench)
}

/// A race would time making the parser too, so this takes the best of a few new ones.
fn first_parse(bench: &mut Bench) -> Result<()> {
    let text = &*text(bench)?;
    let mut best = [f64::INFINITY; 2];
    for _ in 0..7 {
        let parser = parser(Spelling::Manual)?;
        for best in &mut best {
            let start = Instant::now();
            parser.parse(text)?;
            *best = best.min(start.elapsed().as_secs_f64() * 1e6);
        }
    }
    bench.figure(FIRST, best[0]);
    bench.figure(LATER, best[1]);
    Ok(())
}
