//! List against heap on a run of `a`s that has many parses.

use anyhow::Result;
use parser_core::prelude::*;
use xtask::bench::{Bench, Row, time};

use super::duel::duel;

pub(super) fn rows() -> Vec<Row> {
    let keeps_up = || time("heap").over(time("list")).at_most(2.0);
    vec![
        Row::new("list-heap/count", count)
            .sizes("letters", [2, 6, 10, 14, 18, 22, 26, 30])
            .target(time("list").over(time("heap")).at_least(1000.0).at_size(30)),
        Row::new("list-heap/repeats", repeats).sizes("letters", [1, 3, 10, 30]),
        Row::new("list-heap/binds", binds).sizes("letters", [1, 3, 10, 30]).target(keeps_up()),
        Row::new("list-heap/every-parse", every_parse)
            .sizes("letters", [2, 8, 14, 20])
            .target(keeps_up()),
    ]
}

/// `("a" | "aa")*`
fn pieces<'i>() -> impl Grammar<&'i str, Vec<&'i str>, No> {
    literal("a").or(literal("aa")).many()
}

/// The ways to cut `letters` into ones and twos, a Fibonacci number.
fn cuts(letters: usize) -> u64 {
    (0..letters).fold((1, 1), |(this, next), _| (next, this + next)).0
}

/// `"a"*`, with its length.
fn run<'i>() -> impl Grammar<&'i str, usize, No> {
    literal("a").many().map(|letters| letters.len())
}

/// The ways to share `letters` among five runs, a binomial coefficient.
fn shares(letters: usize) -> u64 {
    (1..=4).fold(1, |ways, k| ways * (letters as u64 + k) / k)
}

fn count(bench: &mut Bench) -> Result<()> {
    let text = &*"a".repeat(bench.size());
    duel(bench, pieces(), |parser| parser.count(text), cuts(text.len()).into())
}

fn repeats(bench: &mut Bench) -> Result<()> {
    let text = &*"a".repeat(bench.size());
    let grammar = (run(), run(), run(), run(), run());
    duel(bench, grammar, |parser| parser.count(text), shares(text.len()).into())
}

/// The same language as [`repeats`]. Each run is given a value, so none can be gathered.
fn binds(bench: &mut Bench) -> Result<()> {
    let text = &*"a".repeat(bench.size());
    let next = |before: usize| run().map(move |length| before + length);
    let grammar = run().bind(next).bind(next).bind(next).bind(next);
    duel(bench, grammar, |parser| parser.count(text), shares(text.len()).into())
}

fn every_parse(bench: &mut Bench) -> Result<()> {
    let text = &*"a".repeat(bench.size());
    duel(
        bench,
        pieces(),
        |parser| parser.parse_all(text)?.try_fold(0, |seen, parse| parse.map(|_| seen + 1)),
        cuts(text.len()),
    )
}
