//! The whole DFA at once.

use super::flat::FlatNfa;
use super::{large, small};
use crate::StateId;
use crate::automaton::Automaton;
use crate::dfa::Dfa;
use crate::error::Error;
use crate::limits::Limits;

/// The DFA of `nfa`, by the subset construction.
///
/// # Errors
/// As soon as the DFA outgrows `limits`.
pub fn determinize<A: Automaton>(
    nfa: &A,
    limits: Limits,
) -> Result<Dfa<A::Symbol, A::Value>, Error> {
    build(nfa, limits, FlatNfa::contract_cycles, |_| ())
}

/// Like [`determinize`], with each state [labelled](Dfa::label) by the NFA states that it stands
/// for: sorted, unless the NFA [is prioritized](Automaton::is_prioritized).
///
/// # Errors
/// As soon as the DFA outgrows `limits`.
#[expect(clippy::type_complexity, reason = "an alias would hide the result from the docs")]
pub fn determinize_labelled<A: Automaton>(
    nfa: &A,
    limits: Limits,
) -> Result<Dfa<A::Symbol, A::Value, Vec<StateId>>, Error> {
    build(nfa, limits, FlatNfa::enter_cycles_alike, |states| states.collect())
}

fn build<A: Automaton, L: Default>(
    nfa: &A,
    limits: Limits,
    simplify: fn(&mut FlatNfa<A::Value>),
    label: impl Fn(&mut dyn Iterator<Item = StateId>) -> L,
) -> Result<Dfa<A::Symbol, A::Value, L>, Error> {
    let mut nfa = FlatNfa::new(nfa);
    Ok(if small::fits(&nfa) {
        let graph = small::subsets(&nfa, limits)?;
        Dfa::from_graph(graph, |key| label(&mut small::members(small::Mask::from_le_bytes(key))))
    } else {
        simplify(&mut nfa);
        large::dfa(&nfa, limits, |list| label(&mut list.iter().copied()))?
    })
}
