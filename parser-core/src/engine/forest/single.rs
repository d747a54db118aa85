//! Nodes for exactly one parse, which `first`, `filter` and `bind` pick out.
//!
//! Such parses share the nodes of their common first steps, so that a walk towards several of them
//! takes them in order.

use super::links::{End, EndId, EndKind, Forest, NONE, NodeId, START, Via};

impl Forest {
    /// An end like `end`, for only the parse of these steps.
    pub(in crate::engine) fn single(
        &mut self,
        end: End,
        steps: impl Iterator<Item = Via>,
    ) -> EndId {
        let node = steps.fold(START, |prev, via| self.extend_single(prev, via));
        self.add_end(End { node, kind: EndKind::Single, ..end })
    }

    /// The same without a walk, if `end` plainly has one parse. Nothing may be gathered into its
    /// nodes later.
    pub(in crate::engine) fn only_single(&mut self, end: EndId) -> Option<EndId> {
        self.singles.of_node.resize(self.links.len(), 0);
        self.singles.of_node[START as usize] = START + 1;
        self.singles.path.clear();
        let mut node = self.ends[end as usize].node;
        while self.singles.of_node[node as usize] == 0 {
            let link = self.links[node as usize];
            let is_shared = |end: EndId| self.ends[end as usize].kind != EndKind::Single;
            if link.sibling != NONE || link.via.as_call().is_some_and(is_shared) {
                return None;
            }
            self.singles.path.push(node);
            node = link.prev;
        }
        node = self.singles.of_node[node as usize] - 1;
        while let Some(later) = self.singles.path.pop() {
            let via = self.links[later as usize].via;
            if via != Via::NOTHING {
                node = self.extend_single(node, via);
            }
            self.singles.of_node[later as usize] = node + 1;
        }
        Some(self.add_end(End { node, kind: EndKind::Single, ..self.ends[end as usize] }))
    }

    fn extend_single(&mut self, prev: NodeId, via: Via) -> NodeId {
        let (next, singles) = (self.next_node(), &mut self.singles);
        if singles.children.len() <= prev as usize {
            singles.children.resize(self.links.len(), [NONE; 2]);
        }
        let is_usable =
            |child: &&mut NodeId| **child == NONE || self.links[**child as usize].via == via;
        let child = match singles.children[prev as usize].iter_mut().find(is_usable) {
            Some(child) => child,
            None => singles.more_children.entry((prev, via)).or_insert(NONE),
        };
        if *child != NONE {
            return *child;
        }
        *child = next;
        self.node(prev, via, 0)
    }

    /// Adds the decisions of a single end to `script`.
    pub(in crate::engine) fn script_of_single(&mut self, end: EndId, script: &mut Vec<u32>) {
        let before = script.len();
        let callers = &mut self.singles.path;
        callers.clear();
        callers.push(self.ends[end as usize].node);
        while let Some(mut node) = callers.pop() {
            while node != START {
                let link = self.links[node as usize];
                node = link.prev;
                if let Some(end) = link.via.as_call() {
                    callers.push(std::mem::replace(&mut node, self.ends[end as usize].node));
                } else if let Some(branch) = link.via.as_branch() {
                    script.push(branch);
                }
            }
        }
        script[before..].reverse();
    }
}
