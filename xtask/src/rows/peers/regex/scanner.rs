//! One long anchored match, which times the transition loop alone.

use anyhow::{Result, ensure};
use regex_automata::dfa::{Automaton, StartKind, dense};
use regex_automata::nfa::thompson;
use regex_automata::util::syntax;
use regex_automata::{Anchored, Input, MatchKind};
use regex_nfa::Scanner;
use xtask::bench::{Bench, Race, Row, time};

use super::{OURS, prose};

const PEER: &str = "regex-automata";

/// The most states of a small DFA.
const SMALL: usize = 10;

type Text = fn(&mut Bench) -> Result<String>;

pub(super) fn rows() -> Vec<Row> {
    // Each text gets a final NUL. A pattern that waits for it spares the peer its match states.
    let small: [(&str, &str, Text); 4] = [
        ("thirds", r"(0|1(01*0)*1)*(1(01*0)*(01*\x00)?)?\x00", bits),
        ("suffix", "[01]*1[01]{2}", bits),
        ("utf-8", r"(?u:[^\x00])*\x00", scripts),
        ("quotes", r#"([^"\x00]|"[^"\x00]*")*"?\x00"#, prose::text),
    ];
    let large: [(&str, &str, Text); 4] = [
        ("suffix", r"[01]*1[01]{10}\x00", bits),
        ("often", "[01]*1[01]{5}", bits),
        ("words", r"(?u:\W*(\w+\W+)*)\x00", prose::text),
        ("names", "(?s).*(Sherlock|Holmes|Watson|Baker|London)", prose::text),
    ];
    let sizes = [("small", 3.0, small), ("large", 1.0, large)];
    let rows = sizes.into_iter().flat_map(|(size, speedup, cases)| {
        cases.map(|(name, pattern, text)| {
            let body =
                move |bench: &mut Bench| race(pattern, size == "small", text(bench)? + "\0", bench);
            Row::new(format!("regex/scan/{size}/{name}"), body)
                .target(time(PEER).over(time(OURS)).at_least(speedup))
        })
    });
    rows.collect()
}

fn bits(bench: &mut Bench) -> Result<String> {
    let mut rng = bench.rng();
    Ok((0..1_000_000).map(|_| rng.digit(2)).collect())
}

fn scripts(bench: &mut Bench) -> Result<String> {
    let mut rng = bench.rng();
    Ok((0..400_000).map(|_| ['a', 'é', '語', '𝛃'][rng.usize(..4)]).collect())
}

fn race(pattern: &str, is_small: bool, text: String, bench: &mut Bench) -> Result<()> {
    let ours = Scanner::bytes(pattern)?;
    ensure!((ours.state_count() <= SMALL) == is_small, "the DFA has {} states", ours.state_count());
    ensure!(ours.scan(text.as_bytes()).read + 1 >= text.len(), "the DFA dies early");
    let peer = dense::Builder::new()
        .configure(dense::Config::new().start_kind(StartKind::Anchored).match_kind(MatchKind::All))
        .syntax(syntax::Config::new().unicode(false).utf8(false))
        .thompson(thompson::Config::new().utf8(false))
        .build(pattern)?;
    let input = Input::new(&text).anchored(Anchored::Yes);
    Race::new()
        .enter(OURS, || ours.longest_prefix(text.as_bytes()), |end| end)
        .enter(
            PEER,
            || peer.try_search_fwd(&input).expect("it has no quit bytes"),
            |found| Some(found?.offset()),
        )
        .run(bench)
}
