//! One sweep over the input: for the whole grammar, or to answer a question about a part of it.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::collections::hash_map::Entry;

use rustc_hash::FxHashMap;
use update_monad::Consumed;

use super::frames::{FrameId, Thread};
use crate::engine::forest::{EndId, Forest, NodeId, Via};
use crate::graph::{RuleId, StateId};

/// A thread that has consumed more than the others. It is ordered by that alone: the order of
/// parses is in the forest.
pub(super) struct Ahead {
    pub(super) consumed: Reverse<Consumed>,
    pub(super) thread: Thread,
    /// What it did since its node.
    pub(super) via: Via,
}

impl Ord for Ahead {
    fn cmp(&self, other: &Self) -> std::cmp::Ordering {
        self.consumed.cmp(&other.consumed)
    }
}

impl PartialOrd for Ahead {
    fn partial_cmp(&self, other: &Self) -> Option<std::cmp::Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for Ahead {
    fn eq(&self, other: &Self) -> bool {
        self.consumed == other.consumed
    }
}

impl Eq for Ahead {}

/// What is shared by all threads at one offset.
#[derive(Clone, Copy)]
pub(super) enum Shared {
    /// The node of the threads that have come to a state in a frame.
    Join(StateId, FrameId),
    /// The same for all return states, since jumps bring several to one frame.
    Return(FrameId),
    /// The frame of a rule.
    Call(RuleId),
    /// The counter frame inside a frame, after so many rounds.
    Counter(FrameId, u32),
}

impl Shared {
    /// States and frames have 31 bits, which leaves room to tell the cases apart.
    #[inline(always)]
    fn key(self) -> u64 {
        let (high, low) = match self {
            Shared::Join(state, frame) => (state, frame),
            Shared::Return(frame) => (u32::MAX >> 1, frame),
            Shared::Call(rule) => (rule, u32::MAX),
            Shared::Counter(parent, rounds) => (parent | 1 << 31, rounds),
        };
        u64::from(high) << 32 | u64::from(low)
    }
}

#[derive(Default)]
pub(super) struct Run {
    pub(super) root: FrameId,
    pub(super) at: usize,
    /// Whether it is inside a lookahead, whose failures are nobody's error.
    pub(super) quiet: bool,
    pub(super) heap: BinaryHeap<Ahead>,
    /// The threads at `at` that have yet to step.
    pub(super) ready: Vec<Thread>,
    /// Subjects that end at `at`, and wait until nothing can add to their parses.
    pub(super) subjects: Vec<(FrameId, EndId)>,
    /// The ends of the root, shortest first.
    pub(super) ends: Vec<EndId>,
    shared: FxHashMap<u64, u32>,
}

impl Run {
    pub(super) fn move_to(&mut self, at: usize) {
        self.at = at;
        // Clearing takes time for the whole table, so one crowded offset must not tax the rest.
        if self.shared.capacity() > 256 + 16 * self.shared.len() {
            self.shared = FxHashMap::default();
        }
        self.shared.clear();
    }

    #[inline]
    pub(super) fn entry(&mut self, shared: Shared) -> Entry<'_, u64, u32> {
        self.shared.entry(shared.key())
    }

    /// The first thread at a join goes on. The others become links of its node.
    #[inline(always)]
    pub(super) fn gather(&mut self, join: Shared, thread: Thread, via: Via, forest: &mut Forest) {
        match self.shared.get(&join.key()) {
            Some(&node) => forest.gather(node, thread.node, via, self.at),
            None => {
                let node: NodeId = forest.node(thread.node, via, self.at);
                self.shared.insert(join.key(), node);
                self.ready.push(Thread { node, ..thread });
            }
        }
    }

    pub(super) fn bytes(&self) -> usize {
        size_of::<Run>()
            + self.heap.len() * size_of::<Ahead>()
            + self.ready.capacity() * size_of::<Thread>()
            + self.shared.len() * 16
            + size_of_val(&*self.ends)
    }
}
