//! `filter` and `bind` need the values of their subjects during recognition. Each parse of a subject
//! is built and judged, once no other can be found for the same end.

use rustc_hash::FxHashSet;

use super::frames::{FrameId, INLINE, Thread};
use super::machine::Heap;
use crate::engine::forest::{EndId, Via};
use crate::engine::host::{Host, Verdict};
use crate::engine::layers::JUDGING_WORK;
use crate::error::{Cause, Error};
use crate::graph::Tape;

impl Heap<'_> {
    /// Judges the innermost subjects. Their verdicts may add parses to those around them.
    pub(super) fn judge_subjects(
        &mut self,
        tape: &Tape<'_>,
        host: &mut dyn Host,
    ) -> Result<(), Error> {
        if let [(frame, end)] = self.run.subjects[..] {
            self.run.subjects.clear();
            return self.judge(frame, end, tape, host);
        }
        let frames = &self.frames;
        self.run.subjects.sort_by_key(|&(frame, _)| frames[frame].start);
        let start = self.run.subjects.last().map(|&(frame, _)| frames[frame].start);
        let earlier =
            self.run.subjects.partition_point(|&(frame, _)| Some(frames[frame].start) < start);
        let latest = self.run.subjects.split_off(earlier);
        let around = self.frames_around(&latest);
        let (mut outer, mut inner): (Vec<_>, Vec<_>) =
            latest.into_iter().partition(|(frame, _)| around.contains(frame));
        if inner.is_empty() {
            // Only a grammar from `bind` can get this far with a subject that contains itself.
            let rule = outer.pop().map_or(0, |(frame, _)| self.frames[frame].rule);
            let fault = "is left-recursive through a `filter` or a `bind`";
            return Err(self.graph.left_recursion(rule, fault, self.run.at));
        }
        self.run.subjects.append(&mut outer);
        inner.drain(..).try_for_each(|(frame, end)| self.judge(frame, end, tape, host))
    }

    /// The frames with the same start that one of these subjects could bring to an end here.
    fn frames_around(&self, subjects: &[(FrameId, EndId)]) -> FxHashSet<FrameId> {
        let mut around = FxHashSet::default();
        if subjects.len() == 1 {
            return around;
        }
        let mut stack: Vec<FrameId> = subjects.iter().map(|&(frame, _)| frame).collect();
        while let Some(frame) = stack.pop() {
            for caller in self.frames.callers(frame) {
                let is_counter = caller.state == 0 && self.frames[frame].is_inline();
                if self.frames[caller.frame].start == self.frames[frame].start
                    && (is_counter || self.plan.may_return(caller.state))
                    && around.insert(caller.frame)
                {
                    stack.push(caller.frame);
                }
            }
        }
        around
    }

    fn judge(
        &mut self,
        frame: FrameId,
        end: EndId,
        tape: &Tape<'_>,
        host: &mut dyn Host,
    ) -> Result<(), Error> {
        if let Some(single) = self.forest.only_single(end) {
            return self.judge_parse(frame, single, tape, host);
        }
        self.walker.start_shallow(&self.forest, &[end]);
        while self.walker.next(&self.forest).is_some() {
            let single = self.forest.single(end, self.walker.shallow_steps());
            self.judge_parse(frame, single, tape, host)?;
        }
        Ok(())
    }

    fn judge_parse(
        &mut self,
        frame: FrameId,
        single: EndId,
        tape: &Tape<'_>,
        host: &mut dyn Host,
    ) -> Result<(), Error> {
        let frame = self.frames[frame];
        let (start, at) = (frame.start as usize, self.run.at);
        let Some(subject) = self.graph.rule(frame.rule).kind.subject() else { return Ok(()) };
        self.forest.script_of_single(single, &mut self.script);
        self.work += JUDGING_WORK + (self.script.len() + at - start) as u64;
        let limit = self.limits.work_for(tape.len);
        if self.work > limit {
            return Err(Error::at(Cause::Work(limit), start));
        }
        let is_noted = !self.run.quiet && at >= self.frontier.at;
        match host.judge(subject, start, &self.script, &mut self.graph.grown)? {
            Verdict::Pass => {
                if start < at {
                    self.note(frame.caller, at);
                }
                self.arrive(frame.caller, Via::call(single));
            }
            Verdict::Continue(rule) => {
                let node = self.forest.node(frame.caller.node, Via::call(single), at);
                let frame = self.push_frame(rule, false, frame.caller, at, INLINE)?;
                let thread = Thread { state: self.graph.rule(rule).entry, frame, node };
                self.note(thread, at);
                self.arrive(thread, Via::NOTHING);
            }
            Verdict::Reject if is_noted && start < at => self.frontier.rejected = Some(start..at),
            Verdict::NoValue(error) if is_noted => self.frontier.no_value = Some((at, error)),
            Verdict::Reject | Verdict::NoValue(_) => {}
        }
        self.steps += 1;
        self.check_memory_at_times()
    }
}
