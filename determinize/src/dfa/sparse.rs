//! The DFA itself: for each state, a sorted list of ranges.

use std::ops::{Range, RangeInclusive};

use crate::StateId;
use crate::automaton::Automaton;
use crate::graph::{Graph, Rows};
use crate::symbol::{Classes, Interval, Symbol};

pub(crate) type Edges<S> = Rows<(Interval<S>, StateId)>;

/// A DFA over symbols `S`, whose accepting states carry a `V` and whose states are labelled `L`.
///
/// Every state can be reached, and they are numbered breadth first from the start, which is 0.
/// A symbol without a listed transition leads to the [dead state](Dfa::dead_state), which comes
/// last and exists only if it is needed. Memory grows with the number of ranges, whatever the size
/// of the alphabet.
///
/// Methods that take a [`StateId`] panic if there is no such state. `==` compares states and
/// transitions, so on [minimized](Dfa::minimize) DFAs it compares languages and values.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Dfa<S, V = (), L = ()> {
    /// Each row is sorted and disjoint, and ranges that touch have different targets.
    pub(super) edges: Edges<S>,
    pub(super) values: Vec<Option<V>>,
    labels: Vec<L>,
    dead: Option<StateId>,
}

/// Appends a transition to the open row, extending the last one where it can.
#[inline]
pub(crate) fn push_merged<S: Symbol>(edges: &mut Edges<S>, symbols: Interval<S>, target: StateId) {
    match edges.last_open() {
        Some(last) if last.1 == target && last.0.touches(symbols) => last.0.last = symbols.last,
        _ => edges.push((symbols, target)),
    }
}

impl<S: Symbol, V, L> Dfa<S, V, L> {
    /// Completes a partial DFA with the dead state, if some symbol needs it.
    pub(crate) fn from_parts(
        mut edges: Edges<S>,
        mut values: Vec<Option<V>>,
        mut labels: Vec<L>,
    ) -> Self
    where
        L: Default,
    {
        let count = values.len() as StateId;
        let covered = |state| edges[state].iter().map(|edge| edge.0.len()).sum::<u128>();
        let partial = count == 0 || (0..count).any(|state| covered(state) <= S::MAX_INDEX.into());
        if partial {
            edges.close_row();
            values.push(None);
            labels.push(L::default());
        }
        Self { edges, values, labels, dead: partial.then_some(count) }
    }

    pub(crate) fn from_graph<K>(
        graph: Graph<K, Option<V>, Interval<S>>,
        label: impl FnMut(K) -> L,
    ) -> Self
    where
        L: Default,
    {
        Self::from_parts(graph.edges, graph.nodes, graph.keys.into_iter().map(label).collect())
    }

    /// The start state, which is 0.
    pub fn start(&self) -> StateId {
        0
    }

    /// The number of states, the dead one included.
    pub fn state_count(&self) -> usize {
        self.values.len()
    }

    /// All states, the dead one included.
    pub fn states(&self) -> Range<StateId> {
        0..self.values.len() as StateId
    }

    /// The state of the empty subset, if it can be reached. It rejects, and no symbol leaves it.
    /// In a minimized DFA it is the only state from which nothing is accepted.
    pub fn dead_state(&self) -> Option<StateId> {
        self.dead
    }

    /// The value of `state` if it accepts.
    pub fn value(&self, state: StateId) -> Option<&V> {
        self.values[state as usize].as_ref()
    }

    /// Whether `state` accepts.
    pub fn is_accepting(&self, state: StateId) -> bool {
        self.value(state).is_some()
    }

    /// The label of `state`: after [`determinize_labelled`](crate::determinize_labelled), the NFA
    /// states that it stands for.
    pub fn label(&self, state: StateId) -> &L {
        &self.labels[state as usize]
    }

    /// The transitions of `state`, as sorted, disjoint and maximal ranges.
    /// Those to the dead state are left out.
    pub fn transitions(
        &self,
        state: StateId,
    ) -> impl ExactSizeIterator<Item = (RangeInclusive<S>, StateId)> {
        self.edges[state].iter().map(|&(symbols, target)| (symbols.range(), target))
    }

    /// All symbols, cut into sorted ranges within which no state tells two symbols apart.
    /// They serve as the columns of a dense table.
    pub fn classes(&self) -> Vec<RangeInclusive<S>> {
        let classes = Classes::new(self.edges.items().iter().map(|edge| edge.0));
        (0..classes.len() as u32).map(|class| classes.interval(class, class).range()).collect()
    }

    /// The state after `symbol`, by binary search among the ranges of `state`.
    pub fn next(&self, state: StateId, symbol: S) -> StateId {
        let (edges, index) = (&self.edges[state], symbol.index());
        match edges.get(edges.partition_point(|edge| edge.0.last.index() < index)) {
            Some(&(symbols, target)) if symbols.first.index() <= index => target,
            _ => self.dead.expect("a DFA with a gap has a dead state"),
        }
    }

    /// The state after `word`, read from `state`. Reading stops at the dead state.
    pub fn run(&self, mut state: StateId, word: impl IntoIterator<Item = S>) -> StateId {
        for symbol in word {
            state = self.next(state, symbol);
            if Some(state) == self.dead {
                break;
            }
        }
        state
    }

    /// Whether `word` is accepted.
    pub fn accepts(&self, word: impl IntoIterator<Item = S>) -> bool {
        self.is_accepting(self.run(self.start(), word))
    }

    /// The same DFA with other values. `map_values(drop)` leaves the bare language.
    #[must_use]
    pub fn map_values<W>(self, mut f: impl FnMut(V) -> W) -> Dfa<S, W, L> {
        let values = self.values.into_iter().map(|value| value.map(&mut f)).collect();
        Dfa { edges: self.edges, values, labels: self.labels, dead: self.dead }
    }

    /// The same DFA with other labels.
    #[must_use]
    pub fn map_labels<M>(self, f: impl FnMut(L) -> M) -> Dfa<S, V, M> {
        let labels = self.labels.into_iter().map(f).collect();
        Dfa { edges: self.edges, values: self.values, labels, dead: self.dead }
    }
}

impl<S: Symbol, V: Clone + Ord, L> Automaton for Dfa<S, V, L> {
    type Symbol = S;
    type Value = V;

    fn state_count(&self) -> usize {
        self.state_count()
    }

    fn starts(&self, mut visit: impl FnMut(StateId)) {
        visit(self.start());
    }

    fn transitions(&self, state: StateId, mut visit: impl FnMut(RangeInclusive<S>, &[StateId])) {
        for (symbols, target) in self.transitions(state) {
            visit(symbols, &[target]);
        }
    }

    fn value(&self, state: StateId) -> Option<V> {
        self.value(state).cloned()
    }
}
