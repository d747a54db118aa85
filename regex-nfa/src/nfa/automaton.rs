//! The compiled form of a regex.

use std::ops::Range;

use crate::assertion::Assertion;

/// An automaton with one state for each [`Sym`](crate::Re::Sym) and no epsilon edges.
///
/// State 0 accepts. Every other state expects one symbol and has a list of [`Exit`]s, the states
/// to go to after it, in order of preference.
///
/// ```
/// use regex_nfa::{Exit, Nfa, Re};
///
/// let nfa = Nfa::new(&Re::Sym('a').star().then(Re::Sym('b')))?;
/// let targets = |exits: &[Exit]| exits.iter().map(Exit::target).collect::<Vec<_>>();
/// assert_eq!(targets(nfa.entries()), [2, 1]);
/// assert_eq!((nfa.symbol(2), targets(nfa.exits(2))), (Some(&'a'), vec![2, 1]));
/// assert_eq!((nfa.symbol(1), targets(nfa.exits(1))), (Some(&'b'), vec![0]));
/// # Ok::<(), regex_nfa::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Nfa<S> {
    /// The symbol of each state from 1 on.
    pub(super) symbols: Vec<S>,
    /// The number of each such state's list of exits. States share lists; list 0 is the entries.
    pub(super) list_of: Vec<u32>,
    /// List `n` is `exits[bounds[n]..bounds[n + 1]]`.
    pub(super) bounds: Vec<u32>,
    pub(super) exits: Vec<Exit>,
    /// Capture slots: `2n` opens group `n`, and `2n + 1` closes it.
    pub(super) marks: Vec<u32>,
    pub(super) groups: usize,
}

/// A way into a state of an [`Nfa`]. Two exits of one list may share a target if their guards
/// differ.
#[derive(Clone, Debug)]
pub struct Exit {
    pub(super) target: u32,
    pub(super) guard: Assertion,
    pub(super) marks: Range<u32>,
}

impl Exit {
    /// The state that this exit leads to.
    #[inline]
    pub fn target(&self) -> usize {
        self.target as usize
    }

    /// What must hold at the current position for this exit to be taken.
    #[inline]
    pub fn guard(&self) -> Assertion {
        self.guard
    }
}

impl<S> Nfa<S> {
    /// The number of states, counting state 0.
    pub fn state_count(&self) -> usize {
        self.symbols.len() + 1
    }

    /// The ways to start, in order of preference.
    pub fn entries(&self) -> &[Exit] {
        self.list(0)
    }

    /// The symbol that `state` expects. `None` for state 0 and for a state that does not exist.
    pub fn symbol(&self, state: usize) -> Option<&S> {
        self.symbols.get(state.wrapping_sub(1))
    }

    /// Where `state` goes after its symbol, in order of preference. Empty if it has no symbol.
    pub fn exits(&self, state: usize) -> &[Exit] {
        self.step(state).map_or(&[], |(_, list)| self.list(list))
    }

    /// The symbol of `state` and the number of its list of exits.
    #[inline]
    pub(crate) fn step(&self, state: usize) -> Option<(&S, usize)> {
        Some((self.symbol(state)?, self.list_of[state - 1] as usize))
    }

    pub(crate) fn symbols(&self) -> &[S] {
        &self.symbols
    }

    pub(crate) fn list_count(&self) -> usize {
        self.bounds.len() - 1
    }

    #[inline]
    pub(crate) fn list(&self, list: usize) -> &[Exit] {
        &self.exits[self.bounds[list] as usize..self.bounds[list + 1] as usize]
    }

    /// Every condition that some exit has.
    pub(crate) fn assertions(&self) -> Assertion {
        self.exits.iter().fold(Assertion::ALWAYS, |all, exit| all.and(exit.guard))
    }

    /// The number of capture groups, counting group 0.
    pub(crate) fn group_count(&self) -> usize {
        self.groups
    }

    /// The capture slots that are set on the way through `exit`, in order.
    #[inline]
    pub(crate) fn marks(&self, exit: &Exit) -> &[u32] {
        &self.marks[exit.marks.start as usize..exit.marks.end as usize]
    }
}
