//! Searching, beside the `regex` crate.

use std::ops::RangeInclusive;

use anyhow::Result;
use regex_nfa::Regex;
use xtask::bench::{Bench, Race, Row, time};

use super::{OURS, prose};

const PEER: &str = "regex";

const WITHOUT_LITERALS: [(&str, &str); 8] = [
    ("words", r"\w+"),
    ("long-words", r"\b\w{12,}\b"),
    ("letters", "[a-zA-Z]{8,13}"),
    ("names", r"\p{Lu}\p{Ll}+\s+\p{Lu}\p{Ll}+"),
    ("numbers", r"\d+"),
    ("phrases", r"\w{5}\s+\w{6}\s+\w{7}"),
    ("lines", "(?m)^.{0,300}$"),
    ("vowels", "[aeiou]{2}[^aeiou]"),
];

const WITH_LITERALS: [(&str, &str); 5] = [
    ("name", "Sherlock Holmes"),
    ("any-case", "(?i)sherlock"),
    ("any-name", "Sherlock|Holmes|Watson|Baker|London"),
    ("inner", r"\w+\s+Holmes\s+\w+"),
    ("suffix", "[a-zA-Z]+ing"),
];

pub(super) fn rows() -> Vec<Row> {
    let find = |group: &str, (name, pattern): (&str, &'static str)| {
        Row::new(format!("regex/{group}/{name}"), move |bench| {
            find_all(pattern, &prose::text(bench)?, bench)
        })
    };
    let mut rows = Vec::new();
    rows.extend(
        WITHOUT_LITERALS
            .map(|case| find("find", case).target(time(OURS).over(time(PEER)).at_most(2.0))),
    );
    rows.extend(WITH_LITERALS.map(|case| find("literal", case)));
    rows.extend([
        dictionary("chinese", '\u{4E00}'..='\u{59FF}', 2..=4),
        dictionary("latin", 'a'..='z', 4..=11),
    ]);
    rows.extend([Row::new("regex/captures", captures), Row::new("regex/compile", compile)]);
    rows.extend([linear("stars", "(a*)*b", "b"), linear("overlap", "(a|aa)+$", "")]);
    rows
}

/// A run of `a` on which a backtracker would fail slowly, and then one that matches.
fn linear(name: &str, pattern: &'static str, last: &'static str) -> Row {
    let row = Row::new(format!("regex/linear/{name}"), move |bench| {
        let run = "a".repeat(bench.size() * 500);
        let text = format!("{run}!{run}{last}");
        let (ours, peer) = (Regex::new(pattern)?, regex::Regex::new(pattern)?);
        Race::new()
            .enter(OURS, || Some(ours.captures(&text)?.get(1)?.range()), |span| span)
            .enter(PEER, || Some(peer.captures(&text)?.get(1)?.range()), |span| span)
            .run(bench)
    });
    row.sizes("kB", [300, 3000]).target(time(OURS).growth().at_most(15.0))
}

fn add_span((count, sum): (usize, usize), span: std::ops::Range<usize>) -> (usize, usize) {
    (count + 1, sum.wrapping_add(span.start + 2 * span.end))
}

fn find_all(pattern: &str, text: &str, bench: &mut Bench) -> Result<()> {
    // Its lazy DFA gets as much room as ours has.
    let peer = regex::RegexBuilder::new(pattern).dfa_size_limit(8 << 20).build()?;
    let ours = Regex::new(pattern)?;
    Race::new()
        .enter(OURS, || ours.find_iter(text).map(|m| m.range()).fold((0, 0), add_span), |sum| sum)
        .enter(PEER, || peer.find_iter(text).map(|m| m.range()).fold((0, 0), add_span), |sum| sum)
        .run(bench)
}

/// Thousands of words, in a text that has each of them among others.
fn dictionary(name: &str, letters: RangeInclusive<char>, length: RangeInclusive<usize>) -> Row {
    let row = Row::new(format!("regex/dictionary/{name}"), move |bench| {
        let mut rng = bench.rng();
        let mut word =
            || (0..rng.usize(length.clone())).map(|_| rng.char(letters.clone())).collect();
        let words: Vec<String> = (0..bench.size()).map(|_| word()).collect();
        let text: String = words.iter().flat_map(|known| [word(), known.clone(), word()]).collect();
        find_all(&words.join("|"), &text, bench)
    });
    row.sizes("words", [1000, 5000, 20_000]).target(time(OURS).over(time(PEER)).at_most(2.0))
}

fn captures(bench: &mut Bench) -> Result<()> {
    let (pattern, text) = (r"(\w+)\s+(\w+)", prose::text(bench)?);
    let (ours, peer) = (Regex::new(pattern)?, regex::Regex::new(pattern)?);
    Race::new()
        .enter(OURS, || ours.replace_all(&text, "$2 $1"), |text| text)
        .enter(PEER, || peer.replace_all(&text, "$2 $1"), |text| text)
        .run(bench)
}

fn compile(bench: &mut Bench) -> Result<()> {
    let patterns = || WITHOUT_LITERALS.iter().chain(&WITH_LITERALS).map(|case| case.1);
    Race::new()
        .enter(OURS, || patterns().flat_map(Regex::new).count(), |count| count)
        .enter(PEER, || patterns().flat_map(regex::Regex::new).count(), |count| count)
        .run(bench)
}
