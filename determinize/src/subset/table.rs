//! The lazy DFA's transition table, as a hot loop sees it.

use std::marker::PhantomData;

use crate::symbol::{Classes, Symbol};

/// A state of a [`LazyDfa`](crate::LazyDfa), valid until its cache is next cleared.
// The offset of the state's row in the table. Rows of special states lie at odd offsets, so one
// test finds them all, and no tag has to be masked off between two lookups.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct LazyState(pub(super) u32);

impl LazyState {
    pub(super) const DEAD: Self = Self(1);
    pub(super) const UNKNOWN: Self = Self(u32::MAX);

    /// Whether this state is accepting, dead or unknown: the one test that a hot loop needs.
    #[inline]
    pub fn is_special(self) -> bool {
        self.0 & 1 != 0
    }

    /// Whether the word read so far is accepted.
    #[inline]
    pub fn is_accepting(self) -> bool {
        self.is_special() && !self.is_dead() && !self.is_unknown()
    }

    /// Whether this is the empty subset, which no word leaves. It outlives any clearing.
    #[inline]
    pub fn is_dead(self) -> bool {
        self == Self::DEAD
    }

    /// Whether this is no state, but a [`LazyTable`]'s answer for a transition that it lacks.
    #[inline]
    pub fn is_unknown(self) -> bool {
        self == Self::UNKNOWN
    }
}

/// The transitions that a [`LazyDfa`](crate::LazyDfa) has built so far. Over bytes, a step is one
/// lookup of the byte's class and one of the next state. Of an NFA that tells over 512 ranges of
/// symbols apart, it has only the first 128.
#[derive(Clone, Copy, Debug)]
pub struct LazyTable<'a, S> {
    pub(super) classes: &'a Classes,
    pub(super) cells: &'a [LazyState],
    pub(super) symbol: PhantomData<fn(S)>,
}

impl<S: Symbol> LazyTable<'_, S> {
    /// The state after `symbol`. If it [is unknown](LazyState::is_unknown), ask
    /// [`LazyDfa::next`](crate::LazyDfa::next) and take the table anew.
    ///
    /// # Panics
    /// May panic if `state` is unknown or invalid.
    #[inline]
    pub fn next(&self, state: LazyState, symbol: S) -> LazyState {
        self.cells[state.0 as usize + self.classes.of(symbol) as usize]
    }
}
