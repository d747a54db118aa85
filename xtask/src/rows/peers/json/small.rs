//! Many small inputs and one parser, where the cost of starting a parse shows.

use std::convert::identity;
use std::thread;

use anyhow::{Result, ensure};
use parser_core::Parser;
use xtask::bench::{Bench, Race, Row, time};

use super::with_winnow;
use crate::rows::json::{self, documents, grammar::Tree};

const MILLION: usize = 1_000_000;

pub(super) fn rows() -> Vec<Row> {
    vec![
        Row::new("json/small", small)
            .sizes("inputs", [MILLION / 10, MILLION])
            .target(time("parse").over(time("winnow")).at_most(1.5).at_size(MILLION))
            .target(time("parse").over(time("two threads")).at_least(1.7).at_size(MILLION)),
    ]
}

fn small(bench: &mut Bench) -> Result<()> {
    let mut rng = bench.rng();
    let inputs: Vec<_> = (0..bench.size()).map(|_| documents::small(&mut rng)).collect();
    let parser = json::parser()?;
    let ours = |text| parser.parse(text).ok();
    for text in &inputs {
        let tree = ours(text);
        ensure!(tree.is_some() && tree == with_winnow::parse(text), "trees differ on {text}");
    }
    let two_threads = || {
        let (left, right) = inputs.split_at(inputs.len() / 2);
        thread::scope(|scope| {
            let other = scope.spawn(|| values(left, ours));
            values(right, ours) + other.join().expect("parsing does not panic")
        })
    };
    Race::new()
        .enter("winnow", || values(&inputs, with_winnow::parse), identity)
        .enter("parse", || values(&inputs, ours), identity)
        .enter("two threads", two_threads, identity)
        .run(bench)
}

fn values<'i>(inputs: &'i [String], parse: impl Fn(&'i str) -> Option<Tree<'i>>) -> usize {
    inputs.iter().filter_map(|text| parse(text)).map(|tree| tree.count()).sum()
}
