//! The subset construction for any NFA, on lists of states.
//!
//! As in a [`Graph`](crate::Graph), a subset gets its number on credit, and its edges in its turn.

use std::hint::black_box;

use super::closure::Closure;
use super::flat::FlatNfa;
use super::list::{SubsetId, Subsets};
use super::sweep::{Active, Sweep};
use crate::StateId;
use crate::dfa::{Dfa, Edges, push_merged};
use crate::error::Error;
use crate::limits::Limits;
use crate::symbol::Symbol;

const UNKNOWN: StateId = StateId::MAX;

/// How many subsets have their edges fetched from memory together.
const BATCH: SubsetId = 64;

pub(super) fn dfa<S: Symbol, V: Clone + Ord, L: Default>(
    nfa: &FlatNfa<V>,
    limits: Limits,
    label: impl Fn(&[StateId]) -> L,
) -> Result<Dfa<S, V, L>, Error> {
    let (mut closure, mut subsets) = (Closure::new(nfa), Subsets::new(nfa.edges.len()));
    let start = closure.of(nfa, nfa.starts.iter().copied());
    if !start.is_empty() {
        subsets.id(start);
    }
    let known = vec![UNKNOWN; if nfa.has_expansions() { nfa.targets_count() } else { 0 }];
    let mut numberer = Numberer { nfa, limits, closure, subsets, known };
    let (mut sweep, mut subset) = (Sweep::new(nfa), Vec::new());
    let (mut edges, mut values) = (Edges::new(), Vec::new());
    while values.len() < numberer.subsets.len() {
        let state = values.len() as SubsetId;
        if state.is_multiple_of(BATCH) {
            fetch(nfa, &numberer.subsets, state);
        }
        numberer.subsets[state].clone_into(&mut subset);
        sweep.run(nfa, &subset, |first, last, taken| {
            let target = numberer.target(taken)?;
            push_merged(&mut edges, nfa.classes.interval(first, last), target);
            let count = numberer.subsets.len();
            let own = count * size_of::<(Option<V>, u32)>() + size_of_val(edges.items());
            limits.check(count, own + numberer.subsets.bytes())
        })?;
        edges.close_row();
        values.push(nfa.value(subset.iter().copied()).cloned());
    }
    limits.check(values.len(), numberer.subsets.bytes())?;
    let labels = (0..values.len() as SubsetId).map(|id| label(&numberer.subsets[id])).collect();
    Ok(Dfa::from_parts(edges, values, labels))
}

/// Reads the edges that a batch of subsets will need. Breadth first, those of a large NFA lie far
/// apart, and only in a loop as short as this do the waits for them overlap.
fn fetch<V>(nfa: &FlatNfa<V>, subsets: &Subsets, first: SubsetId) {
    /// The edges of a smaller NFA stay in the cache.
    const WORTHWHILE: usize = 1 << 15;
    if nfa.edges.items().len() >= WORTHWHILE {
        let batch = first..(first + BATCH).min(subsets.len() as SubsetId);
        let states = subsets.members_of(batch).iter();
        // One pass for each step of the way, so that no wait depends on another.
        black_box(states.clone().map(|&state| nfa.edges[state].len()).sum::<usize>());
        let targets = states.filter_map(|&state| Some(nfa.edges[state].first()?.targets));
        black_box(targets.clone().max());
        black_box(targets.filter(|&state| subsets.has_single(state)).count());
    }
}

/// Turns the edges that a symbol takes into a DFA state.
struct Numberer<'a, V> {
    nfa: &'a FlatNfa<V>,
    limits: Limits,
    closure: Closure,
    subsets: Subsets,
    /// The DFA state of each list of targets on its own. Most symbols take just one edge, and
    /// this spares them the closure and the hash. It is empty if each target is its own closure.
    known: Vec<StateId>,
}

impl<V: Ord> Numberer<'_, V> {
    #[inline]
    fn target(&mut self, edges: &[Active]) -> Result<StateId, Error> {
        let [edge] = edges else {
            return self.intern(edges);
        };
        match self.known.get(edge.targets as usize) {
            None => self.count(1).map(|()| self.subsets.id(&[edge.targets])),
            Some(&UNKNOWN) => {
                self.intern(edges).inspect(|&id| self.known[edge.targets as usize] = id)
            }
            Some(&state) => Ok(state),
        }
    }

    fn intern(&mut self, edges: &[Active]) -> Result<StateId, Error> {
        self.count(edges.len())?;
        Ok(self.subsets.id(self.closure.of(self.nfa, edges.iter().map(|edge| edge.targets))))
    }

    #[inline]
    fn count(&mut self, steps: usize) -> Result<(), Error> {
        self.closure.steps += steps as u64;
        self.limits.check_steps(self.closure.steps)
    }
}
