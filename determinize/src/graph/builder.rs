//! The credit card: a key gets its id now, and its node is paid for later.

use std::borrow::Borrow;
use std::hash::Hash;

use super::{ENTRY_OVERHEAD, NodeId, Numbering, Rows};

/// Hands out ids on credit, and takes the edges of the node being built.
/// See [`Graph::build`](crate::Graph::build).
#[derive(Debug)]
pub struct GraphBuilder<K, E = ()> {
    pub(super) keys: Numbering<K>,
    pub(crate) edges: Rows<(E, NodeId)>,
}

impl<K: Hash + Eq, E> GraphBuilder<K, E> {
    pub(super) fn new() -> Self {
        Self { keys: Numbering::default(), edges: Rows::new() }
    }

    /// The id of `key`'s node, whether or not it exists yet. A new key joins the queue to be built.
    ///
    /// # Panics
    /// Past 2³² keys.
    pub fn id(&mut self, key: K) -> NodeId {
        NodeId::try_from(self.keys.insert_full(key).0).expect("fewer than 2^32 nodes")
    }

    /// The id of `key`, if it has one. This saves making an owned key that is already known.
    pub fn get<Q: Hash + Eq + ?Sized>(&self, key: &Q) -> Option<NodeId>
    where
        K: Borrow<Q>,
    {
        self.keys.get_index_of(key).map(|id| id as NodeId)
    }

    /// Adds an edge from the node being built to `key`'s node, and returns the latter's id.
    pub fn edge(&mut self, label: E, key: K) -> NodeId {
        let target = self.id(key);
        self.edges.push((label, target));
        target
    }

    /// How many keys have an id so far.
    pub fn key_count(&self) -> usize {
        self.keys.len()
    }

    /// About the bytes held for keys, edges and nodes of type `N`, without what they point to.
    pub(crate) fn bytes<N>(&self) -> usize {
        self.keys.len() * (size_of::<(K, N, NodeId)>() + ENTRY_OVERHEAD)
            + size_of_val(self.edges.items())
    }
}
