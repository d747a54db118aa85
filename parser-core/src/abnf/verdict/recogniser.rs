//! Chooses what gives the verdicts of a rule.

use regex_nfa::Scanner;
use regex_nfa::determinize::{self, Dfa, Nfa};

use super::automata::compile;
use super::network::Network;
use crate::abnf::linked::Linked;
use crate::build::Recogniser;
use crate::limits::Limits;
use crate::parser::{HeapParser, Parser};

/// `None` if the automata are past their budget.
pub(in crate::abnf) fn recogniser(linked: &Linked, limits: Limits) -> Option<Recogniser> {
    let dfas = compile(linked)?;
    if let Some(scanner) = dfas[0].as_ref().and_then(scanner) {
        return Some(Box::new(move |bytes| Ok(scanner.is_whole_match(bytes))));
    }
    let heap = HeapParser::new(Network(dfas.into())).ok()?.with_limits(limits);
    Some(Box::new(move |bytes| heap.is_match(bytes)))
}

/// The same automaton over bytes, if it has no calls.
fn scanner(dfa: &Dfa<u32>) -> Option<Scanner> {
    let mut bytes = Nfa::<u8>::new();
    dfa.states().for_each(|_| _ = bytes.add_state(()));
    bytes.add_start(dfa.start());
    for state in dfa.states() {
        if dfa.is_accepting(state) {
            bytes.set_accepting(state, ());
        }
        for (symbols, target) in dfa.transitions(state) {
            let (first, last) = symbols.into_inner();
            bytes.add_range(state, first.try_into().ok()?..=last.try_into().ok()?, target);
        }
    }
    Some(Scanner::from_dfa(&bytes.determinize(determinize::Limits::default()).ok()?))
}
