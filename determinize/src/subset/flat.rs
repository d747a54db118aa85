//! An NFA laid out for the subset construction.

use crate::StateId;
use crate::automaton::Automaton;
use crate::graph::{Numbering, Rows};
use crate::symbol::{Classes, Interval};

/// A list of targets. Below the number of states it is that one state; above, an interned list.
pub(crate) type Targets = u32;

/// A transition on the classes `first..=last`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Edge {
    pub(super) first: u32,
    pub(super) last: u32,
    pub(super) targets: Targets,
}

#[derive(Debug)]
pub(crate) struct FlatNfa<V> {
    pub(crate) classes: Classes,
    pub(crate) starts: Vec<StateId>,
    pub(super) edges: Rows<Edge>,
    pub(super) prioritized: bool,
    /// By [`Targets`]: the epsilon successors of a state, or the members of a list.
    pub(super) expansions: Rows<StateId>,
    pub(super) values: Vec<Option<V>>,
}

impl<V: Ord> FlatNfa<V> {
    pub(crate) fn new<A: Automaton<Value = V>>(nfa: &A) -> Self {
        let count = u32::try_from(nfa.state_count()).expect("fewer than 2^32 states");
        let checked = |state: StateId| {
            assert!(state < count, "state {state} is not among the NFA's {count} states");
            state
        };
        let mut starts = Vec::new();
        nfa.starts(|state| starts.push(checked(state)));
        let mut lists = Numbering::<Box<[StateId]>>::default();
        let mut edges = Rows::with_capacity(count as usize, count as usize);
        let mut expansions = Rows::with_capacity(count as usize, 0);
        for state in 0..count {
            nfa.transitions(state, |range, targets| {
                let Some(interval) = Interval::from_range(range) else {
                    return;
                };
                let targets = match *targets {
                    [] => return,
                    [target] => checked(target),
                    _ => {
                        let list = lists.get_index_of(targets).unwrap_or_else(|| {
                            lists.insert_full(targets.iter().copied().map(checked).collect()).0
                        });
                        count + list as u32
                    }
                };
                edges.push((interval, targets));
            });
            edges.close_row();
            nfa.epsilons(state, |target| expansions.push(checked(target)));
            expansions.close_row();
        }
        for list in lists {
            list.iter().for_each(|&state| expansions.push(state));
            expansions.close_row();
        }
        let classes = Classes::new(edges.items().iter().map(|edge| edge.0));
        let edges = edges.map(|(interval, targets)| Edge {
            first: classes.of(interval.first),
            last: classes.of(interval.last),
            targets,
        });
        let values = (0..count).map(|state| nfa.value(state)).collect();
        Self { classes, starts, edges, prioritized: nfa.is_prioritized(), expansions, values }
    }

    /// One more than the greatest [`Targets`].
    pub(super) fn targets_count(&self) -> usize {
        self.expansions.len()
    }

    /// Whether there are epsilon edges or lists of targets.
    #[inline]
    pub(super) fn has_expansions(&self) -> bool {
        !self.expansions.items().is_empty()
    }

    #[inline]
    pub(super) fn is_state(&self, targets: Targets) -> bool {
        (targets as usize) < self.values.len()
    }

    #[inline]
    pub(crate) fn is_accepting(&self, state: StateId) -> bool {
        self.values[state as usize].is_some()
    }

    /// The value with which a subset accepts.
    pub(super) fn value(&self, subset: impl Iterator<Item = StateId>) -> Option<&V> {
        subset.filter_map(|state| self.values[state as usize].as_ref()).min()
    }

    /// Where `subset` goes on a symbol of `class`, by priority.
    pub(super) fn step(&self, subset: &[StateId], class: u32) -> impl Iterator<Item = Targets> {
        let edges = subset.iter().flat_map(|&state| &self.edges[state]);
        edges.filter(move |edge| edge.first <= class && class <= edge.last).map(|edge| edge.targets)
    }
}
