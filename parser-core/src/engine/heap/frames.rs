//! Call frames. Together they form a graph-structured stack.

use crate::engine::forest::{EndId, NONE, NodeId};
use crate::graph::{RuleId, StateId};

pub(super) type FrameId = u32;

#[derive(Clone, Copy)]
pub(super) struct Thread {
    pub(super) state: StateId,
    pub(super) frame: FrameId,
    /// Its history since the start of the innermost frame that is not inline.
    pub(super) node: NodeId,
}

#[derive(Clone, Copy)]
pub(super) struct Frame {
    pub(super) rule: RuleId,
    pub(super) start: u32,
    /// Recursive rules up to this one, by way of first callers.
    pub(super) depth: u32,
    /// The first caller, as it will go on. Its frame is older than this one. The root of a run has
    /// no state to go on at, and a counter keeps its rounds in place of a node.
    pub(super) caller: Thread,
    /// The list of later callers.
    pub(super) waiters: u32,
    /// The latest end, or [`INLINE`].
    pub(super) end: EndId,
}

/// An inline frame has one caller and leaves nothing in the forest: the callee goes on with the
/// caller's history.
pub(super) const INLINE: EndId = NONE - 1;

impl Frame {
    #[inline]
    pub(super) fn is_inline(&self) -> bool {
        self.end == INLINE
    }

    pub(super) fn is_root(&self) -> bool {
        self.caller.state == NONE
    }
}

#[derive(Clone, Copy)]
pub(super) struct Waiter {
    pub(super) thread: Thread,
    pub(super) next: u32,
}

/// The node of the threads of one frame that came to a state at an offset.
#[derive(Clone, Copy)]
pub(super) struct Meeting {
    pub(super) at: u32,
    pub(super) state: StateId,
    pub(super) node: NodeId,
}

#[derive(Default)]
pub(super) struct Frames {
    pub(super) all: Vec<Frame>,
    pub(super) waiters: Vec<Waiter>,
    /// For each frame, the first meeting at its latest offset, and its latest return. Few frames have
    /// more at one offset, so gathering seldom needs a hash table.
    meetings: Vec<[Meeting; 2]>,
}

impl std::ops::Index<FrameId> for Frames {
    type Output = Frame;

    #[inline(always)]
    fn index(&self, id: FrameId) -> &Frame {
        &self.all[id as usize]
    }
}

impl Frames {
    #[inline(always)]
    pub(super) fn push(&mut self, frame: Frame) -> FrameId {
        self.all.push(frame);
        self.all.len() as FrameId - 1
    }

    #[inline(always)]
    pub(super) fn meeting(&mut self, id: FrameId, is_return: bool) -> &mut Meeting {
        if self.meetings.len() <= id as usize {
            self.meetings.resize(self.all.len(), [Meeting { at: NONE, state: 0, node: 0 }; 2]);
        }
        &mut self.meetings[id as usize][usize::from(is_return)]
    }

    /// The frame of a counted loop inside `parent`, after so many rounds.
    #[inline]
    pub(super) fn push_counter(&mut self, parent: FrameId, rounds: u32) -> FrameId {
        let caller = Thread { state: 0, frame: parent, node: rounds };
        self.push(Frame { caller, waiters: NONE, end: INLINE, ..self[parent] })
    }

    /// The parent of a counter, and its rounds.
    #[inline]
    pub(super) fn counter(&self, id: FrameId) -> (FrameId, u32) {
        (self[id].caller.frame, self[id].caller.node)
    }

    pub(super) fn add_waiter(&mut self, id: FrameId, thread: Thread) {
        let next = std::mem::replace(&mut self.all[id as usize].waiters, self.waiters.len() as u32);
        self.waiters.push(Waiter { thread, next });
    }

    /// Everyone who goes on when `id` returns.
    pub(super) fn callers(&self, id: FrameId) -> impl Iterator<Item = Thread> {
        let first = Waiter { thread: self[id].caller, next: self[id].waiters };
        let next = |waiter: &Waiter| self.waiters.get(waiter.next as usize).copied();
        let waiters = std::iter::successors(Some(first), next);
        waiters.skip(self[id].is_root().into()).map(|waiter| waiter.thread)
    }

    pub(super) fn bytes(&self) -> usize {
        size_of_val(&*self.all) + size_of_val(&*self.waiters) + size_of_val(&*self.meetings)
    }
}
