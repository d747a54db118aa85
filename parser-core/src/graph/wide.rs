//! The viable branches of wide forks, so that the next one is found without trying them all.

use rustc_hash::FxHashMap;

use super::lookahead::{END, Lookahead};
use super::state::{Fork, Graph, State};

/// A fork of up to so many branches is searched.
const NARROW: usize = 32;

/// By slot and column, the branches that may be viable, in order.
#[derive(Default)]
pub(crate) struct WideForks(FxHashMap<u32, Vec<Vec<u32>>>);

impl WideForks {
    /// `viable` has the columns of each state.
    pub(super) fn of(graph: &Graph, viable: &[Lookahead]) -> Self {
        let mut forks = FxHashMap::default();
        for node in &graph.nodes {
            if let State::Fork(fork) = &node.state
                && fork.branches.len() > NARROW
            {
                let mut columns = vec![Vec::new(); END + 1];
                for (branch, &state) in (0..).zip(&fork.branches) {
                    viable[state as usize].iter().for_each(|column| columns[column].push(branch));
                }
                forks.insert(fork.slot, columns);
            }
        }
        WideForks(forks)
    }

    /// A branch from `first` on, before which none is viable. It may be one past the last.
    #[inline]
    pub(crate) fn skip(&self, fork: &Fork, column: usize, first: u32) -> u32 {
        if fork.branches.len() <= NARROW { first } else { self.look_up(fork, column, first) }
    }

    #[inline(never)]
    fn look_up(&self, fork: &Fork, column: usize, first: u32) -> u32 {
        let Some(branches) = self.0.get(&fork.slot).map(|columns| &columns[column]) else {
            return first;
        };
        let next = branches.get(branches.partition_point(|&branch| branch < first));
        next.copied().unwrap_or(fork.branches.len() as u32)
    }
}
