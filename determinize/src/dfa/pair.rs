//! Two DFAs that read the same word in step.

use super::sparse::Dfa;
use crate::StateId;
use crate::symbol::{Interval, Symbol};

/// A state of each DFA. `None` is the dead state.
pub(super) type Pair = (Option<StateId>, Option<StateId>);

impl<S: Symbol, V, L> Dfa<S, V, L> {
    /// This DFA's side of the first pair.
    pub(super) fn start_side(&self) -> Option<StateId> {
        (self.dead_state() != Some(self.start())).then_some(self.start())
    }

    /// The value of this DFA's side of a pair.
    pub(super) fn side_value(&self, side: Option<StateId>) -> Option<&V> {
        side.and_then(|state| self.value(state))
    }

    /// The transitions of a pair, in order, but for those on which both sides die.
    pub(super) fn pair_edges<'a, W, M>(
        &'a self,
        other: &'a Dfa<S, W, M>,
        (left, right): Pair,
    ) -> impl Iterator<Item = (Interval<S>, Pair)> {
        let mut rows = [
            left.map_or(&[][..], |state| &self.edges[state]),
            right.map_or(&[][..], |state| &other.edges[state]),
        ];
        let mut unread = 0;
        std::iter::from_fn(move || {
            let heads = rows.iter().filter_map(|row| row.first());
            let first = heads.map(|edge| edge.0.first.index()).min()?.max(unread);
            let mut last = S::MAX_INDEX;
            let [left, right] = rows.map(|row| {
                let &(symbols, target) = row.first()?;
                if symbols.first.index() > first {
                    last = last.min(symbols.first.index() - 1);
                    return None;
                }
                last = last.min(symbols.last.index());
                Some(target)
            });
            for row in &mut rows {
                if row.first().is_some_and(|edge| edge.0.last.index() == last) {
                    *row = &row[1..];
                }
            }
            // After the very last symbol both rows are empty.
            unread = last.saturating_add(1);
            Some((Interval::from_indices(first, last), (left, right)))
        })
    }
}
