//! The list of successes: depth-first backtracking, with no lookahead and no sharing.

use super::host::{Host, Verdict};
use super::layers::{JUDGING_WORK, Layers};
use crate::error::{Cause, Error};
use crate::graph::{FAIL, ForkKind, Goal, Plan, ROOT, RuleId, RuleKind, State, StateId, Tape};
use crate::limits::Limits;

#[derive(Clone, Copy)]
struct Thread {
    state: StateId,
    frame: usize,
    at: usize,
}

/// A place to come back to, and how long the stacks were there.
struct Choice {
    thread: Thread,
    /// The branch to take, if the thread stands at a fork.
    branch: u32,
    script_len: usize,
    frame_count: usize,
}

#[derive(Clone, Copy)]
struct Frame {
    rule: RuleId,
    next: StateId,
    parent: usize,
    start: usize,
    /// Recursive rules up to this one.
    depth: usize,
    /// The rounds done, in the frame of a counted loop.
    rounds: u32,
    script_len: usize,
    choice_count: usize,
}

pub(crate) enum Found {
    /// A parse of this length. Its decisions are in [`List::script`].
    Parse(usize),
    NoMore,
    /// The answer depends on input that has not come yet.
    Starved,
}

pub(crate) struct List<'p> {
    graph: Layers<'p>,
    goal: Goal,
    limits: Limits,
    nesting: usize,
    choices: Vec<Choice>,
    /// Frames outlive their calls, since a choice may lead back into them.
    frames: Vec<Frame>,
    pub(crate) script: Vec<u32>,
    pub(crate) steps: u64,
    pub(crate) peak_bytes: usize,
}

impl<'p> List<'p> {
    pub(crate) fn new(plan: &'p Plan, goal: Goal, limits: Limits) -> Self {
        let thread = Thread { state: plan.graph.rule(ROOT).entry, frame: 0, at: 0 };
        let (start, depth, rounds, script_len, choice_count) = Default::default();
        let root = Frame {
            rule: ROOT,
            next: FAIL,
            parent: 0,
            start,
            depth,
            rounds,
            script_len,
            choice_count,
        };
        List {
            graph: Layers::over(&plan.graph),
            goal,
            limits,
            nesting: limits.nesting.saturating_add(plan.nesting_slack),
            choices: vec![Choice { thread, branch: 0, script_len: 0, frame_count: 1 }],
            frames: vec![root],
            script: Vec::new(),
            steps: 0,
            peak_bytes: 0,
        }
    }

    /// Finds the next parse.
    pub(crate) fn next(&mut self, tape: &Tape<'_>, host: &mut dyn Host) -> Result<Found, Error> {
        let work = self.limits.work_for(tape.len);
        while let Some(choice) = self.choices.pop() {
            let Choice { mut thread, mut branch, .. } = choice;
            self.script.truncate(choice.script_len);
            self.frames.truncate(choice.frame_count);
            loop {
                self.steps += 1;
                if self.steps > work {
                    return Err(Error::at(Cause::Work(work), thread.at));
                } else if self.steps % 64 == 1 {
                    self.check_memory(thread.at)?;
                }
                match &self.graph.node(thread.state).state {
                    State::Fail => break,
                    State::Token { terminal, next, .. } => {
                        let scanned = terminal.scan(tape, thread.at, host);
                        if tape.more && terminal.is_starved(scanned, tape, thread.at) {
                            return Ok(Found::Starved);
                        }
                        let Some(end) = scanned.end else { break };
                        (thread.state, thread.at) = (*next, end);
                    }
                    State::Fork(fork) => {
                        let state = fork.branches[branch as usize];
                        if branch as usize + 1 < fork.branches.len() {
                            self.leave_choice(thread, branch + 1);
                        }
                        self.script.push(branch);
                        thread.state = state;
                    }
                    &State::Call { rule, next, .. } => thread = self.call(rule, next, thread)?,
                    State::Return if thread.frame == 0 => {
                        if self.goal == Goal::Prefixes || thread.at == tape.len {
                            self.check_memory(thread.at)?;
                            return Ok(Found::Parse(thread.at));
                        }
                        break;
                    }
                    State::Return => thread = self.finish(thread, host)?,
                    &State::Enter { next } => {
                        let counter =
                            Frame { parent: thread.frame, rounds: 0, ..self.frames[thread.frame] };
                        (thread.state, thread.frame) = (next, self.push(counter));
                    }
                    State::Again(again) => {
                        let counter = self.frames[thread.frame];
                        let (state, rounds) = again.after(counter.rounds);
                        (thread.state, thread.frame) =
                            (state, self.push(Frame { rounds, ..counter }));
                    }
                    &State::Leave { next } => {
                        (thread.state, thread.frame) = (next, self.frames[thread.frame].parent);
                    }
                }
                branch = 0;
            }
        }
        Ok(Found::NoMore)
    }

    fn leave_choice(&mut self, thread: Thread, branch: u32) {
        let (script_len, frame_count) = (self.script.len(), self.frames.len());
        self.choices.push(Choice { thread, branch, script_len, frame_count });
    }

    fn push(&mut self, frame: Frame) -> usize {
        self.frames.push(frame);
        self.frames.len() - 1
    }

    fn call(&mut self, rule: RuleId, next: StateId, caller: Thread) -> Result<Thread, Error> {
        let callee = self.graph.rule(rule);
        let (kind, entry) = (callee.kind, callee.entry);
        let depth = self.frames[caller.frame].depth + usize::from(kind.is_recursive());
        if depth > self.nesting {
            let too_deep = |frame: &&Frame| frame.depth > self.limits.nesting;
            let outermost = self.ancestors(caller.frame).take_while(too_deep).last();
            let at = outermost.map_or(caller.at, |frame| frame.start);
            return Err(Error::at(Cause::Nesting(self.limits.nesting), at));
        }
        if callee.left_recursive {
            let mut here =
                self.ancestors(caller.frame).take_while(|frame| frame.start == caller.at);
            if here.any(|frame| frame.rule == rule) {
                let fault = "is left-recursive, which needs `HeapParser`";
                return Err(self.graph.left_recursion(rule, fault, caller.at));
            }
        }
        if kind == RuleKind::Not {
            // Where to go on if the body has no success.
            self.leave_choice(Thread { state: next, ..caller }, 0);
        }
        let (script_len, choice_count) = (self.script.len(), self.choices.len());
        let (parent, start) = (caller.frame, caller.at);
        let frame = self.push(Frame {
            rule,
            next,
            parent,
            start,
            depth,
            rounds: 0,
            script_len,
            choice_count,
        });
        Ok(Thread { state: entry, frame, at: caller.at })
    }

    fn ancestors(&self, frame: usize) -> impl Iterator<Item = &Frame> {
        let ids = std::iter::successors(Some(frame), |&id| Some(self.frames[id].parent));
        ids.take_while(|&id| id != 0).map(|id| &self.frames[id])
    }

    /// Returns from a call. Everything that is not plain backtracking happens here.
    fn finish(&mut self, thread: Thread, host: &mut dyn Host) -> Result<Thread, Error> {
        let frame = self.frames[thread.frame];
        let mut caller = Thread { state: frame.next, frame: frame.parent, at: thread.at };
        match self.graph.rule(frame.rule).kind {
            RuleKind::NonEmpty { .. } if thread.at == frame.start => caller.state = FAIL,
            RuleKind::Peek => caller.at = frame.start,
            RuleKind::First => self.choices.truncate(frame.choice_count),
            RuleKind::Not => {
                self.choices.truncate(frame.choice_count - 1);
                caller.state = FAIL;
            }
            RuleKind::Attempt => {
                let fallback = &mut self.choices[frame.choice_count - 1].thread.state;
                debug_assert!(match &self.graph.node(*fallback).state {
                    State::Fork(fork) => fork.kind == ForkKind::Committed,
                    _ => *fallback == FAIL,
                });
                *fallback = FAIL;
            }
            RuleKind::Filter { subject } | RuleKind::Bind { subject, .. } => {
                let script = &self.script[frame.script_len..];
                self.steps += JUDGING_WORK + (script.len() + thread.at - frame.start) as u64;
                match host.judge(subject, frame.start, script, &mut self.graph.grown)? {
                    Verdict::Pass => {}
                    Verdict::Reject | Verdict::NoValue(_) => caller.state = FAIL,
                    Verdict::Continue(rule) => return self.call(rule, frame.next, caller),
                }
                self.check_memory(thread.at)?;
            }
            _ => {}
        }
        Ok(caller)
    }

    fn check_memory(&mut self, at: usize) -> Result<(), Error> {
        let stacks =
            size_of_val(&*self.choices) + size_of_val(&*self.frames) + size_of_val(&*self.script);
        self.peak_bytes = self.peak_bytes.max(stacks + self.graph.bytes());
        if self.peak_bytes > self.limits.memory {
            return Err(Error::at(Cause::Memory(self.limits.memory), at));
        }
        Ok(())
    }
}
