//! Decides the rounds of a left-recursive rule that runs as a loop.
//!
//! The first parse is ordered by the outermost decision, which a loop takes last. So the loop may
//! leave nothing to chance: each round must be the only way on, apart from other parses of the same
//! stretch, which come later in any case. Only stopping need not be ruled out, where more rounds
//! are sure to come first.

use super::detours::PATIENCE;
use super::state::{Guide, Oracle};
use super::trail::Open;
use crate::engine::{Job, Loan, Prospect};
use crate::graph::{CONTESTED, FAIL, Loop, NO_BRANCH, StateId};

/// A loop under way.
pub(crate) struct Growth {
    number: usize,
    call: StateId,
    /// Whether it has taken a tail where it might have stopped, and whether it ends a `longest`, for
    /// which stopping counts only if the tail fails.
    has_passed_a_stop: bool,
    is_longest: bool,
    /// Whether it has looked at what follows its call.
    is_particular: bool,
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
    pub(crate) fn start_growth(&mut self, number: u32, call: StateId) -> Growth {
        let deepest_before = std::mem::replace(&mut self.deepest, self.depth);
        self.trail.closers += 1;
        Growth {
            number: number as usize,
            call,
            has_passed_a_stop: false,
            is_longest: false,
            is_particular: false,
            start: self.at,
            mark: self.trail.mark(),
            deepest_before,
            place: self.record.start_loop(),
        }
    }

    /// After a run of the body: whether to run it again, for a tail.
    #[inline]
    pub(crate) fn grows(&mut self, growth: &mut Growth) -> Option<bool> {
        self.close_success(growth.mark, self.finish())?;
        let found = &self.context.plan.loops[growth.number];
        let tail = match self.context.tables.tail_rows[growth.number][self.column()] {
            NO_BRANCH => return None,
            CONTESTED.. => self.only_way_on(found, growth)?,
            tail => tail as usize,
        };
        let Some(tail) = found.tails.get(tail) else {
            return Some(false);
        };
        self.reach(self.deepest + tail.depth)?;
        (self.grown_to, self.at) = (self.at, growth.start);
        self.record.start_round(growth.place);
        self.read_from(Guide::PathToHead, &tail.path);
        Some(true)
    }

    #[inline(always)]
    pub(crate) fn end_growth(&mut self, growth: &Growth, succeeded: bool) {
        self.trail.closers -= 1;
        self.particular_call = if growth.is_particular { growth.call } else { FAIL };
        if growth.has_passed_a_stop && !(succeeded && growth.is_longest) {
            self.trail.push(Open::Blocked);
        }
        self.deepest = self.deepest.max(growth.deepest_before);
    }

    /// Steps over the value that the loop has so far, if this is the head of its round.
    #[inline]
    pub(crate) fn skip_head(&mut self) -> Option<()> {
        (self.source == Guide::PathToHead).then(|| {
            self.at = self.grown_to;
            self.record.reach_head();
            self.read_from(Guide::Guess, &[]);
        })
    }

    /// The one tail that may lead to a parse, or the number of tails if only stopping may. A tail
    /// uses up the value so far, so it cannot be tried and abandoned.
    #[inline(never)]
    fn only_way_on(&mut self, found: &Loop, growth: &mut Growth) -> Option<usize> {
        let (graph, tables) = (&self.context.plan.graph, self.context.tables);
        let (at, column, stop) = (self.at, self.column(), found.tails.len());
        let after = graph.after_call(growth.call);
        growth.is_particular = true;
        let state = |way: usize| found.tails.get(way).map_or(after, |tail| tail.next);
        let mut viable = (0..=stop).filter(|&way| tables.is_viable(state(way), column));
        let first = viable.next()?;
        let Some(second) = viable.next() else { return Some(first) };
        let (third, finish, suspect) = (viable.next(), self.finish(), self.scratch().dead_way);
        if third.is_none()
            && (suspect == state(first) || suspect == state(second))
            && self.probe(|heap, job| heap.probe_onwards(suspect, at, (finish, 0), job))
                == Prospect::Dead
        {
            return Some(if suspect == state(first) { second } else { first });
        }
        let mut ways = std::mem::take(&mut self.scratch().ways);
        ways.splice(.., [first, second].into_iter().chain(third).chain(viable));
        let (is_longest, mut only) = (graph.ends_longest(after), None);
        for steps in [0, PATIENCE / 8, PATIENCE] {
            let mut alive = ways.len();
            ways.retain(|&way| {
                let probe = |heap: &mut Loan, job: &mut Job<'_>| {
                    heap.probe_onwards(state(way), at, (finish, steps), job)
                };
                let is_dead = alive > 1 && self.probe(probe) == Prospect::Dead;
                if is_dead {
                    (alive, self.scratch().dead_way) = (alive - 1, state(way));
                }
                !is_dead
            });
            only = match ways[..] {
                [only] => Some(only),
                [tail, last] if last == stop && (is_longest || found.is_greedy()) => {
                    (growth.has_passed_a_stop, growth.is_longest) = (true, is_longest);
                    Some(tail)
                }
                _ => continue,
            };
            break;
        }
        self.scratch().ways = ways;
        only.or_else(|| self.doubt(found.rule))
    }
}
