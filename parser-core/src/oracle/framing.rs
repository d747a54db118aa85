//! A guess inside a count, or inside a confined part.

use super::state::Oracle;
use super::trail::Open;
use crate::graph::{Shortfall, Tape};

/// The items of a count, under way.
#[derive(Clone, Copy)]
pub(crate) struct Tally {
    start: usize,
    /// Where the last item that was found starts.
    pub(crate) last_item: usize,
    /// These stay as they are for as long as no other parse is in sight.
    mark_and_waste: (usize, usize),
}

/// What a confined part hides.
pub(crate) struct Outside<'x> {
    tape: Tape<'x>,
    hungry: bool,
    mark: usize,
}

impl<'x> Oracle<'x> {
    #[inline(always)]
    pub(crate) fn start_count(&self) -> Tally {
        Tally {
            start: self.at,
            last_item: self.at,
            mark_and_waste: (self.trail.mark(), self.wasted),
        }
    }

    /// Fails the `count` at `slot`, after `done` items.
    #[cold]
    pub(crate) fn fail_count(
        &mut self,
        tally: Tally,
        slot: usize,
        [count, done]: [usize; 2],
    ) -> Option<()> {
        let is_sure = (self.trail.mark(), self.wasted) == tally.mark_and_waste;
        if is_sure && done > 1 && !self.stopped && !self.tape.more {
            let of = (tally.start, self.site(slot)?.callee, count, self.tape.len);
            let shortfalls = &mut self.scratch().shortfalls;
            // Only the counts around the latest failure are kept, innermost first.
            if shortfalls.last().is_some_and(|inner| inner.of.0 <= tally.start) {
                shortfalls.clear();
            }
            // The last item that was found may add to what an error expects.
            shortfalls.push(Shortfall { of, at: tally.last_item, done: done - 1 });
        }
        None
    }

    pub(crate) fn take_shortfalls(&mut self) -> Vec<Shortfall> {
        self.scratch.as_mut().map(|it| std::mem::take(&mut it.shortfalls)).unwrap_or_default()
    }

    /// Fails for want of input.
    #[inline]
    pub(crate) fn run_out<T>(&mut self) -> Option<T> {
        self.hungry = true;
        None
    }

    #[inline(always)]
    pub(crate) fn start_confinement(&self) -> Outside<'x> {
        Outside { tape: self.tape, hungry: self.hungry, mark: self.trail.mark() }
    }

    /// The choices of a part mean nothing outside it, so none stays open. If it `succeeded`, all its
    /// other parses end here too.
    #[inline(always)]
    pub(crate) fn end_confinement(&mut self, outside: Outside<'x>, succeeded: bool) {
        if self.trail.mark() > outside.mark {
            if succeeded {
                self.trail.cut(outside.mark);
                self.trail.push(Open::Merged);
            } else if !self.stopped {
                self.close(outside.mark, self.finish());
            }
        }
        (self.tape, self.hungry) = (outside.tape, outside.hungry);
    }
}
