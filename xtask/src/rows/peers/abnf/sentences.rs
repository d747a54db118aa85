//! Large grammars of words, as speech systems have them.

use anyhow::Result;
use fastrand::Rng;
use parser_core::Parser;
use xtask::bench::{Bench, Race, Row, allocations, peak, time};
use xtask::conformance::read_cases;

use super::load;

pub(super) fn rows() -> Vec<Row> {
    vec![
        Row::new("abnf/load", loading)
            .sizes("rules", [2000, 20_000])
            .target(time("load").growth().at_most(15.0))
            .target(allocations("load").growth().at_most(11.0))
            .target(peak("load").growth().at_most(15.0)),
        Row::new("abnf/commandtalk", counting).target(peak("load and count").at_most(200e6)),
    ]
}

fn loading(bench: &mut Bench) -> Result<()> {
    let (grammar, cases) = generate(&mut bench.rng(), bench.size());
    let (sentence, parses) = &cases[0];
    Race::new()
        .expect(Some(*parses))
        .enter(
            "load",
            || load(&grammar, "sentence"),
            |parser| parser.ok()?.count(sentence).ok()?.to_u64(),
        )
        .run(bench)
}

fn counting(bench: &mut Bench) -> Result<()> {
    let (generated, mut cases) = generate(&mut bench.rng(), 5000);
    let grammar = bench.text("commandtalk/grammar.abnf", |_| generated)?;
    if let Some(path) = bench.data("commandtalk/sentences.jsonl") {
        let published = read_cases(&path)?.into_iter();
        cases = published
            .map(|it| Ok((it.field("text")?, it.field("parses")?)))
            .collect::<Result<_>>()?;
    }
    let count_all = || {
        let parser = load(&grammar, "sentence").ok()?;
        cases.iter().map(|(text, _)| parser.count(text).ok()?.to_u64()).collect::<Option<Vec<_>>>()
    };
    Race::new()
        .expect(Some(cases.iter().map(|&(_, parses)| parses).collect()))
        .enter("load and count", count_all, |counts| counts)
        .run(bench)
}

/// A grammar in which every rule is needed, and some sentences with their numbers of parses.
///
/// Each phrase starts with a word that no other has, so a sentence has just one parse.
fn generate(rng: &mut Rng, rules: usize) -> (String, Vec<(String, u64)>) {
    let mut grammar = String::from("sentence = r0\n");
    let mut words = Vec::new();
    for rule in 0..rules {
        let word = |rng: &mut Rng| format!("{}{}{rule}", rng.lowercase(), rng.lowercase());
        let (leaf, near, far) = (word(rng), word(rng), word(rng));
        let [left, right] = [1, 2].map(|child| (2 * rule + child) % rules);
        let other = rng.usize(..rules);
        grammar += &format!(
            "r{rule} = %s\"{leaf}. \"\n  / %s\"{near}, \" r{left} [ %s\"and{rule} \" r{right} ]\n  \
             / %s\"{far}: \" r{other} 1*2( %s\"then \" r{right} )\n"
        );
        words.push((leaf, near));
    }
    let sentence = |depth: usize| {
        let path = (0..depth).map(|level| format!("{}, ", words[(1 << level) - 1].1));
        (format!("{}{}. ", path.collect::<String>(), words[(1 << depth) - 1].0), 1)
    };
    (grammar, (0..=rules.ilog2() as usize).rev().map(sentence).collect())
}
