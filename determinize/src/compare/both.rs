//! Two automata side by side, as one.

use std::ops::RangeInclusive;

use crate::StateId;
use crate::automaton::Automaton;

/// The states of the first automaton, and then those of the second. A sorted subset of these is
/// a subset of each.
pub(super) struct Both<'a, A, B>(pub(super) &'a A, pub(super) &'a B);

impl<A: Automaton, B> Both<'_, A, B> {
    /// The number here of the second automaton's state 0.
    pub(super) fn border(&self) -> StateId {
        self.0.state_count() as StateId
    }
}

impl<A: Automaton, B: Automaton<Symbol = A::Symbol>> Automaton for Both<'_, A, B> {
    type Symbol = A::Symbol;
    type Value = ();

    fn state_count(&self) -> usize {
        self.0.state_count() + self.1.state_count()
    }

    fn starts(&self, mut visit: impl FnMut(StateId)) {
        self.0.starts(&mut visit);
        self.1.starts(|state| visit(self.border() + state));
    }

    fn transitions(
        &self,
        state: StateId,
        mut visit: impl FnMut(RangeInclusive<A::Symbol>, &[StateId]),
    ) {
        match state.checked_sub(self.border()) {
            None => self.0.transitions(state, visit),
            Some(state) => self.1.transitions(state, |symbols, targets| match *targets {
                [target] => visit(symbols, &[self.border() + target]),
                _ => visit(symbols, &Vec::from_iter(targets.iter().map(|t| self.border() + t))),
            }),
        }
    }

    fn epsilons(&self, state: StateId, mut visit: impl FnMut(StateId)) {
        match state.checked_sub(self.border()) {
            None => self.0.epsilons(state, visit),
            Some(state) => self.1.epsilons(state, |target| visit(self.border() + target)),
        }
    }

    fn value(&self, state: StateId) -> Option<()> {
        match state.checked_sub(self.border()) {
            None => self.0.value(state).map(drop),
            Some(state) => self.1.value(state).map(drop),
        }
    }
}
