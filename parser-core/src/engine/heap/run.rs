//! One sweep over the input: for the whole grammar, or to answer a question about a part of it.

use std::collections::hash_map::Entry;

use rustc_hash::FxHashMap;

use super::frames::{FrameId, Thread};
use super::queue::Queue;
use crate::engine::forest::EndId;
use crate::graph::{RuleId, StateId};

/// What is shared by all threads at one offset.
#[derive(Clone, Copy)]
pub(super) enum Shared {
    /// The node of the threads that have come to a state in a frame, if the frame has no room for it.
    Join(StateId, FrameId),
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
    pub(super) heap: Queue,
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

    pub(super) fn bytes(&self) -> usize {
        size_of::<Run>()
            + self.heap.bytes()
            + self.ready.capacity() * size_of::<Thread>()
            + self.shared.len() * 16
            + size_of_val(&*self.ends)
    }
}
