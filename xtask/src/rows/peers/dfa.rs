//! `determinize` beside regex-automata's dense builder. Both start from the same Thompson NFA.

use std::ops::RangeInclusive;

use anyhow::Result;
use determinize::{Automaton, Dfa, Graph, Limits, Nfa, StateId, determinize};
use fastrand::Rng;
use regex_automata::dfa::{Automaton as _, StartKind, dense};
use regex_automata::nfa::thompson::{self, State, Transition, WhichCaptures};
use regex_automata::util::primitives::StateID;
use regex_automata::util::start;
use regex_automata::{Anchored, MatchKind};
use xtask::bench::{Bench, Race, Row, time};

const OURS: &str = "determinize";
const PEER: &str = "regex-automata";

type Pattern = fn(&mut Rng) -> String;

pub(super) fn rows() -> Vec<Row> {
    let patterns: [(&str, Pattern); 3] = [
        ("blow-up", |_| "[01]*1[01]{10}".into()),
        ("unicode", |_| r"\w{10}".into()),
        ("words", alternation),
    ];
    let mut rows = vec![chain()];
    for (stage, minimize, speedup) in [("subsets", false, 5.0), ("minimal", true, 10.0)] {
        rows.extend(patterns.map(|(name, pattern)| {
            let body = move |bench: &mut Bench| race(&pattern(&mut bench.rng()), minimize, bench);
            Row::new(format!("dfa/{stage}/{name}"), body)
                .target(time(PEER).over(time(OURS)).at_least(speedup))
        }));
    }
    rows
}

fn alternation(rng: &mut Rng) -> String {
    let word = |_| (0..rng.usize(3..12)).map(|_| rng.lowercase()).collect();
    (0..2000).map(word).collect::<Vec<String>>().join("|")
}

fn race(pattern: &str, minimize: bool, bench: &mut Bench) -> Result<()> {
    let nfa = thompson::Compiler::new()
        .configure(thompson::Config::new().which_captures(WhichCaptures::None))
        .build(pattern)?;
    let ours = || {
        let dfa = determinize(&Thompson(&nfa), Limits::default()).expect("within the limits");
        if minimize { dfa.minimize() } else { dfa }
    };
    let config = dense::Config::new()
        .start_kind(StartKind::Anchored)
        .match_kind(MatchKind::All)
        .accelerate(false)
        .minimize(minimize);
    let mut builder = dense::Builder::new();
    builder.configure(config);
    let peer = || builder.build_from_nfa(&nfa).expect("it has no limits");
    // Minimal DFAs are equal just if their languages are.
    Race::new()
        .enter(OURS, ours, |dfa| dfa.minimize())
        .enter(PEER, peer, |dfa| import(&dfa).minimize())
        .run(bench)
}

/// The peer's NFA, read in place.
struct Thompson<'a>(&'a thompson::NFA);

impl Thompson<'_> {
    fn state(&self, state: StateId) -> &State {
        self.0.state(StateID::must(state as usize))
    }
}

impl Automaton for Thompson<'_> {
    type Symbol = u8;
    type Value = ();

    fn state_count(&self) -> usize {
        self.0.states().len()
    }

    fn starts(&self, mut visit: impl FnMut(StateId)) {
        visit(self.0.start_anchored().as_u32());
    }

    fn transitions(&self, state: StateId, mut visit: impl FnMut(RangeInclusive<u8>, &[StateId])) {
        let transitions = match self.state(state) {
            State::ByteRange { trans } => std::slice::from_ref(trans),
            State::Sparse(sparse) => &sparse.transitions,
            _ => &[],
        };
        for &Transition { start, end, next } in transitions {
            visit(start..=end, &[next.as_u32()]);
        }
    }

    fn epsilons(&self, state: StateId, visit: impl FnMut(StateId)) {
        let targets = match self.state(state) {
            State::Union { alternates } => &alternates[..],
            &State::BinaryUnion { alt1, alt2 } => &[alt1, alt2],
            _ => &[],
        };
        targets.iter().map(StateID::as_u32).for_each(visit);
    }

    fn value(&self, state: StateId) -> Option<()> {
        matches!(self.state(state), State::Match { .. }).then_some(())
    }
}

/// The peer's DFA as one of ours. It reports a match one step late.
fn import(dense: &dense::DFA<Vec<u32>>) -> Dfa<u8> {
    let start = dense.start_state(&start::Config::new().anchored(Anchored::Yes));
    let graph = Graph::build([start.expect("it is anchored")], |&state, builder| {
        for byte in 0..=u8::MAX {
            builder.edge(byte, dense.next_state(state, byte));
        }
        dense.is_match_state(dense.next_eoi_state(state))
    });
    let mut nfa = Nfa::new();
    for (.., &accepts) in graph.iter() {
        let state = nfa.add_state(());
        if accepts {
            nfa.set_accepting(state, ());
        }
    }
    nfa.add_start(0);
    for (state, ..) in graph.iter() {
        for &(byte, target) in graph.edges(state) {
            nfa.add_edge(state, byte, target);
        }
    }
    nfa.determinize(Limits::default()).expect("within the limits")
}

/// A chain splits one state at a time, which makes simpler minimizers quadratic.
fn chain() -> Row {
    let row = Row::new("dfa/chain", |bench| {
        let states = bench.size();
        let dfa = Nfa::from_words([vec![b'a'; states - 1]]).determinize(Limits::default())?;
        Race::new()
            .expect(states)
            .enter("minimize", || dfa.minimize(), |dfa| dfa.live_states().len())
            .run(bench)
    });
    row.sizes("states", [100_000, 1_000_000]).target(time("minimize").growth().at_most(15.0))
}
