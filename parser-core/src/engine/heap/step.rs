//! One step of one thread among others.

use std::collections::hash_map::Entry;

use super::frames::{Frame, FrameId, INLINE, Thread};
use super::machine::{Heap, Starved};
use super::queue::Queue;
use super::run::Shared;
use crate::engine::forest::{End, EndKind, NONE, START, Via};
use crate::engine::host::Host;
use crate::error::{Cause, Error};
use crate::graph::{
    CONTESTED, CallKind, ForkKind, Goal, NO_BRANCH, ROOT, RuleId, RuleKind, State, StateId, Tape,
};

impl Heap<'_> {
    #[inline(always)]
    pub(super) fn step(
        &mut self,
        thread: Thread,
        tape: &Tape<'_>,
        host: &dyn Host,
    ) -> Result<Option<Starved>, Error> {
        match self.graph.node(thread.state).state {
            State::Fail => {}
            State::Token { .. } => return Ok(self.token(thread, tape, host)),
            State::Fork(_) => return self.fork(thread, tape),
            State::Call { rule, kind: CallKind::Jump, .. } => {
                self.arrive(Thread { state: self.graph.rule(rule).entry, ..thread }, Via::NOTHING);
            }
            State::Call { rule, next, .. } => self.call(rule, next, thread)?,
            State::Return => self.finish(thread, tape),
            State::Enter { next } => self.count(next, thread.frame, 0, thread),
            State::Again(again) => {
                let (parent, done) = self.frames.counter(thread.frame);
                let (state, rounds) = again.after(done);
                self.count(state, parent, rounds, thread);
            }
            State::Leave { next } => {
                let (frame, _) = self.frames.counter(thread.frame);
                self.arrive(Thread { state: next, frame, ..thread }, Via::NOTHING);
            }
        }
        Ok(None)
    }

    fn fork(&mut self, thread: Thread, tape: &Tape<'_>) -> Result<Option<Starved>, Error> {
        let State::Fork(fork) = &self.graph.node(thread.state).state else {
            return Ok(None);
        };
        let entry = if tape.more && self.run.at == tape.len {
            // Whether the decision is recorded depends on the next byte.
            let Some(entry) = self.tables.uniform_entry(fork.slot as usize) else {
                return Ok(Some(Starved));
            };
            entry
        } else {
            self.tables.entry(fork.slot as usize, tape.column(self.run.at))
        };
        if entry < CONTESTED {
            self.arrive(Thread { state: fork.branches[entry as usize], ..thread }, Via::NOTHING);
        } else if entry == NO_BRANCH {
        } else if fork.kind == ForkKind::Committed {
            self.commit(fork.branches[0], fork.branches[1], thread)?;
        } else {
            for branch in (entry & !CONTESTED..fork.branches.len() as u32).rev() {
                // Arriving needs all of `self`, so the fork is looked up again.
                let State::Fork(fork) = &self.graph.node(thread.state).state else {
                    break;
                };
                let state = fork.branches[branch as usize];
                if self.is_viable(state, tape) {
                    self.arrive(Thread { state, ..thread }, Via::branch(branch));
                }
            }
        }
        Ok(None)
    }

    fn count(&mut self, state: StateId, parent: FrameId, rounds: u32, thread: Thread) {
        let counter = self.run.entry(Shared::Counter(parent, rounds));
        let frame = *counter.or_insert_with(|| self.frames.push_counter(parent, rounds));
        self.arrive(Thread { state, frame, ..thread }, Via::NOTHING);
    }

    fn call(&mut self, rule: RuleId, next: StateId, thread: Thread) -> Result<(), Error> {
        let (kind, entry) = (self.graph.rule(rule).kind, self.graph.rule(rule).entry);
        let caller = Thread { state: next, ..thread };
        if let RuleKind::First | RuleKind::Peek | RuleKind::Not = kind {
            return self.consult(rule, next, thread);
        }
        // A subject's frame is not shared, so that each value has one place to go.
        if kind.subject().is_none() {
            match self.run.entry(Shared::Call(rule)) {
                Entry::Vacant(new) => _ = new.insert(self.frames.all.len() as FrameId),
                Entry::Occupied(known) => {
                    let frame = *known.get();
                    self.frames.add_waiter(frame, caller);
                    // The frame is of this offset, so an end can only be an empty success.
                    if self.frames[frame].end != NONE {
                        self.arrive(caller, Via::call(self.frames[frame].end));
                    }
                    return Ok(());
                }
            }
        }
        let frame = self.push_frame(rule, kind.is_recursive(), caller, self.run.at, NONE)?;
        self.arrive(Thread { state: entry, frame, node: START }, Via::NOTHING);
        Ok(())
    }

    #[inline(always)]
    pub(super) fn push_frame(
        &mut self,
        rule: RuleId,
        recursive: bool,
        caller: Thread,
        at: usize,
        end: u32,
    ) -> Result<FrameId, Error> {
        let depth = self.frames[caller.frame].depth + u32::from(recursive);
        if depth as usize > self.limits.nesting {
            self.check_nesting(depth as usize, caller.frame, at)?;
        }
        Ok(self.frames.push(Frame { rule, start: at as u32, depth, caller, waiters: NONE, end }))
    }

    /// Recognition allows for calls that come to nothing. The builder has the exact limit.
    #[cold]
    fn check_nesting(&self, depth: usize, mut frame: FrameId, mut at: usize) -> Result<(), Error> {
        if depth - self.limits.nesting <= self.plan.nesting_slack {
            return Ok(());
        }
        while self.frames[frame].depth as usize > self.limits.nesting {
            (at, frame) = (self.frames[frame].start as usize, self.frames[frame].caller.frame);
        }
        Err(Error::at(Cause::Nesting(self.limits.nesting), at))
    }

    /// Returns. Gathering makes this happen once for a frame and an offset.
    fn finish(&mut self, thread: Thread, tape: &Tape<'_>) {
        let (frame, at) = (self.frames[thread.frame], self.run.at);
        let rule = self.graph.rule(frame.rule);
        let is_short = frame.rule == ROOT && self.goal == Goal::Whole && at < tape.len;
        if is_short || matches!(rule.kind, RuleKind::NonEmpty { .. }) && frame.start as usize == at
        {
            return;
        } else if frame.end == INLINE {
            return self.arrive(Thread { node: thread.node, ..frame.caller }, Via::NOTHING);
        }
        let (rule_kind, kind) =
            (rule.kind, if rule.cyclic { EndKind::Cyclic } else { EndKind::Shared });
        let end =
            End { node: thread.node, rule: frame.rule, start: frame.start, end: at as u32, kind };
        let end = self.forest.add_end(end);
        self.frames.all[thread.frame as usize].end = end;
        if frame.is_root() {
            self.run.ends.push(end);
            if rule_kind == RuleKind::Not {
                // One success answers the question.
                self.run.ready.clear();
                self.run.subjects.clear();
                self.run.heap = Queue::default();
            }
        } else if rule_kind.subject().is_some() {
            self.run.subjects.push((thread.frame, end));
        } else {
            let (mut caller, mut next) = (frame.caller, frame.waiters);
            loop {
                if self.is_viable(caller.state, tape) {
                    self.arrive(caller, Via::call(end));
                }
                let Some(waiter) = self.frames.waiters.get(next as usize) else {
                    break;
                };
                (caller, next) = (waiter.thread, waiter.next);
            }
        }
    }
}
