//! The list of successes: depth-first backtracking, with no lookahead and no sharing.

use super::host::Verdict;
use super::layers::{JUDGING_WORK, bytes_of};
use super::search::{Explanation, Found, Job, Search, Spent};
use crate::count::Count;
use crate::error::{Cause, Error};
use crate::graph::{
    FAIL, ForkKind, Goal, Graph, Plan, ROOT, RuleId, RuleKind, Sequel, State, StateId,
};

#[derive(Clone, Copy)]
struct Thread {
    state: StateId,
    frame: usize,
    at: usize,
    /// The start of its first call that was past the limit on nesting.
    too_deep: Option<usize>,
}

/// A place to come back to, and how long the stacks were there.
struct Retry {
    thread: Thread,
    /// The branch to take, if the thread stands at a fork.
    branch: u32,
    /// If it stands at the call of a `longest`: where the longest parse so far ends.
    longest: Option<usize>,
    script_len: usize,
    frame_count: usize,
}

#[derive(Clone, Copy, Default)]
struct Activation {
    rule: RuleId,
    next: StateId,
    parent: usize,
    start: usize,
    /// Recursive rules up to this one.
    depth: usize,
    /// The rounds done, in the frame of a counted loop.
    rounds: u32,
    /// Where a `longest` must end, once that is known.
    end: Option<usize>,
    /// The end of the confined part that it is in.
    limit: Option<usize>,
    /// What its return leads to before its caller goes on.
    then: Option<Then>,
    script_len: usize,
    retry_count: usize,
}

#[derive(Clone, Copy)]
enum Then {
    /// So many more calls of the same rule.
    Again(usize),
    /// This rule from the same start, confined to where that one ends.
    Within(RuleId),
}

pub(crate) struct Backtracker {
    grown: Graph,
    retries: Vec<Retry>,
    /// Frames outlive their calls, since a retry may lead back into them.
    frames: Vec<Activation>,
    script: Vec<u32>,
    too_deep: Option<usize>,
    /// The length of the parse that `recognise` left in the script.
    recognised: Option<usize>,
    spent: Spent,
}

impl Backtracker {
    pub(crate) fn new(plan: &Plan) -> Self {
        let (retries, frames, script, too_deep, recognised, spent) = Default::default();
        let grown = plan.graph.continuation();
        let mut list = Backtracker { grown, retries, frames, script, too_deep, recognised, spent };
        list.restart(plan);
        list
    }

    fn restart(&mut self, plan: &Plan) {
        let thread = Thread { state: plan.graph.rule(ROOT).entry, frame: 0, at: 0, too_deep: None };
        self.retries =
            vec![Retry { thread, branch: 0, longest: None, script_len: 0, frame_count: 1 }];
        self.frames = vec![Activation::default()];
        self.spent.steps = 0;
    }

    /// Finds the next parse.
    fn search(&mut self, job: &mut Job<'_>) -> Result<Found, Error> {
        let (tape, work) = (job.tape, job.limits.work_for(job.tape.len));
        while let Some(retry) = self.retries.pop() {
            let Retry { mut thread, mut branch, mut longest, .. } = retry;
            self.script.truncate(retry.script_len);
            self.frames.truncate(retry.frame_count);
            loop {
                self.spent.steps += 1;
                if self.spent.steps > work {
                    return Err(Error::at(Cause::Work(work), thread.at));
                } else if self.spent.steps % 64 == 1 {
                    self.check_memory(thread.at, job)?;
                }
                match &job.layers(&self.grown).node(thread.state).state {
                    State::Fail => break,
                    State::Token { terminal, next, .. } => {
                        let tape =
                            self.frames[thread.frame].limit.map_or(tape, |end| tape.up_to(end));
                        let scanned = terminal.scan(&tape, thread.at, job.host);
                        if tape.more && terminal.is_starved(scanned, &tape, thread.at) {
                            return Ok(Found::Starved);
                        }
                        let Some(end) = scanned.end else { break };
                        (thread.state, thread.at) = (*next, end);
                    }
                    State::Fork(fork) => {
                        let state = fork.branches[branch as usize];
                        if branch as usize + 1 < fork.branches.len() {
                            self.leave_retry(thread, branch + 1);
                        }
                        self.script.push(branch);
                        thread.state = state;
                    }
                    // A `longest` that has no parse.
                    State::Call { .. } if branch > 0 && longest.is_none() => break,
                    &State::Call { rule, next, .. } => {
                        thread = self.call(rule, next, thread, longest.take(), job)?
                    }
                    State::Return if thread.frame == 0 => {
                        if job.goal == Goal::Prefixes || thread.at == tape.len {
                            self.too_deep = thread.too_deep;
                            return self
                                .check_memory(thread.at, job)
                                .map(|()| Found::Parse(thread.at));
                        }
                        break;
                    }
                    State::Return => thread = self.finish(thread, job)?,
                    &State::Enter { next } => {
                        let counter = Activation {
                            parent: thread.frame,
                            rounds: 0,
                            ..self.frames[thread.frame]
                        };
                        (thread.state, thread.frame) = (next, self.push(counter));
                    }
                    State::Again(again) => {
                        let counter = self.frames[thread.frame];
                        let (state, rounds) = again.after(counter.rounds);
                        (thread.state, thread.frame) =
                            (state, self.push(Activation { rounds, ..counter }));
                    }
                    &State::Leave { next } => {
                        (thread.state, thread.frame) = (next, self.frames[thread.frame].parent);
                    }
                }
                branch = 0;
            }
        }
        Ok(Found::Nothing)
    }

    /// Finds the first parse, which is judged by its own depth.
    fn search_first(&mut self, job: &mut Job<'_>) -> Result<Found, Error> {
        match (self.search(job)?, self.too_deep) {
            (Found::Parse(_), Some(at)) => Err(Error::at(Cause::Nesting(job.limits.nesting), at)),
            (found, _) => Ok(found),
        }
    }

    fn leave_retry(&mut self, thread: Thread, branch: u32) {
        let (script_len, frame_count) = (self.script.len(), self.frames.len());
        self.retries.push(Retry { thread, branch, longest: None, script_len, frame_count });
    }

    fn push(&mut self, frame: Activation) -> usize {
        self.frames.push(frame);
        self.frames.len() - 1
    }

    fn call(
        &mut self,
        rule: RuleId,
        next: StateId,
        caller: Thread,
        end: Option<usize>,
        job: &Job<'_>,
    ) -> Result<Thread, Error> {
        let graph = job.layers(&self.grown);
        let callee = graph.rule(rule);
        let (kind, entry, parent, start) = (callee.kind, callee.entry, caller.frame, caller.at);
        if callee.left_recursive {
            let mut here = self.ancestors(parent).take_while(|frame| frame.start == start);
            if here.any(|frame| frame.rule == rule) {
                return Err(graph.left_recursion(
                    rule,
                    "is left-recursive, which needs `HeapParser`",
                    start,
                ));
            }
        }
        match kind {
            // Where to go on if the body has no success.
            RuleKind::Not => self.leave_retry(Thread { state: next, ..caller }, 0),
            // It runs once to find its end, and again for the parses.
            RuleKind::Longest if end.is_none() => self.leave_retry(caller, 1),
            _ => {}
        }
        let depth = self.frames[parent].depth + usize::from(kind.is_recursive());
        let (script_len, retry_count) = (self.script.len(), self.retries.len());
        let frame = self.push(Activation {
            rule,
            next,
            parent,
            start,
            depth,
            rounds: 0,
            end,
            limit: self.frames[parent].limit,
            then: None,
            script_len,
            retry_count,
        });
        let too_deep = caller.too_deep.or((depth > job.limits.nesting).then_some(start));
        Ok(Thread { state: entry, frame, at: start, too_deep })
    }

    fn ancestors(&self, frame: usize) -> impl Iterator<Item = &Activation> {
        let ids = std::iter::successors(Some(frame), |&id| Some(self.frames[id].parent));
        ids.take_while(|&id| id != 0).map(|id| &self.frames[id])
    }

    /// Returns from a call. Everything that is not plain backtracking happens here.
    fn finish(&mut self, thread: Thread, job: &mut Job<'_>) -> Result<Thread, Error> {
        let frame = self.frames[thread.frame];
        let mut caller = Thread { state: frame.next, frame: frame.parent, ..thread };
        match frame.then {
            None | Some(Then::Again(0)) => {}
            Some(Then::Again(count)) => {
                return self.follow(Sequel::Times { rule: frame.rule, count }, caller, job);
            }
            Some(Then::Within(rule)) => {
                let inside =
                    self.call(rule, frame.next, Thread { at: frame.start, ..caller }, None, job)?;
                self.frames[inside.frame].limit = Some(thread.at);
                return Ok(inside);
            }
        }
        match job.layers(&self.grown).rule(frame.rule).kind {
            RuleKind::NonEmpty { .. } if thread.at == frame.start => caller.state = FAIL,
            RuleKind::Peek => caller.at = frame.start,
            RuleKind::First => self.retries.truncate(frame.retry_count),
            RuleKind::Longest if frame.end != Some(thread.at) => {
                if frame.end.is_none() {
                    let longest = &mut self.retries[frame.retry_count - 1].longest;
                    *longest = Some(thread.at).max(*longest);
                }
                caller.state = FAIL;
            }
            RuleKind::Not => {
                self.retries.truncate(frame.retry_count - 1);
                caller.state = FAIL;
            }
            RuleKind::Attempt => {
                let fallback = &mut self.retries[frame.retry_count - 1].thread.state;
                debug_assert!(match &job.layers(&self.grown).node(*fallback).state {
                    State::Fork(fork) => fork.kind == ForkKind::Committed,
                    _ => *fallback == FAIL,
                });
                *fallback = FAIL;
            }
            RuleKind::Filter { subject } | RuleKind::Bind { subject, .. } => {
                let script = &self.script[frame.script_len..];
                self.spent.steps += JUDGING_WORK + (script.len() + thread.at - frame.start) as u64;
                match job.host.judge(subject, frame.start, frame.limit, script, &mut self.grown)? {
                    Verdict::Pass => {}
                    Verdict::Reject | Verdict::NoValue(_) => caller.state = FAIL,
                    Verdict::Continue(sequel) => return self.follow(sequel, caller, job),
                }
                self.check_memory(thread.at, job)?;
            }
            _ => {}
        }
        Ok(caller)
    }

    /// Calls a sequel, after which `caller` goes on.
    fn follow(&mut self, sequel: Sequel, caller: Thread, job: &Job<'_>) -> Result<Thread, Error> {
        let (rule, then) = match sequel {
            Sequel::Once(rule) => (rule, None),
            Sequel::Times { count: 0, .. } => return Ok(caller),
            Sequel::Times { rule, count } => (rule, Some(Then::Again(count - 1))),
            Sequel::Within { extent, rule } => (extent, Some(Then::Within(rule))),
        };
        let thread = self.call(rule, caller.state, caller, None, job)?;
        self.frames[thread.frame].then = then;
        Ok(thread)
    }

    fn check_memory(&mut self, at: usize, job: &Job<'_>) -> Result<(), Error> {
        let stacks =
            size_of_val(&*self.retries) + size_of_val(&*self.frames) + size_of_val(&*self.script);
        self.spent.peak_bytes = self.spent.peak_bytes.max(stacks + bytes_of(&self.grown));
        if self.spent.peak_bytes > job.limits.memory {
            return Err(Error::at(Cause::Memory(job.limits.memory), at));
        }
        Ok(())
    }
}

impl Search for Backtracker {
    /// It starts again at each chunk of a stream.
    fn recognise(&mut self, job: &mut Job<'_>) -> Result<Found, Error> {
        if job.goal == Goal::Whole {
            return self.search_first(job);
        }
        self.restart(job.plan);
        let mut longest = None::<(usize, Vec<u32>)>;
        loop {
            match (self.search(job)?, &longest) {
                (Found::Parse(length), Some((most, _))) if length <= *most => {}
                (Found::Parse(length), _) => longest = Some((length, self.script.clone())),
                (Found::Nothing, Some(_)) => break,
                (found, _) => return Ok(found),
            }
        }
        let (length, script) = longest.unwrap_or_default();
        (self.recognised, self.script) = (Some(length), script);
        Ok(Found::Parse(length))
    }

    fn first(&mut self, job: &mut Job<'_>, length: usize) -> Result<bool, Error> {
        while self.recognised != Some(length) {
            let Found::Parse(found) = self.search(job)? else { return Ok(false) };
            self.recognised = Some(found);
        }
        Ok(true)
    }

    fn next(&mut self, job: &mut Job<'_>) -> Result<Found, Error> {
        // The limit on work is for each answer.
        self.spent.steps = 0;
        self.search(job)
    }

    fn script(&self) -> &[u32] {
        &self.script
    }

    fn count(&mut self, job: &mut Job<'_>) -> Result<Count, Error> {
        let (mut found, mut count) = (self.search_first(job)?, 0);
        while let Found::Parse(_) = found {
            (found, count) = (self.search(job)?, count + 1);
        }
        Ok(count.into())
    }

    fn count_to_two(&mut self, job: &mut Job<'_>) -> Result<u8, Error> {
        let Found::Parse(_) = self.search(job)? else { return Ok(0) };
        let script = self.script.clone();
        let is_alone = self.search(job)? == Found::Nothing;
        self.script = script;
        Ok(if is_alone { 1 } else { 2 })
    }

    fn explain(&mut self, _: &mut Job<'_>) -> Result<Explanation, Error> {
        Ok(Explanation::AskTheHeap)
    }

    fn spent(&self) -> Spent {
        self.spent
    }
}
