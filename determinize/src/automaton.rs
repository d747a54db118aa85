//! What the subset construction asks of an NFA.

use std::ops::RangeInclusive;

use crate::StateId;
use crate::symbol::{Interval, Symbol};

/// An NFA in a representation of your own. [`Nfa`](crate::Nfa) is a ready-made one.
///
/// A construction reads each state once. It panics on a state that is not below
/// [`state_count`](Automaton::state_count).
///
/// ```
/// use determinize::{Automaton, Limits, StateId, determinize};
/// use std::ops::RangeInclusive;
///
/// /// Binary numbers that are multiples of the given one.
/// struct Multiples(u32);
///
/// impl Automaton for Multiples {
///     type Symbol = bool;
///     type Value = ();
///
///     fn state_count(&self) -> usize { self.0 as usize }
///     fn starts(&self, mut visit: impl FnMut(StateId)) { visit(0) }
///     fn transitions(&self, rest: StateId, mut visit: impl FnMut(RangeInclusive<bool>, &[StateId])) {
///         for bit in [false, true] {
///             visit(bit..=bit, &[(2 * rest + u32::from(bit)) % self.0]);
///         }
///     }
///     fn value(&self, rest: StateId) -> Option<()> { (rest == 0).then_some(()) }
/// }
///
/// let dfa = determinize(&Multiples(6), Limits::default())?.minimize();
/// assert!(dfa.accepts([true, true, false, false]));
/// assert_eq!(dfa.state_count(), 4);
/// # Ok::<(), determinize::Error>(())
/// ```
pub trait Automaton {
    /// What the automaton reads.
    type Symbol: Symbol;

    /// What an accepting state carries: `()`, or say the number of a lexer's rule.
    /// Where several states accept the same word, the least value wins.
    type Value: Clone + Ord;

    /// The number of states.
    fn state_count(&self) -> usize;

    /// Visits each start state.
    fn starts(&self, visit: impl FnMut(StateId));

    /// Visits each range of symbols that `state` reads, with the states that it leads to.
    /// Ranges may overlap and come in any order. Equal lists of targets are worked on once.
    fn transitions(
        &self,
        state: StateId,
        visit: impl FnMut(RangeInclusive<Self::Symbol>, &[StateId]),
    );

    /// Visits each state that `state` leads to without reading. By default there is none.
    fn epsilons(&self, state: StateId, visit: impl FnMut(StateId)) {
        let _ = (state, visit);
    }

    /// The value of `state` if it accepts.
    fn value(&self, state: StateId) -> Option<Self::Value>;

    /// Whether the order of visits is a priority, as leftmost-first matching needs. By default no.
    ///
    /// If so, a subset keeps its states in the order in which they were reached, each state before
    /// its epsilon successors, and is cut after its first accepting state. The last accepting
    /// subset of a run then ends the match that a backtracking search would find first, if in
    /// each state it tried the transitions, then accepting, then the epsilon edges.
    fn is_prioritized(&self) -> bool {
        false
    }
}

/// Symbols and a target. An edge without symbols is an epsilon edge.
pub(crate) type AnyEdge<S> = (Option<Interval<S>>, StateId);

/// All edges of `state`, for callers that would rather loop than be called back.
pub(crate) fn edges<A: Automaton>(automaton: &A, state: StateId) -> Vec<AnyEdge<A::Symbol>> {
    let mut edges = Vec::new();
    list_edges(automaton, state, &mut edges);
    edges
}

/// Appends the [`edges`] of `state` to a list that serves for many states.
pub(crate) fn list_edges<A: Automaton>(
    automaton: &A,
    state: StateId,
    edges: &mut Vec<AnyEdge<A::Symbol>>,
) {
    automaton.transitions(state, |range, targets| {
        if let Some(symbols) = Interval::from_range(range) {
            edges.extend(targets.iter().map(|&target| (Some(symbols), target)));
        }
    });
    automaton.epsilons(state, |target| edges.push((None, target)));
}
