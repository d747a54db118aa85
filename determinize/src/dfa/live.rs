//! Looking backwards: which edges enter a state, and which states can still accept.

use super::sparse::Dfa;
use crate::StateId;
use crate::graph::Rows;
use crate::symbol::Symbol;

/// An edge seen from its target.
#[derive(Clone, Copy, Debug)]
pub(super) struct Incoming {
    pub(super) source: StateId,
    /// Its place among all of the DFA's edges.
    pub(super) edge: u32,
}

impl<S: Symbol, V, L> Dfa<S, V, L> {
    pub(super) fn incoming(&self) -> Rows<Incoming> {
        let edges = self.states().flat_map(|source| {
            let seen_from_target = move |edge: usize| {
                (self.edges.items()[edge].1, Incoming { source, edge: edge as u32 })
            };
            self.edges.span(source).map(seen_from_target)
        });
        Rows::grouped(self.state_count(), edges)
    }

    /// For each state, whether some word is accepted from it.
    pub(super) fn liveness(&self, incoming: &Rows<Incoming>) -> Vec<bool> {
        let mut live: Vec<_> = self.values.iter().map(Option::is_some).collect();
        let mut stack: Vec<_> = self.states().filter(|&state| live[state as usize]).collect();
        while let Some(state) = stack.pop() {
            for &Incoming { source, .. } in &incoming[state] {
                if !std::mem::replace(&mut live[source as usize], true) {
                    stack.push(source);
                }
            }
        }
        live
    }

    /// The states from which some word is accepted, in order.
    pub fn live_states(&self) -> Vec<StateId> {
        let live = self.liveness(&self.incoming());
        self.states().filter(|&state| live[state as usize]).collect()
    }
}
