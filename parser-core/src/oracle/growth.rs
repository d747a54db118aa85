//! Decides the rounds of a left-recursive rule that runs as a loop.
//!
//! The first parse is ordered by the outermost decision, which a loop takes last. So the loop may
//! leave nothing to chance: each round must be the only way on, apart from other parses of the same
//! stretch, which come later in any case.

use super::probe::{Bounds, Fate, PATIENCE};
use super::state::Oracle;
use super::trail::Open;
use crate::graph::{CONTESTED, Loop, NO_BRANCH};

/// A loop under way.
pub(crate) struct Growth {
    number: usize,
    start: usize,
    mark: usize,
    /// The greatest depth before the loop, which measures its own value meanwhile.
    deepest_before: usize,
}

impl Oracle<'_> {
    /// Starts a loop: the next run of the rule's body takes a base.
    #[inline]
    pub(crate) fn start_growth(&mut self, number: u32) -> Option<Growth> {
        let number = number as usize;
        let entry = match self.context.tables.loop_rows.get(number) {
            Some((bases, _)) => bases[self.column()],
            None => self.context.plan.loops[number].first_base | CONTESTED,
        };
        self.forced = Some(entry).filter(|&entry| entry != NO_BRANCH);
        self.forced?;
        let deepest_before = std::mem::replace(&mut self.deepest, self.depth);
        Some(Growth { number, start: self.at, mark: self.trail.mark(), deepest_before })
    }

    /// After a run of the body: whether to run it again, for a tail.
    #[inline]
    pub(crate) fn grows(&mut self, growth: &Growth) -> Option<bool> {
        if self.trail.mark() > growth.mark && self.close(growth.mark, None)? {
            self.trail.push(Open::Merged);
        }
        let found = &self.context.plan.loops[growth.number];
        let entry = match self.context.tables.loop_rows.get(growth.number) {
            Some((_, tails)) => tails[self.column()],
            None => CONTESTED,
        };
        let tail = if entry < CONTESTED { entry as usize } else { self.only_way_on(found)? };
        let Some(&(branch, _)) = found.tails.get(tail) else {
            return Some(false);
        };
        self.reach(self.deepest + 1)?;
        (self.forced, self.grown_to, self.at) = (Some(branch), self.at, growth.start);
        Some(true)
    }

    #[inline]
    pub(crate) fn end_growth(&mut self, growth: &Growth) {
        self.deepest = self.deepest.max(growth.deepest_before);
    }

    /// Steps over the value that the loop has so far.
    #[inline]
    pub(crate) fn skip_head(&mut self) {
        self.at = self.grown_to;
    }

    /// The one tail that may lead to a parse, or the number of tails if only stopping may. A tail
    /// uses up the value so far, so it cannot be tried and abandoned.
    #[inline(never)]
    fn only_way_on(&mut self, found: &Loop) -> Option<usize> {
        let stops = &self.context.plan.returns[found.rule as usize];
        let mut steps = 4;
        while steps <= PATIENCE && !self.stopped {
            let bounds = Bounds { steps, merge: None, longest: None };
            let ways =
                found.tails.iter().map(|(_, tail)| std::slice::from_ref(tail)).chain([&stops[..]]);
            let mut alive =
                ways.enumerate().filter(|(_, way)| self.probe(way, self.at, bounds) != Fate::Dead);
            let (only, _) = alive.next()?;
            if alive.next().is_none() {
                return Some(only);
            }
            steps *= 4;
        }
        self.give_up()
    }
}
