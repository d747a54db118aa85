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
const REMEMBERED: usize = 1024;

#[derive(Default)]
pub(super) struct Trail {
    latest: Vec<Open>,
    forgotten: usize,
}

impl Trail {
    /// A mark: the number of choices that are open now.
    #[inline(always)]
    pub(super) fn mark(&self) -> usize {
        self.forgotten + self.latest.len()
    }

    #[inline]
    pub(super) fn push(&mut self, open: Open) {
        if self.latest.len() == REMEMBERED {
            self.latest.drain(..REMEMBERED / 2);
            self.forgotten += REMEMBERED / 2;
        }
        self.latest.push(open);
    }

    /// Removes the latest choice, if it came after `mark`.
    #[inline]
    pub(super) fn pop_after(&mut self, mark: usize) -> Option<Open> {
        (self.mark() > mark).then(|| self.latest.pop().unwrap_or(Open::Blocked))
    }

    #[inline]
    pub(super) fn cut(&mut self, mark: usize) {
        self.forgotten = self.forgotten.min(mark);
        self.latest.truncate(mark - self.forgotten);
    }
}
