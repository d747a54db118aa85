//! A grammar without recursion, questions or regexes is a finite automaton, and its verdicts are
//! quickest from the minimal DFA.

use regex_nfa::Scanner;
use regex_nfa::determinize::{Limits, Nfa};

use super::interner::Interner;
use super::places::{Context, Contexts, Move, Place};
use crate::engine::layers::Layers;
use crate::graph::{Outlook, Plan, ROOT, Terminal};
use crate::input::Unit;

/// Past these the heap serves: the places of the NFA, the states of the DFA, and the steps between.
const MOST_PLACES: usize = 60_000;
const MOST_STATES: usize = 20_000;
const MOST_STEPS: u64 = 16_000_000;

pub(crate) struct Regular {
    scanner: Scanner,
    /// Whether it lacks the characters past ASCII that only a predicate knows.
    is_partial: bool,
}

impl Regular {
    /// The plan must have no questions, and no terminals but literals and single bytes or characters.
    pub(in crate::engine) fn of(plan: &Plan) -> Option<Self> {
        let graph = Layers { fixed: &plan.graph, grown: &plan.graph };
        if plan.graph.rules.iter().any(|rule| rule.has_frames) {
            return None;
        }
        let (mut contexts, mut places) = (Contexts::default(), Interner::default());
        let context = contexts.intern(Context::Region { exit: None });
        places.add(Place { state: graph.rule(ROOT).entry, context });
        let (mut edges, mut from) = (Vec::new(), 0);
        let mut accepting = None;
        while (from as usize) < places.len() {
            let place = places[from];
            let mut link = |to, terminal| edges.push((from, places.add(to), terminal));
            match contexts.step(graph, place, true) {
                Move::Fail => {}
                Move::To(next) => link(next, None),
                Move::Fork(fork) => {
                    fork.branches.iter().for_each(|&state| link(Place { state, ..place }, None))
                }
                Move::Token { terminal, next, .. } => link(contexts.consumed(next), Some(terminal)),
                Move::Call { rule, kind, next } => {
                    link(contexts.inline(graph, rule, kind, next), None)
                }
                Move::Done => accepting = Some(from),
                Move::Either(..) | Move::Escape(_) => return None,
            }
            from = Some(from + 1).filter(|_| places.len() <= MOST_PLACES)?;
        }
        let (mut nfa, mut is_partial) = (Nfa::<u8>::new(), false);
        (0..places.len()).for_each(|_| _ = nfa.add_state(()));
        nfa.add_start(0);
        accepting.inspect(|&state| nfa.set_accepting(state, ()));
        for (from, to, terminal) in edges {
            match terminal {
                None => nfa.add_epsilon(from, to),
                Some(terminal) => {
                    is_partial |= add_terminal(&mut nfa, from, to, terminal, plan.unit)
                }
            }
        }
        let dfa = nfa.determinize(Limits::default().states(MOST_STATES).work(MOST_STEPS)).ok()?;
        Some(Regular { scanner: Scanner::from_dfa(&dfa), is_partial })
    }

    /// Whether `bytes` match, unless the heap must tell.
    #[inline]
    pub(crate) fn verdict(&self, bytes: &[u8]) -> Option<bool> {
        let matches = self.scanner.is_whole_match(bytes);
        (matches || !self.is_partial || bytes.is_ascii()).then_some(matches)
    }
}

/// Tells whether it left out some of what the terminal matches.
fn add_terminal(
    nfa: &mut Nfa<u8>,
    mut from: u32,
    to: u32,
    terminal: &Terminal,
    unit: Unit,
) -> bool {
    if let Terminal::Literal(literal) = terminal {
        for (left, &byte) in (0..literal.len()).rev().zip(literal.bytes()) {
            let next = if left == 0 { to } else { nfa.add_state(()) };
            literal.cases(byte).into_iter().for_each(|case| nfa.add_edge(from, case, next));
            from = next;
        }
        return false;
    }
    let takes = |&byte: &u8| terminal.outlook(Some(byte.into()), unit) == Outlook::OneByte;
    let bytes: Vec<u8> = (0..=u8::MAX).filter(takes).collect();
    for run in bytes.chunk_by(|a, b| a + 1 == *b) {
        nfa.add_range(from, run[0]..=run[run.len() - 1], to);
    }
    unit == Unit::Text && (0x80..=0xFF).any(|byte| terminal.starts().contains(byte))
}
