//! The open choices, oldest first.

use crate::graph::StateId;

#[derive(Clone, Copy)]
pub(super) enum Open {
    /// A fork at `start` whose branches from `branch` on are untried. The one taken ended at `end`.
    Fork { state: StateId, branch: u32, start: usize, end: usize },
    /// Other parses of some stretch, with the same end. They fail where the first does, unless a
    /// `filter` or a `bind` looks at their values.
    Merged,
    /// Something that cannot be ruled out.
    Blocked,
}

/// Most choices are never looked at again, so only the latest are remembered.
const REMEMBERED: usize = 256;

/// A loop and a `longest` look at all that were made inside them, as far as memory allows.
const REMEMBERED_INSIDE: usize = 1 << 15;

pub(super) struct Trail {
    latest: Vec<Open>,
    count: usize,
    memory: usize,
    /// How many loops and `longest`s are under way.
    pub(super) closers: u32,
}

impl Trail {
    #[inline]
    pub(super) fn within(memory: usize) -> Self {
        Trail { latest: Vec::new(), count: 0, memory, closers: 0 }
    }

    /// A mark: the number of choices that are open now.
    #[inline(always)]
    pub(super) fn mark(&self) -> usize {
        self.count
    }

    #[inline]
    pub(super) fn push(&mut self, open: Open) {
        if self.latest.len() >= REMEMBERED {
            self.make_room();
        }
        self.latest.push(open);
        self.count += 1;
    }

    #[cold]
    fn make_room(&mut self) {
        let room = REMEMBERED_INSIDE.min(self.memory / (2 * size_of::<Open>()));
        if self.closers == 0 || self.latest.len() >= room {
            self.latest.drain(..self.latest.len() / 2);
        }
    }

    /// Removes the latest choice, if it came after `mark`.
    #[inline]
    pub(super) fn pop_after(&mut self, mark: usize) -> Option<Open> {
        (self.count > mark).then(|| {
            self.count -= 1;
            self.latest.pop().unwrap_or(Open::Blocked)
        })
    }

    #[inline]
    pub(super) fn cut(&mut self, mark: usize) {
        self.latest.truncate(self.latest.len().saturating_sub(self.count - mark));
        self.count = mark;
    }

    /// The choices that are remembered, latest first.
    pub(super) fn latest(&self) -> impl Iterator<Item = Open> {
        self.latest.iter().rev().copied()
    }

    /// Whether no open choice could lead to another end.
    pub(super) fn is_settled(&self) -> bool {
        self.latest.len() == self.count && self.latest().all(|open| matches!(open, Open::Merged))
    }
}
