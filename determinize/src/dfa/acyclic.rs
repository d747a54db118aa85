//! Minimization in linear time where there is no cycle, as in a list of words (after Revuz).
//!
//! Once the targets of two states are in their blocks, the states belong together just if they
//! have the same value and the same ranges into the same blocks.

use std::collections::BTreeMap;
use std::hash::Hasher;

use rustc_hash::FxHasher;

use super::partition::BlockId;
use super::sparse::{Dfa, Edges, push_merged};
use crate::StateId;
use crate::graph::HashIndex;
use crate::symbol::{Interval, Symbol};

/// The block of a state from which nothing is accepted.
const DEAD: BlockId = BlockId::MAX;

impl<S: Symbol, V: Clone + Ord, L> Dfa<S, V, L> {
    /// The minimal DFA, unless this one has a cycle.
    pub(super) fn minimize_acyclic(&self) -> Option<Dfa<S, V>> {
        let order = self.topological_order()?;
        let mut blocks = vec![DEAD; self.state_count()];
        let mut index = HashIndex::with_capacity(self.state_count() / 2);
        let (mut rows, mut representatives) = (Edges::new(), Vec::<StateId>::new());
        // Values can be ordered but not hashed, so each is hashed by a number.
        let mut values = BTreeMap::new();
        for &state in order.iter().rev() {
            for &(symbols, target) in &self.edges[state] {
                if blocks[target as usize] != DEAD {
                    push_merged(&mut rows, symbols, blocks[target as usize]);
                }
            }
            let (row, value) = (rows.open(), self.value(state));
            if row.is_empty() && value.is_none() {
                continue;
            }
            let mut hasher = FxHasher::default();
            let count = values.len();
            hasher.write_usize(value.map_or(0, |value| *values.entry(value).or_insert(count + 1)));
            row.iter().flat_map(indices).for_each(|n| hasher.write_u64(n));
            let fresh = representatives.len() as BlockId;
            let block = index.find_or(fresh, hasher.finish(), |block| {
                rows[block].iter().map(indices).eq(row.iter().map(indices))
                    && self.value(representatives[block as usize]) == value
            });
            blocks[state as usize] = block;
            if block == fresh {
                rows.close_row();
                representatives.push(state);
            } else {
                rows.clear_open();
            }
        }
        drop((index, rows, order));
        let block_of = |state: StateId| Some(blocks[state as usize]).filter(|&block| block != DEAD);
        Some(self.quotient(representatives.len(), block_of))
    }

    /// The states, each before its targets, unless there is a cycle.
    fn topological_order(&self) -> Option<Vec<StateId>> {
        let mut unmet = vec![0u32; self.state_count()];
        self.edges.items().iter().for_each(|edge| unmet[edge.1 as usize] += 1);
        let mut order = Vec::from_iter((unmet[0] == 0).then_some(0));
        let mut done = 0;
        while let Some(&state) = order.get(done) {
            for &(_, target) in &self.edges[state] {
                unmet[target as usize] -= 1;
                if unmet[target as usize] == 0 {
                    order.push(target);
                }
            }
            done += 1;
        }
        unmet.iter().all(|&count| count == 0).then_some(order)
    }
}

fn indices<S: Symbol>(&(symbols, block): &(Interval<S>, BlockId)) -> [u64; 3] {
    [symbols.first.index(), symbols.last.index(), block.into()]
}
