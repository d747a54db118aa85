//! Reading words backwards.

use crate::StateId;
use crate::automaton::{Automaton, edges};
use crate::dfa::Dfa;
use crate::error::Error;
use crate::limits::Limits;
use crate::nfa::Nfa;
use crate::symbol::Symbol;

impl<S: Symbol, V: Clone + Ord, L> Nfa<S, V, L> {
    /// The NFA of the same words read backwards. States keep their ids and labels.
    #[must_use]
    pub fn reverse(&self) -> Nfa<S, (), L>
    where
        L: Clone,
    {
        reverse(self, |state| self.label(state).clone())
    }
}

impl<S: Symbol, V: Clone + Ord, L> Dfa<S, V, L> {
    /// The DFA of the same words read backwards. It can be exponentially larger.
    ///
    /// # Errors
    /// As soon as the result outgrows `limits`.
    pub fn reverse(&self, limits: Limits) -> Result<Dfa<S>, Error> {
        reverse(self, drop).determinize(limits)
    }
}

fn reverse<A: Automaton, L>(forward: &A, label: impl Fn(StateId) -> L) -> Nfa<A::Symbol, (), L> {
    let mut nfa = Nfa::new();
    let states = 0..forward.state_count() as StateId;
    for state in states.clone() {
        nfa.add_state(label(state));
    }
    forward.starts(|state| nfa.set_accepting(state, ()));
    for state in states {
        if forward.value(state).is_some() {
            nfa.add_start(state);
        }
        for (symbols, target) in edges(forward, state) {
            nfa.link(target, symbols, state);
        }
    }
    nfa
}
