//! One pass over the alphabet that stops only where an edge of a subset begins or ends.

use std::cmp::Reverse;

use super::bits::Bits;
use super::flat::{Edge, FlatNfa, Targets};
use crate::StateId;

/// An edge whose range has begun.
#[derive(Clone, Copy)]
pub(crate) struct Active {
    pub(crate) targets: Targets,
    last: u32,
    /// Its priority among the edges that leave the subset.
    rank: u32,
}

impl Active {
    #[inline]
    fn new(&Edge { targets, last, .. }: &Edge, rank: u32) -> Self {
        Self { targets, last, rank }
    }
}

/// So few active edges are not worth searching for duplicates.
const FEW: usize = 32;

pub(crate) struct Sweep {
    /// By class: the edges that begin there. Bucketing spares sorting the edges.
    beginning: Vec<Vec<Active>>,
    filled: Bits,
    stops: Vec<u32>,
    active: Vec<Active>,
}

impl Sweep {
    pub(crate) fn new<V>(nfa: &FlatNfa<V>) -> Self {
        Self {
            beginning: vec![Vec::new(); nfa.classes.len()],
            filled: Bits::new(nfa.classes.len()),
            stops: Vec::new(),
            active: Vec::new(),
        }
    }

    /// Visits, in order, each run of classes that takes the same edges, if it takes any.
    /// After an error the sweep cannot be used again.
    #[inline]
    pub(crate) fn run<V, X>(
        &mut self,
        nfa: &FlatNfa<V>,
        subset: &[StateId],
        mut visit: impl FnMut(u32, u32, &[Active]) -> Result<(), X>,
    ) -> Result<(), X> {
        // Where the NFA is deterministic already, as in a trie, its edges are the runs.
        if let [state] = *subset
            && nfa.edges[state].is_sorted_by(|a, b| a.last < b.first)
        {
            let mut edges = nfa.edges[state].iter();
            return edges
                .try_for_each(|edge| visit(edge.first, edge.last, &[Active::new(edge, 0)]));
        }
        self.fill(nfa, subset);
        let active = &mut self.active;
        let mut crowd = FEW;
        for (stop, &class) in self.stops.iter().enumerate() {
            let needs_ranking = nfa.prioritized && !active.is_empty();
            active.append(&mut self.beginning[class as usize]);
            if needs_ranking {
                active.sort_by_key(|edge| edge.rank);
            }
            let before_next = self.stops.get(stop + 1).map_or(u32::MAX, |next| next - 1);
            let mut first = class;
            while !active.is_empty() && first <= before_next {
                let last = active.iter().fold(before_next, |last, edge| last.min(edge.last));
                visit(first, last, active)?;
                active.retain(|edge| edge.last > last);
                first = last + 1;
                // Without this, many overlapping ranges into one state would take quadratic time.
                if active.len() > crowd && !nfa.prioritized {
                    active.sort_unstable_by_key(|edge| (edge.targets, Reverse(edge.last)));
                    active.dedup_by_key(|edge| edge.targets);
                    crowd = FEW + 2 * active.len();
                }
            }
        }
        Ok(())
    }

    fn fill<V>(&mut self, nfa: &FlatNfa<V>, subset: &[StateId]) {
        let mut rank = 0;
        for &state in subset {
            for edge in &nfa.edges[state] {
                let bucket = &mut self.beginning[edge.first as usize];
                if bucket.is_empty() {
                    self.filled.insert(edge.first);
                }
                bucket.push(Active::new(edge, rank));
                rank += 1;
            }
        }
        self.stops.clear();
        self.filled.drain_into(&mut self.stops);
    }
}
