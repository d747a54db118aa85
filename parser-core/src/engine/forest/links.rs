//! The forest's arenas.
//!
//! A *node* stands for all the ways in which a thread came from the start of its call to some
//! point. It is a list of *links*, one for each thread that was gathered there. A link names an
//! earlier node and the one thing that happened since. Stretches without a decision leave no trace.

use rustc_hash::FxHashMap;

use crate::graph::RuleId;

/// The number of a node's first link.
pub(in crate::engine) type NodeId = u32;
pub(in crate::engine) type EndId = u32;

pub(in crate::engine) const NONE: u32 = u32::MAX;

/// The node at the start of every call. It has no links.
pub(in crate::engine) const START: NodeId = 0;

/// What happened along a link: nothing, a branch was taken, or a call ended.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(in crate::engine) struct Via(u32);

const BRANCH: u32 = 1 << 31;

impl Via {
    pub(in crate::engine) const NOTHING: Via = Via(u32::MAX);

    pub(in crate::engine) fn branch(branch: u32) -> Via {
        Via(branch | BRANCH)
    }

    /// [`NONE`] stands for a call that adds nothing to a script.
    pub(in crate::engine) fn call(end: EndId) -> Via {
        Via(end)
    }

    pub(super) fn as_branch(self) -> Option<u32> {
        (self != Via::NOTHING && self.0 >= BRANCH).then_some(self.0 & !BRANCH)
    }

    pub(super) fn as_call(self) -> Option<EndId> {
        (self.0 < BRANCH).then_some(self.0)
    }
}

#[derive(Clone, Copy)]
pub(super) struct Link {
    pub(super) prev: NodeId,
    pub(super) via: Via,
    /// The node's next link.
    pub(super) sibling: u32,
}

/// The successes of one call that have one length.
#[derive(Clone, Copy)]
pub(in crate::engine) struct End {
    pub(in crate::engine) node: NodeId,
    pub(in crate::engine) rule: RuleId,
    pub(in crate::engine) start: u32,
    pub(in crate::engine) end: u32,
    pub(in crate::engine) kind: EndKind,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(in crate::engine) enum EndKind {
    Shared,
    /// Its rule may derive itself, and parses in which this end contains itself are skipped.
    Cyclic,
    /// One parse that `first`, `filter` or `bind` picked. See [`Forest::single`].
    Single,
}

pub(in crate::engine) struct Forest {
    pub(super) links: Vec<Link>,
    pub(in crate::engine) ends: Vec<End>,
    /// The offset of each link. Only kept to explain an ambiguity.
    pub(super) offsets: Option<Vec<u32>>,
    pub(super) singles: Singles,
}

impl Forest {
    pub(in crate::engine) fn new(keep_offsets: bool) -> Self {
        Forest {
            links: vec![Link { prev: NONE, via: Via::NOTHING, sibling: NONE }],
            ends: Vec::new(),
            offsets: keep_offsets.then(|| vec![0]),
            singles: Singles::default(),
        }
    }

    pub(in crate::engine) fn keeps_offsets(&self) -> bool {
        self.offsets.is_some()
    }

    /// Empties it, and keeps its room if that is little.
    pub(in crate::engine) fn clear(&mut self) {
        if self.links.capacity() > 1 << 14
            || !self.singles.children.is_empty()
            || self.keeps_offsets()
        {
            *self = Forest::new(self.keeps_offsets());
        }
        self.links.truncate(1);
        self.ends.clear();
        self.singles.of_node.clear();
    }

    /// The node that [`Self::node`] will make next.
    #[inline(always)]
    pub(super) fn next_node(&self) -> NodeId {
        self.links.len() as NodeId
    }

    /// A new node whose links come later, by [`Self::gather`].
    #[inline(always)]
    pub(in crate::engine) fn reserve(&mut self, at: u32) -> NodeId {
        self.node(NONE, Via::NOTHING, at)
    }

    /// A new node with at least one link.
    pub(in crate::engine) fn node_of(
        &mut self,
        links: impl IntoIterator<Item = (NodeId, Via)>,
        at: u32,
    ) -> NodeId {
        let node = self.reserve(at);
        links.into_iter().for_each(|(prev, via)| self.gather(node, prev, via));
        node
    }

    /// A new node with one link.
    #[inline(always)]
    pub(in crate::engine) fn node(&mut self, prev: NodeId, via: Via, at: u32) -> NodeId {
        self.push(Link { prev, via, sibling: NONE }, at)
    }

    /// Adds another way to come to `node`.
    #[inline(always)]
    pub(in crate::engine) fn gather(&mut self, node: NodeId, prev: NodeId, via: Via) {
        let id = self.links.len() as u32;
        let first = &mut self.links[node as usize];
        if first.prev == NONE {
            return (first.prev, first.via) = (prev, via);
        }
        let sibling = std::mem::replace(&mut first.sibling, id);
        self.push(Link { prev, via, sibling }, 0);
    }

    #[inline(always)]
    fn push(&mut self, link: Link, at: u32) -> u32 {
        if let Some(offsets) = &mut self.offsets {
            offsets.push(at);
        }
        self.links.push(link);
        self.links.len() as u32 - 1
    }

    pub(in crate::engine) fn add_end(&mut self, end: End) -> EndId {
        self.ends.push(end);
        self.ends.len() as EndId - 1
    }

    #[inline]
    pub(super) fn links_of(&self, node: NodeId) -> impl Iterator<Item = Link> {
        let mut next = if node == START { NONE } else { node };
        std::iter::from_fn(move || {
            let link = *self.links.get(next as usize)?;
            next = link.sibling;
            Some(link)
        })
    }

    pub(in crate::engine) fn link_count(&self) -> usize {
        self.links.len()
    }

    pub(in crate::engine) fn bytes(&self) -> usize {
        let offsets = self.offsets.as_deref().map_or(0, size_of_val);
        size_of_val(&*self.links) + size_of_val(&*self.ends) + offsets + self.singles.bytes()
    }
}

/// What the nodes of single parses are found by.
#[derive(Default)]
pub(super) struct Singles {
    /// For a single node, the first two that go on from it.
    pub(super) children: Vec<[NodeId; 2]>,
    pub(super) more_children: FxHashMap<(NodeId, Via), NodeId>,
    /// For a node known to have one parse, one more than the single node of that parse.
    pub(super) of_node: Vec<NodeId>,
    /// Nodes on the way back to one that is known.
    pub(super) path: Vec<NodeId>,
}

impl Singles {
    fn bytes(&self) -> usize {
        size_of_val(&*self.children) + 16 * self.more_children.len() + size_of_val(&*self.of_node)
    }
}
