//! Hopcroft's minimization, on partial DFAs and directly on ranges.
//!
//! Two states stay together only if the same symbols lead them into each block. A set of symbols is
//! known by where its maximal ranges begin and end, so a block splits the others once for each such
//! boundary. A range thus costs two marks, however many other ranges it overlaps.

use std::collections::BTreeMap;

use super::live::Incoming;
use super::partition::{BlockId, Partition};
use super::sparse::{Dfa, Edges, push_merged};
use crate::StateId;
use crate::graph::Numbering;
use crate::symbol::{SMALL_INDICES, Symbol};

impl<S: Symbol, V: Clone + Ord, L> Dfa<S, V, L> {
    /// The DFA with the fewest states that gives every word the same value, in O(m log n) time for
    /// m ranges and n states. States are numbered breadth first, so the result is canonical.
    #[must_use]
    pub fn minimize(&self) -> Dfa<S, V> {
        self.minimize_acyclic().unwrap_or_else(|| self.minimize_by_splitting())
    }

    fn minimize_by_splitting(&self) -> Dfa<S, V> {
        let incoming = self.incoming();
        let live = self.liveness(&incoming);
        let mut partition = self.partition_by_value(&live);
        // Every live block must serve once: with missing transitions, none is implied by the rest.
        // From then on the smaller half of each split is enough.
        let is_live = |&block: &BlockId| live[partition.members(block)[0] as usize];
        let mut splitters: Vec<_> = (0..partition.len() as BlockId).filter(is_live).collect();
        // Small blocks go first: the large ones will have shrunk by their turn.
        splitters.sort_by_key(|&block| std::cmp::Reverse(partition.members(block).len()));
        let mut boundaries = Boundaries::new();
        while let Some(splitter) = splitters.pop() {
            for &state in partition.members(splitter) {
                for &edge in &incoming[state] {
                    if !partition.is_alone(edge.source) {
                        boundaries.add(&self.edges, edge, |to| partition.block_of(to) == splitter);
                    }
                }
            }
            boundaries.drain(|sources| {
                sources.iter().for_each(|&source| partition.mark(source));
                partition.split(&mut splitters);
            });
        }
        drop(incoming);
        self.quotient(partition.len(), |state| {
            live[state as usize].then(|| partition.block_of(state))
        })
    }

    /// A block for each value, one for the other live states, and one for the rest.
    fn partition_by_value(&self, live: &[bool]) -> Partition {
        let mut by_value = BTreeMap::<Option<&V>, Vec<StateId>>::new();
        for state in self.states() {
            if self.is_accepting(state) || !live[state as usize] {
                by_value.entry(self.value(state)).or_default().push(state);
            }
        }
        let mut partition = Partition::new(self.states().end);
        let mut created = Vec::new();
        for states in by_value.into_values() {
            states.into_iter().for_each(|state| partition.mark(state));
            partition.split(&mut created);
        }
        partition
    }

    /// One state for each of the `blocks` that is used. A state without a block is dead.
    pub(super) fn quotient(
        &self,
        blocks: usize,
        block_of: impl Fn(StateId) -> Option<BlockId>,
    ) -> Dfa<S, V> {
        let mut ids = vec![StateId::MAX; blocks];
        let mut representatives = Vec::with_capacity(blocks);
        if let Some(block) = block_of(0) {
            ids[block as usize] = 0;
            representatives.push(0);
        }
        let mut edges = Edges::with_capacity(blocks, blocks);
        let mut values = Vec::with_capacity(blocks);
        while let Some(&state) = representatives.get(values.len()) {
            for &(symbols, target) in &self.edges[state] {
                let Some(block) = block_of(target) else { continue };
                let id = &mut ids[block as usize];
                if *id == StateId::MAX {
                    *id = representatives.len() as StateId;
                    representatives.push(target);
                }
                push_merged(&mut edges, symbols, *id);
            }
            edges.close_row();
            values.push(self.value(state).cloned());
        }
        let labels = vec![(); values.len()];
        Dfa::from_parts(edges, values, labels)
    }
}

/// The states with a way into one block, bucketed by where that way's ranges begin and end.
struct Boundaries {
    /// Two for each symbol: the ranges that begin at it, and those that end at it.
    buckets: Vec<Vec<StateId>>,
    filled: Vec<usize>,
    /// As bytes, whose hash mixes the high bits in.
    large_symbols: Numbering<[u8; 8]>,
}

impl Boundaries {
    fn new() -> Self {
        let buckets = vec![Vec::new(); 2 * SMALL_INDICES];
        Self { buckets, filled: Vec::new(), large_symbols: Numbering::default() }
    }

    /// Notes each end of an edge's range, unless a neighbour carries it on into the same block.
    #[inline]
    fn add<S: Symbol>(
        &mut self,
        edges: &Edges<S>,
        incoming: Incoming,
        in_block: impl Fn(StateId) -> bool,
    ) {
        let (edge, row, all) = (incoming.edge as usize, edges.span(incoming.source), edges.items());
        let symbols = all[edge].0;
        if !(edge > row.start && all[edge - 1].0.touches(symbols) && in_block(all[edge - 1].1)) {
            self.note(symbols.first.index(), false, incoming.source);
        }
        if !(edge + 1 < row.end && symbols.touches(all[edge + 1].0) && in_block(all[edge + 1].1)) {
            self.note(symbols.last.index(), true, incoming.source);
        }
    }

    #[inline]
    fn note(&mut self, symbol: u64, is_end: bool, source: StateId) {
        let slot = if symbol < SMALL_INDICES as u64 {
            symbol as usize
        } else {
            let slot = SMALL_INDICES + self.large_symbols.insert_full(symbol.to_le_bytes()).0;
            self.buckets.resize_with(2 * (SMALL_INDICES + self.large_symbols.len()), Vec::new);
            slot
        };
        let bucket = 2 * slot + usize::from(is_end);
        if self.buckets[bucket].is_empty() {
            self.filled.push(bucket);
        }
        self.buckets[bucket].push(source);
    }

    #[inline]
    fn drain(&mut self, mut visit: impl FnMut(&[StateId])) {
        while let Some(bucket) = self.filled.pop() {
            visit(&self.buckets[bucket]);
            self.buckets[bucket].clear();
        }
    }
}
