//! One grammar and one question, put to both parsers.

use std::fmt::Debug;

use anyhow::Result;
use parser_core::prelude::*;
use parser_core::{Error, Progress};
use xtask::bench::{Bench, Race};

/// Races `heap` against `list`. Both must give the `expected` answer.
pub(super) fn duel<'i, O: 'i, P: Progress, A: PartialEq + Debug>(
    bench: &mut Bench,
    grammar: impl Grammar<&'i str, O, P> + 'i,
    ask: impl Fn(&dyn Parser<'i, &'i str, O, P>) -> Result<A, Error>,
    expected: A,
) -> Result<()> {
    let (heap, list) = (HeapParser::new(grammar.clone())?, ListParser::new(grammar)?);
    Race::new()
        .expect(Ok(expected))
        .enter("heap", || ask(&heap), |answer| answer)
        .enter("list", || ask(&list), |answer| answer)
        .run(bench)
}
