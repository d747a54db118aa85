//! What the heap does now and then: it forgets what is dead, and sees to the limits.

use rustc_hash::FxHashMap;

use super::frontier::Frontier;
use super::machine::{Heap, Purpose, Stop};
use super::run::{FEW_PAIRS, Frame, Run};
use crate::engine::automaton::{Automaton, NO_THREADS};
use crate::engine::forest::{Allowance, EndId, Walker};
use crate::engine::layers::bytes_of;
use crate::engine::search::Job;
use crate::error::{Cause, Error};
use crate::graph::Graph;

/// What the automaton may fill without being charged. It starts over when it is past that.
pub(super) const CACHE_BYTES: usize = 32 << 20;

/// The bytes that any run may have, so that one without frames needs no memory at all.
const FREE_BYTES: usize = 1 << 10;

/// Answers are forgotten when they fill this much more than the last time.
const FEW_ANSWER_BYTES: usize = 1 << 18;

const STEPS_BETWEEN: u64 = 512;

impl Run {
    /// Drops all of the chart but the frames that are alive and their callers.
    pub(super) fn forget(&mut self, automaton: &Automaton) {
        const DEAD: u32 = u32::MAX;
        self.roll_back();
        let calls = |closure: u32| automaton.closures[closure as usize].callers != NO_THREADS;
        let mut renamed = vec![DEAD; self.frames.len()];
        renamed[0] = 0;
        self.change_arrivals(|arrival| renamed[arrival.frame as usize] = 0);
        for (id, frame) in self.frames.iter().enumerate().rev() {
            if renamed[id] != DEAD {
                let callers = self.pairs[frame.callers()].iter().filter(|it| calls(it.closure));
                callers.for_each(|caller| renamed[caller.frame as usize] = 0);
            }
        }
        let (mut frames, mut pairs) = (0, 0);
        for id in 0..renamed.len() {
            if renamed[id] == DEAD {
                continue;
            }
            let (frame, first) = (self.frames[id], pairs);
            for index in frame.callers() {
                if calls(self.pairs[index].closure) {
                    self.pairs[pairs] = self.pairs[index];
                    self.pairs[pairs].frame = renamed[self.pairs[pairs].frame as usize];
                    pairs += 1;
                }
            }
            self.frames[frames] = Frame { callers: [first as u32, pairs as u32], ..frame };
            (renamed[id], frames) = (frames as u32, frames + 1);
        }
        self.change_arrivals(|arrival| arrival.frame = renamed[arrival.frame as usize]);
        self.frames.truncate(frames);
        self.pairs.truncate(pairs);
        self.gathered.clear();
        self.waiting_for = FxHashMap::default();
        (self.has_forgotten, self.latest_home, self.crowded) =
            (true, u32::MAX, FEW_PAIRS + 2 * pairs);
        self.commit();
    }
}

impl Heap {
    /// The current run must be between steps.
    #[inline(never)]
    pub(super) fn upkeep(&mut self, job: &mut Job<'_>) -> Result<(), Stop> {
        if self.spent.steps >= self.patience {
            return Err(Stop::Enough);
        }
        if self.cache_bytes() > self.cache_limit {
            if self.nesting > 0 {
                return Err(Stop::Unwind);
            }
            self.empty_cache();
        }
        self.upkeep_due = self.spent.steps + STEPS_BETWEEN;
        self.next_upkeep = self.patience.min(self.upkeep_due);
        let is_full = self.bytes() > job.limits.memory + FREE_BYTES;
        if self.run.may_forget() {
            if is_full || self.run.pairs.len() > self.run.crowded {
                self.run.forget(&self.automaton);
                if self.waiting.is_empty() {
                    self.frontier.bookmarks.offer(&self.run);
                }
            }
            if self.waiting.is_empty() && (is_full || self.answer_bytes() > self.answers_crowded) {
                self.forget_answers(job);
            }
        }
        // Forgetting again and again for the last few bytes would be quadratic.
        Ok(self.check_memory(job, if is_full { self.bytes() / 8 } else { 0 })?)
    }

    /// Forgets what the main run has passed.
    pub(super) fn forget_answers(&mut self, job: &mut Job<'_>) {
        let at = self.run.at;
        if !self.answers.forget_before(at) {
            (self.walker, _) = (Walker::default(), self.forest.clear());
        }
        let frontier = &self.frontier;
        let is_passed = frontier.at < at && frontier.sequels.iter().all(|it| it.0 < at);
        if is_passed && frontier.horizon == usize::MAX && frontier.cut_tokens.is_empty() {
            self.leave_frontier();
            if self.forest.link_count() == 1 && !self.has_trials {
                self.grown = self.grown.continuation();
                job.host.forget_grown();
            }
        }
        self.answers_crowded = FEW_ANSWER_BYTES + 2 * self.answer_bytes();
    }

    /// Makes the automaton start over, unless some run needs its chart.
    fn empty_cache(&mut self) {
        let waiting = self.waiting.iter_mut().map(|it| &mut it.0).chain([&mut self.run]);
        let mut runs: Vec<&mut Box<Run>> = waiting.collect();
        if runs.iter().all(|run| run.may_forget() || run.judging.is_judged()) {
            runs.extend(&mut self.frontier.runs);
            let automaton = &mut self.automaton;
            // For a moment, each pair has its callers in place of its closure.
            for run in &mut runs {
                run.forget(automaton);
                for pair in &mut run.pairs {
                    pair.closure = automaton.closures[pair.closure as usize].callers;
                }
            }
            automaton.start_over(|mover| {
                for run in &mut runs {
                    run.change_kernels(|kernel| mover.kernel(kernel));
                    run.pairs.iter_mut().for_each(|it| it.closure = mover.waiting(it.closure));
                }
            });
            let mut closures = FxHashMap::default();
            for pair in runs.iter_mut().flat_map(|run| &mut run.pairs) {
                let new = || automaton.closure_of_callers(pair.closure);
                pair.closure = *closures.entry(pair.closure).or_insert_with(new);
            }
            (self.reader, self.frontier.bookmarks) = Default::default();
        }
        self.cache_limit = CACHE_BYTES.max(self.cache_bytes() / 4 * 5);
    }

    /// Makes it ready for another main run on the same input.
    pub(super) fn forget_input(&mut self) {
        self.drop_questions();
        self.leave_frontier();
        self.frontier =
            Frontier { runs: std::mem::take(&mut self.frontier.runs), ..Frontier::default() };
        self.answers.clear();
        self.forest.clear();
        self.listing = Default::default();
        (self.answers_crowded, self.upkeep_due) =
            (FEW_ANSWER_BYTES, self.spent.steps + STEPS_BETWEEN);
        self.next_upkeep = self.upkeep_due;
    }

    /// Makes it ready for another input, with no more than a bounded room. `false` if it is better
    /// dropped.
    pub(super) fn clean(&mut self) -> bool {
        const KEPT_ROOM: usize = 1 << 20;
        (self.spent, self.work, self.last_scan) = Default::default();
        (self.purpose, self.is_hungry) = (Purpose::Nothing, false);
        self.forget_input();
        if !self.grown.nodes.is_empty() {
            self.grown = self.grown.continuation();
        }
        if self.run.room() > KEPT_ROOM {
            *self.run = Run::default();
        }
        if self.walker.bytes() + 4 * self.script.capacity() > KEPT_ROOM {
            (self.walker, self.script) = Default::default();
        }
        self.waiting.shrink_to(64);
        self.frontier.runs.shrink_to(64);
        self.reader.clean(KEPT_ROOM);
        self.cache_bytes() <= CACHE_BYTES && has_numbers_left(&self.grown)
    }

    pub(super) fn cache_bytes(&self) -> usize {
        self.automaton.bytes() + self.reader.cache_bytes()
    }

    pub(super) fn answer_bytes(&self) -> usize {
        self.answers.bytes() + self.forest.bytes() + bytes_of(&self.grown) + self.frontier.bytes
    }

    /// All that is charged.
    fn bytes(&self) -> usize {
        // A cache that can start over is found to be full a little late.
        let cache = self.cache_bytes().saturating_sub(CACHE_BYTES + CACHE_BYTES / 8);
        let noted = size_of_val(&*self.frontier.cut_tokens) + size_of_val(&*self.frontier.sequels);
        self.run.bytes() + self.waiting_bytes + self.answer_bytes() + noted + cache
    }

    /// Fails if `more` bytes, beyond all that is charged, are past the limit.
    pub(super) fn check_memory(&mut self, job: &Job<'_>, more: usize) -> Result<(), Error> {
        let bytes = self.bytes() + more;
        self.spent.peak_bytes = self.spent.peak_bytes.max(bytes);
        if bytes > job.limits.memory + FREE_BYTES || !has_numbers_left(&self.grown) {
            return Err(Error::at(Cause::Memory(job.limits.memory), self.run.at));
        }
        Ok(())
    }

    /// The bytes that may still be filled.
    pub(super) fn room_left(&self, job: &Job<'_>) -> usize {
        (job.limits.memory + FREE_BYTES).saturating_sub(self.bytes())
    }

    /// Moves the walker to its next parse, within the limits.
    pub(super) fn walk(&mut self, job: &Job<'_>) -> Result<Option<EndId>, Error> {
        let work = job.limits.work_for(job.tape.len).saturating_sub(self.work);
        let end = self.walker.next(&self.forest, Allowance { bytes: self.room_left(job), work });
        if end.is_none() || self.walker.used.work > 0 {
            self.check_memory(job, self.walker.used.bytes)?;
            self.count_work(self.walker.used.work, job)?;
        }
        Ok(end)
    }

    /// Fails if every thread of the grammar is too deep. The builder has the exact limit.
    #[cold]
    pub(super) fn check_nesting(&self, job: &Job<'_>) -> Result<(), Error> {
        let run = &self.run;
        let depth = |&frame: &u32| run.frames[frame as usize].depth as usize;
        let threads = run.arrivals.iter().chain(run.heap.iter().map(|it| &it.0.1));
        let (mut frame, mut at) = (threads.map(|it| it.frame).min_by_key(depth), None);
        while let Some(id) = frame.filter(|id| depth(id) > job.limits.nesting) {
            let inner = &run.frames[id as usize];
            frame = run.pairs[inner.callers()].iter().map(|it| it.frame).min_by_key(depth);
            at = Some(inner.start as usize);
        }
        let is_whole = self.waiting.is_empty() && !run.question.quiet;
        at.filter(|_| is_whole)
            .map_or(Ok(()), |at| Err(Error::at(Cause::Nesting(job.limits.nesting), at)))
    }
}

/// A leaf has 29 bits for a state or a rule.
fn has_numbers_left(grown: &Graph) -> bool {
    grown.next_state() < 1 << 28
}
