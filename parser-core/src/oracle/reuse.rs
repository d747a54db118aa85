//! Lets a branch take over the call that the branch before it began with.
//!
//! In `sum ".." rest / sum` the first branch mostly fails just after `sum`. That call is then *spare*. By
//! the time another branch runs, the choices that it left open have been ruled out whatever its caller.
//! So the same rule at the same offset would come to the same end and the same value.

use super::state::{Guide, Oracle};
use super::trail::Open;
use crate::graph::{Entry, FAIL, Site, StateId};

/// A part of the input that a guess has read.
#[derive(Clone, Copy, Debug)]
pub struct Passage {
    start: usize,
    end: usize,
    token_end: usize,
    /// The trail's marks before and after it.
    marks: [usize; 2],
    /// The call of its last loop, if that has looked at what follows the call.
    particular_call: StateId,
}

#[derive(Clone, Copy)]
pub(super) struct Spare {
    passage: Passage,
    depth: usize,
    deepest: usize,
    wants_values: bool,
}

impl Spare {
    pub(super) const NONE: Self = Spare {
        passage: Passage {
            start: usize::MAX,
            end: 0,
            token_end: 0,
            marks: [0; 2],
            particular_call: FAIL,
        },
        depth: 0,
        deepest: 0,
        wants_values: false,
    };

    #[inline]
    pub(super) fn discard(&mut self) {
        self.passage.start = usize::MAX;
    }
}

impl Oracle<'_> {
    #[inline(always)]
    pub(crate) fn start_passage(&self) -> (usize, usize) {
        (self.at, self.trail.mark())
    }

    #[inline(always)]
    pub(crate) fn end_passage(&self, (start, mark): (usize, usize)) -> Passage {
        Passage {
            start,
            end: self.at,
            token_end: self.token_end(),
            marks: [mark, self.trail.mark()],
            particular_call: self.particular_call,
        }
    }

    /// Makes the call at `site` spare, if its parse did not depend on that site.
    #[inline]
    pub(crate) fn keep_spare(&mut self, passage: &Passage, site: &Site) -> bool {
        let is_general = match site.entry {
            Entry::Plain | Entry::Recursive => !site.leads_to_head,
            Entry::Loop(_) => passage.particular_call != site.state,
            Entry::Head | Entry::Refused => false,
        };
        let is_kept = is_general && passage.end > passage.start && self.guesses_freely();
        if is_kept {
            let Oracle { depth, deepest, wants_values, .. } = *self;
            self.spare = Spare { passage: *passage, depth, deepest, wants_values };
        }
        is_kept
    }

    #[inline(always)]
    pub(crate) fn has_spare(&self) -> bool {
        self.at == self.spare.passage.start
    }

    /// Steps over the spare call, which must be of the rule that `site` calls.
    #[inline]
    pub(crate) fn take_spare(&mut self, site: &Site) -> bool {
        let Spare { passage, depth, deepest, wants_values } = self.spare;
        let fits =
            (depth, wants_values) == (self.depth, self.wants_values) && site.entry != Entry::Head;
        if !fits || !self.guesses_freely() {
            return false;
        }
        self.spare.discard();
        self.go_back(passage.end, passage.token_end);
        self.deepest = self.deepest.max(deepest);
        self.particular_call = FAIL;
        if passage.marks[1] > passage.marks[0] {
            self.trail.push(Open::Merged);
        }
        // It was not read in vain after all.
        let length = passage.end - passage.start;
        self.wasted -= length.min(self.wasted.saturating_sub(1));
        self.scratch.iter_mut().for_each(|it| it.retries.refund(passage.start, length));
        true
    }

    #[inline(always)]
    fn guesses_freely(&self) -> bool {
        self.source == Guide::Guess && !self.record.is_on && !self.tape.is_confined
    }
}
