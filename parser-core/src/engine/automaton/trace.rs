//! How each thread of a closure came about. Only those who want parses ask, so it is made apart.

use super::explore::{Entrance, Exit, Explorer};
use super::places::{ContextId, Place};
use crate::sort::sort_by_key;

/// A thread of one closure.
pub(in crate::engine) type NodeIndex = u32;

pub(in crate::engine) struct Trace {
    places: Box<[Place]>,
    /// The causes of a node start at its entry here, and end at the next.
    first_cause: Box<[u32]>,
    causes: Box<[Entrance]>,
    /// A node ranks above those that lead to it within its call.
    ranks: Box<[u32]>,
    exits: Box<[Exit]>,
    /// The nodes at which calls and the region end.
    ends: Box<[(ContextId, NodeIndex)]>,
}

impl Trace {
    pub(super) fn of(explorer: &mut Explorer) -> Self {
        let indices = 0..explorer.nodes.len() as NodeIndex;
        let places: Box<[Place]> =
            indices.clone().map(|index| explorer.nodes[index].place).collect();
        sort_by_key(&mut explorer.causes, |&(to, _)| to);
        let mut first_cause = vec![0; places.len() + 1];
        for (index, &(to, _)) in (1..).zip(&explorer.causes) {
            first_cause[to as usize + 1] = index;
        }
        let ends = indices.filter(|&index| explorer.is_end(index));
        let mut trace = Trace {
            ends: ends.map(|index| (places[index as usize].context, index)).collect(),
            places,
            first_cause: first_cause.into(),
            causes: explorer.causes.iter().map(|&(_, cause)| cause).collect(),
            ranks: Box::default(),
            exits: explorer.exits[..].into(),
        };
        trace.ranks = trace.rank_nodes();
        trace
    }

    fn rank_nodes(&self) -> Box<[u32]> {
        const UNSEEN: u32 = u32::MAX;
        let (mut ranks, mut next_rank) = (vec![UNSEEN; self.places.len()], 0);
        let mut stack: Vec<_> = (0..self.places.len() as u32).rev().map(|it| (it, false)).collect();
        while let Some((node, is_finished)) = stack.pop() {
            if is_finished {
                (ranks[node as usize], next_rank) = (next_rank, next_rank + 1);
            } else if ranks[node as usize] == UNSEEN {
                ranks[node as usize] = 0;
                stack.push((node, true));
                stack.extend(self.causes(node).iter().filter_map(|cause| match *cause {
                    Entrance::Arrived | Entrance::Return(_) => None,
                    Entrance::Step(from)
                    | Entrance::Branch(from, _)
                    | Entrance::Answer(from, _)
                    | Entrance::EmptyCall(from, _) => Some((from, false)),
                }));
            }
        }
        ranks.into()
    }

    #[inline]
    pub(in crate::engine) fn place(&self, node: NodeIndex) -> Place {
        self.places[node as usize]
    }

    pub(in crate::engine) fn len(&self) -> usize {
        self.places.len()
    }

    #[inline]
    pub(in crate::engine) fn causes(&self, node: NodeIndex) -> &[Entrance] {
        let bounds = &self.first_cause[node as usize..];
        &self.causes[bounds[0] as usize..bounds[1] as usize]
    }

    #[inline]
    pub(in crate::engine) fn rank(&self, node: NodeIndex) -> u32 {
        self.ranks[node as usize]
    }

    pub(in crate::engine) fn exits(&self) -> &[Exit] {
        &self.exits
    }

    /// The nodes that wait for the leaf or the callee `key`, to go on at `next`.
    #[inline]
    pub(in crate::engine) fn waiting(
        &self,
        key: u32,
        next: Place,
    ) -> impl Iterator<Item = NodeIndex> {
        let first = self.exits.partition_point(|exit| (exit.key, exit.next) < (key, next));
        let equal =
            self.exits[first..].iter().take_while(move |it| (it.key, it.next) == (key, next));
        equal.map(|exit| exit.node)
    }

    #[inline]
    pub(in crate::engine) fn ends(&self) -> &[(ContextId, NodeIndex)] {
        &self.ends
    }

    pub(super) fn bytes(&self) -> usize {
        let nodes = self.places.len() * (size_of::<Place>() + 8);
        2 * size_of::<Trace>() + nodes + size_of_val(&*self.causes) + size_of_val(&*self.exits)
    }
}
