//! Decides the rounds of a left-recursive rule that runs as a loop.
//!
//! The first parse is ordered by the outermost decision, which a loop takes last. So the loop may
//! leave nothing to chance: each round must be the only way on, apart from other parses of the same
//! stretch, which come later in any case.

use super::detours::PATIENCE;
use super::state::{Oracle, Source};
use crate::engine::Prospect;
use crate::graph::{CONTESTED, Loop, NO_BRANCH};

/// A loop under way.
pub(crate) struct Growth {
    number: usize,
    start: usize,
    mark: usize,
    /// The greatest depth before the loop, which measures its own value meanwhile.
    deepest_before: usize,
    /// Its place in the record.
    place: u32,
}

impl Oracle<'_> {
    /// Starts a loop. The next run of the rule's body finds a base, since its heads fail.
    #[inline(always)]
    pub(crate) fn start_growth(&mut self, number: u32) -> Growth {
        let deepest_before = std::mem::replace(&mut self.deepest, self.depth);
        self.trail.closers += 1;
        Growth {
            number: number as usize,
            start: self.at,
            mark: self.trail.mark(),
            deepest_before,
            place: self.record.start_loop(),
        }
    }

    /// After a run of the body: whether to run it again, for a tail.
    #[inline]
    pub(crate) fn grows(&mut self, growth: &Growth) -> Option<bool> {
        self.close_success(growth.mark, self.finish())?;
        let found = &self.context.plan.loops[growth.number];
        let tail = match self.context.tables.tail_rows[growth.number][self.column()] {
            NO_BRANCH => return None,
            CONTESTED.. => self.only_way_on(found)?,
            tail => tail as usize,
        };
        let Some(tail) = found.tails.get(tail) else {
            return Some(false);
        };
        self.reach(self.deepest + tail.depth)?;
        (self.grown_to, self.at) = (self.at, growth.start);
        self.record.start_round(growth.place);
        self.read_from(Source::PathToHead, &tail.path);
        Some(true)
    }

    #[inline(always)]
    pub(crate) fn end_growth(&mut self, growth: &Growth) {
        self.trail.closers -= 1;
        self.deepest = self.deepest.max(growth.deepest_before);
    }

    /// Steps over the value that the loop has so far, if this is the head of its round.
    #[inline]
    pub(crate) fn skip_head(&mut self) -> Option<()> {
        (self.source == Source::PathToHead).then(|| {
            self.at = self.grown_to;
            self.record.reach_head();
            self.read_from(Source::Guess, &[]);
        })
    }

    /// The one tail that may lead to a parse, or the number of tails if only stopping may. A tail
    /// uses up the value so far, so it cannot be tried and abandoned.
    #[inline(never)]
    fn only_way_on(&mut self, found: &Loop) -> Option<usize> {
        let (at, column, tables, finish) =
            (self.at, self.column(), self.context.tables, self.finish());
        let states = |way: usize| match found.tails.get(way) {
            Some(tail) => std::slice::from_ref(&tail.next),
            None => &found.stops[..],
        };
        let mut ways = std::mem::take(&mut self.scratch().ways);
        ways.clear();
        let is_viable = |&way: &usize| states(way).iter().any(|&it| tables.is_viable(it, column));
        ways.extend((0..=found.tails.len()).filter(is_viable));
        let mut steps = 3;
        while ways.len() > 1 && steps <= PATIENCE && !self.stopped {
            let mut alive = ways.len();
            ways.retain(|&way| {
                let is_dead = alive > 1
                    && self.probe(|heap, job| {
                        heap.probe_onwards(states(way), at, (finish, steps), job)
                    }) == Prospect::Dead;
                alive -= usize::from(is_dead);
                !is_dead
            });
            steps *= 6;
        }
        let only = if let [only] = ways[..] { Some(only) } else { self.doubt(found.rule) };
        self.scratch().ways = ways;
        only
    }
}
