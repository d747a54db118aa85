//! An NFA laid out for the subset construction, and the subsets themselves.

use crate::StateId;
use crate::automaton::Automaton;
use crate::graph::{Numbering, Rows};
use crate::symbol::{Classes, Interval, Symbol};

/// A list of targets. Below the number of states it is that one state; above, an interned list.
pub(super) type Targets = u32;

/// A transition on the classes `first..=last`.
#[derive(Clone, Copy, Debug)]
pub(super) struct Edge {
    pub(super) first: u32,
    pub(super) last: u32,
    pub(super) targets: Targets,
}

#[derive(Debug)]
pub(super) struct FlatNfa<V> {
    pub(super) classes: Classes,
    pub(super) starts: Vec<StateId>,
    pub(super) edges: Rows<Edge>,
    pub(super) prioritized: bool,
    epsilons: Rows<StateId>,
    lists: Numbering<Box<[StateId]>>,
    values: Vec<Option<V>>,
}

impl<V: Ord> FlatNfa<V> {
    pub(super) fn new<A: Automaton<Value = V>>(nfa: &A) -> Self {
        let count = u32::try_from(nfa.state_count()).expect("fewer than 2^32 states");
        let checked = |state: StateId| {
            assert!(
                state < count,
                "state {state} is not among the NFA's {count} states"
            );
            state
        };
        let mut starts = Vec::new();
        nfa.starts(|state| starts.push(checked(state)));
        let mut lists = Numbering::<Box<[StateId]>>::default();
        let mut edges = Rows::with_capacity(count as usize, count as usize);
        let mut epsilons = Rows::with_capacity(count as usize, 0);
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
                            lists
                                .insert_full(targets.iter().copied().map(checked).collect())
                                .0
                        });
                        count + list as u32
                    }
                };
                edges.push((interval, targets));
            });
            edges.close_row();
            nfa.epsilons(state, |target| epsilons.push(checked(target)));
            epsilons.close_row();
        }
        let classes = Classes::new(edges.items().iter().map(|edge| edge.0));
        let edges = edges.map(|(interval, targets)| Edge {
            first: classes.of(interval.first),
            last: classes.of(interval.last),
            targets,
        });
        let values = (0..count).map(|state| nfa.value(state)).collect();
        Self {
            classes,
            starts,
            edges,
            prioritized: nfa.is_prioritized(),
            epsilons,
            lists,
            values,
        }
    }

    /// One more than the greatest [`Targets`].
    pub(super) fn targets_count(&self) -> usize {
        self.values.len() + self.lists.len()
    }

    /// The value with which a subset accepts.
    pub(super) fn value(&self, subset: &[StateId]) -> Option<&V> {
        subset
            .iter()
            .filter_map(|&state| self.values[state as usize].as_ref())
            .min()
    }

    /// Where `subset` goes on `symbol`, by priority.
    pub(super) fn step<S: Symbol>(
        &self,
        subset: &[StateId],
        symbol: S,
    ) -> impl Iterator<Item = Targets> {
        let class = self.classes.of(symbol);
        let edges = subset.iter().flat_map(|&state| &self.edges[state]);
        edges
            .filter(move |edge| edge.first <= class && class <= edge.last)
            .map(|edge| edge.targets)
    }
}

/// Scratch space in which lists of targets become a subset.
#[derive(Clone, Debug)]
pub(super) struct Closure {
    /// By [`Targets`]: the last round that took it in. Counting rounds saves clearing.
    taken: Vec<u32>,
    round: u32,
    stack: Vec<StateId>,
    subset: Vec<StateId>,
}

impl Closure {
    pub(super) fn new<V: Ord>(nfa: &FlatNfa<V>) -> Self {
        Self {
            taken: vec![0; nfa.targets_count()],
            round: 0,
            stack: Vec::new(),
            subset: Vec::new(),
        }
    }

    /// All that `seeds` reach without reading: sorted, or else by priority and cut.
    pub(super) fn of<V>(
        &mut self,
        nfa: &FlatNfa<V>,
        seeds: impl IntoIterator<Item = Targets>,
    ) -> &[StateId] {
        if self.round == u32::MAX {
            self.taken.fill(0);
            self.round = 0;
        }
        self.round += 1;
        self.subset.clear();
        self.stack.clear();
        seeds.into_iter().try_for_each(|seed| {
            match (seed as usize).checked_sub(nfa.values.len()) {
                None => self.add(nfa, seed),
                Some(list) if self.take(seed) => nfa.lists[list]
                    .iter()
                    .try_for_each(|&state| self.add(nfa, state)),
                Some(_) => Some(()),
            }
        });
        if !nfa.prioritized {
            self.subset.sort_unstable();
        }
        &self.subset
    }

    /// Whether `targets` is new in this round.
    #[inline]
    fn take(&mut self, targets: Targets) -> bool {
        std::mem::replace(&mut self.taken[targets as usize], self.round) != self.round
    }

    /// Adds `state` and its epsilon successors in preorder. `None` means that the subset is cut.
    #[inline]
    fn add<V>(&mut self, nfa: &FlatNfa<V>, mut state: StateId) -> Option<()> {
        loop {
            if self.take(state) {
                self.subset.push(state);
                if nfa.prioritized && nfa.values[state as usize].is_some() {
                    return None;
                }
                if !nfa.epsilons.items().is_empty() {
                    self.stack.extend(nfa.epsilons[state].iter().rev());
                }
            }
            let Some(next) = self.stack.pop() else {
                return Some(());
            };
            state = next;
        }
    }
}

/// Runs all paths of `nfa` at once, keeping only the current subset.
pub(crate) fn accepts<A: Automaton>(nfa: &A, word: impl IntoIterator<Item = A::Symbol>) -> bool {
    let nfa = FlatNfa::new(nfa);
    let mut closure = Closure::new(&nfa);
    let mut subset = closure.of(&nfa, nfa.starts.iter().copied()).to_vec();
    for symbol in word {
        closure
            .of(&nfa, nfa.step(&subset, symbol))
            .clone_into(&mut subset);
        if subset.is_empty() {
            return false;
        }
    }
    nfa.value(&subset).is_some()
}
