//! A class of characters as a small automaton over UTF-8.

use indexmap::IndexSet;
use regex_syntax::utf8::{Utf8Sequence, Utf8Sequences};
use rustc_hash::FxBuildHasher;

use crate::class::Class;

/// The bytes `first..=last` lead to the node `target`, or end the character if there is none.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct Edge {
    pub(super) first: u8,
    pub(super) last: u8,
    pub(super) target: Option<usize>,
}

/// A trie of byte ranges in which equal subtrees are shared.
#[derive(Debug)]
pub(super) struct Fragment {
    /// The edges for a character's first byte.
    pub(super) root: Vec<Edge>,
    pub(super) nodes: IndexSet<Vec<Edge>, FxBuildHasher>,
}

impl Fragment {
    pub(super) fn new(class: &Class) -> Self {
        let sequences = class.ranges().flat_map(|r| Utf8Sequences::new(*r.start(), *r.end()));
        let mut fragment = Fragment { root: Vec::new(), nodes: IndexSet::default() };
        fragment.root = fragment.edges(&sequences.collect::<Vec<_>>(), 0);
        fragment
    }

    /// The edges for byte `depth` of sorted sequences that agree on the bytes before it.
    fn edges(&mut self, sequences: &[Utf8Sequence], depth: usize) -> Vec<Edge> {
        let groups = sequences.chunk_by(|a, b| a.as_slice()[depth] == b.as_slice()[depth]);
        let edge = |group: &[Utf8Sequence]| {
            let target = (depth + 1 < group[0].len()).then(|| {
                let node = self.edges(group, depth + 1);
                self.nodes.insert_full(node).0
            });
            let bytes = group[0].as_slice()[depth];
            Edge { first: bytes.start, last: bytes.end, target }
        };
        groups.map(edge).collect()
    }
}
