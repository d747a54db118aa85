//! A finished graph: building, reading, mapping and printing.

use std::borrow::Borrow;
use std::convert::Infallible;
use std::fmt;
use std::hash::Hash;

use super::{GraphBuilder, NodeId, Numbering, Rows};

/// A graph, cycles and all, with a node `N` for each key `K` and a label `E` on each edge.
///
/// A node cannot be built before its successors have ids, and in a cycle they need its id in turn.
/// So each key gets its id when it is first named, and its node later: the *credit card transform*.
/// Nothing here recurses on the depth of the graph.
///
/// Methods that take a [`NodeId`] panic if the graph has no such node.
///
/// ```
/// use determinize::Graph;
///
/// // Doubling modulo 7 runs in a cycle: 1, 2, 4, 1.
/// let graph = Graph::build([1], |&n, builder| {
///     builder.edge("twice", n * 2 % 7);
///     n % 2 == 0
/// });
/// assert_eq!(graph.len(), 3);
/// assert_eq!(graph.to_string(), "1: false -> [2]\n2: true -> [4]\n4: true -> [1]\n");
/// ```
#[derive(Clone, Debug)]
pub struct Graph<K, N = (), E = ()> {
    pub(crate) keys: Numbering<K>,
    pub(crate) nodes: Vec<N>,
    pub(crate) edges: Rows<(E, NodeId)>,
    starts: Vec<NodeId>,
}

impl<K: Clone + Hash + Eq, N, E> Graph<K, N, E> {
    /// Builds all that can be reached from `starts`. `node` is called once for each key, in the
    /// order of ids, which is breadth first and does not depend on hashing.
    pub fn build(
        starts: impl IntoIterator<Item = K>,
        mut node: impl FnMut(&K, &mut GraphBuilder<K, E>) -> N,
    ) -> Self {
        let Ok(graph) =
            Self::try_build(starts, |key, builder| Ok::<_, Infallible>(node(key, builder)));
        graph
    }

    /// Like [`Graph::build`], for a `node` that can fail, say on reaching a budget.
    ///
    /// # Errors
    /// The first error of `node`.
    pub fn try_build<X>(
        starts: impl IntoIterator<Item = K>,
        mut node: impl FnMut(&K, &mut GraphBuilder<K, E>) -> Result<N, X>,
    ) -> Result<Self, X> {
        let mut builder = GraphBuilder::new();
        let starts = starts.into_iter().map(|key| builder.id(key)).collect();
        let mut nodes = Vec::new();
        // The keys past the last node are the debts still to be paid.
        while let Some(key) = builder.keys.get_index(nodes.len()).cloned() {
            nodes.push(node(&key, &mut builder)?);
            builder.edges.close_row();
        }
        Ok(Self { keys: builder.keys, nodes, edges: builder.edges, starts })
    }
}

impl<K, N, E> Graph<K, N, E> {
    /// The number of nodes.
    pub fn len(&self) -> usize {
        self.nodes.len()
    }

    /// Whether there are no nodes.
    pub fn is_empty(&self) -> bool {
        self.nodes.is_empty()
    }

    /// The ids of the start keys, as they were given.
    pub fn starts(&self) -> &[NodeId] {
        &self.starts
    }

    /// The id of `key`, if it was reached.
    pub fn id<Q: Hash + Eq + ?Sized>(&self, key: &Q) -> Option<NodeId>
    where
        K: Borrow<Q>,
    {
        self.keys.get_index_of(key).map(|id| id as NodeId)
    }

    /// The key that a node was built from.
    pub fn key(&self, id: NodeId) -> &K {
        &self.keys[id as usize]
    }

    /// The node with this id.
    pub fn node(&self, id: NodeId) -> &N {
        &self.nodes[id as usize]
    }

    /// The labels and targets of a node's edges, in the order in which they were added.
    pub fn edges(&self, id: NodeId) -> &[(E, NodeId)] {
        &self.edges[id]
    }

    /// Every node once, in the order of ids: breadth first.
    pub fn iter(&self) -> impl ExactSizeIterator<Item = (NodeId, &K, &N)> {
        let entries = self.keys.iter().zip(&self.nodes).enumerate();
        entries.map(|(id, (key, node))| (id as NodeId, key, node))
    }

    /// Every node that edges reach from `roots`, once, depth first and in preorder.
    pub fn depth_first(&self, roots: &[NodeId]) -> impl Iterator<Item = NodeId> + use<'_, K, N, E> {
        let mut seen = vec![false; self.len()];
        let mut stack: Vec<_> = roots.iter().rev().copied().collect();
        std::iter::from_fn(move || {
            loop {
                let id = stack.pop()?;
                if !std::mem::replace(&mut seen[id as usize], true) {
                    stack.extend(self.edges(id).iter().rev().map(|(_, target)| target));
                    return Some(id);
                }
            }
        })
    }

    /// The same shape with other nodes. `f` is called once for each, in the order of ids.
    pub fn map<M>(self, mut f: impl FnMut(&K, N) -> M) -> Graph<K, M, E> {
        let nodes = self.keys.iter().zip(self.nodes).map(|(key, node)| f(key, node)).collect();
        Graph { keys: self.keys, nodes, edges: self.edges, starts: self.starts }
    }

    /// The same shape with other edge labels.
    pub fn map_edges<F>(self, mut f: impl FnMut(E) -> F) -> Graph<K, N, F> {
        let edges = self.edges.map(|(label, target)| (f(label), target));
        Graph { keys: self.keys, nodes: self.nodes, edges, starts: self.starts }
    }
}

/// One line for each node: its key, the node, and the keys of its successors.
impl<K: fmt::Debug, N: fmt::Debug, E> fmt::Display for Graph<K, N, E> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.iter().try_for_each(|(id, key, node)| {
            let successors: Vec<_> = self.edges(id).iter().map(|edge| self.key(edge.1)).collect();
            writeln!(f, "{key:?}: {node:?} -> {successors:?}")
        })
    }
}
