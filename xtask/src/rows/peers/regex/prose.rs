//! A long text to search.

use anyhow::Result;
use fastrand::Rng;
use xtask::bench::Bench;

const WORDS: &str = "the the the of of and and to a a I in that it was he you his is my have with \
    had which upon there little nothing morning something remarked question extraordinary";
const RARE_WORDS: &str = "Holmes|Sherlock Holmes|Watson|Baker Street|London|1887|née";

pub(super) fn text(bench: &mut Bench) -> Result<String> {
    bench.text("text/sherlock.txt", generate)
}

fn generate(rng: &mut Rng) -> String {
    let common: Vec<_> = WORDS.split(' ').collect();
    let rare: Vec<_> = RARE_WORDS.split('|').collect();
    let word = |_| {
        let words = if rng.u8(..50) == 0 { &rare } else { &common };
        let after = [", ", ". ", "\r\n"].get(rng.usize(..16)).unwrap_or(&" ");
        [words[rng.usize(..words.len())], after]
    };
    (0..110_000).flat_map(word).collect()
}
