//! Committed choice, `first` and the lookaheads ask where a rule can end from an offset. A nested
//! run answers, once for each rule and offset, while the asking run waits on a stack.

use std::ops::Range;

use rustc_hash::FxHashMap;

use super::frames::{FrameId, Thread};
use super::machine::Heap;
use super::run::Run;
use crate::engine::forest::{EndId, Via};
use crate::error::Error;
use crate::graph::{RuleId, RuleKind, StateId};

/// A rule, an offset, and whether the run is quiet.
type Question = (RuleId, u32, bool);

/// How nested runs have used the fallback of a committed choice at an offset.
#[derive(Clone, Copy)]
enum Fallback {
    /// The run with this root called it.
    Called(FrameId),
    /// It became a question, whose run has this root.
    Asked(FrameId),
}

#[derive(Default)]
pub(super) struct Questions {
    waiting: Vec<Run>,
    waiting_bytes: usize,
    /// Finished runs, for their allocations.
    spare: Vec<Run>,
    /// A part of `ends`, or nothing while the run is under way.
    answers: FxHashMap<Question, Option<Range<u32>>>,
    ends: Vec<EndId>,
    fallbacks: FxHashMap<Question, Fallback>,
}

impl Questions {
    pub(super) fn bytes(&self) -> usize {
        let answer = size_of::<(Question, Option<Range<u32>>)>();
        let entries = self.answers.len() + self.fallbacks.len();
        self.waiting_bytes + entries * answer + size_of_val(&*self.ends)
    }
}

impl Heap<'_> {
    /// The ends of `rule` from here. If they are not known, a run starts to find them, and `asker`
    /// takes the same step again afterwards.
    fn ask(&mut self, rule: RuleId, asker: Thread) -> Result<Option<Range<u32>>, Error> {
        let at = self.run.at;
        let quiet =
            self.run.quiet || matches!(self.graph.rule(rule).kind, RuleKind::Peek | RuleKind::Not);
        let questions = &mut self.questions;
        match questions.answers.get(&(rule, at as u32, quiet)) {
            Some(Some(ends)) => return Ok(Some(ends.clone())),
            Some(None) => {
                let fault = "is left-recursive through a lookahead or a committed choice";
                return Err(self.graph.left_recursion(self.frames[asker.frame].rule, fault, at));
            }
            None => questions.answers.insert((rule, at as u32, quiet), None),
        };
        self.run.ready.push(asker);
        questions.waiting_bytes += self.run.bytes();
        let nested = questions.spare.pop().unwrap_or_default();
        questions.waiting.push(std::mem::replace(&mut self.run, nested));
        (self.run.at, self.run.quiet) = (at, quiet);
        self.start_run(rule, at, asker.frame);
        Ok(None)
    }

    /// Keeps the answer of a finished run and resumes its asker, if it has one.
    pub(super) fn answer_question(&mut self) -> bool {
        let Some(asker) = self.questions.waiting.pop() else {
            return false;
        };
        self.questions.waiting_bytes -= asker.bytes();
        let mut run = std::mem::replace(&mut self.run, asker);
        let root = self.frames[run.root];
        if self.graph.rule(root.rule).kind == RuleKind::First && !run.ends.is_empty() {
            self.walker.start_shallow(&self.forest, &run.ends);
            run.ends.clear();
            if let Some(end) = self.walker.next(&self.forest) {
                run.ends.push(self.forest.single(end, self.walker.shallow_steps()));
            }
        }
        let questions = &mut self.questions;
        let first = questions.ends.len() as u32;
        questions.ends.append(&mut run.ends);
        let ends = first..questions.ends.len() as u32;
        questions.answers.insert((root.rule, root.start, run.quiet), Some(ends));
        if questions.spare.len() < 64 {
            questions.spare.push(run);
        }
        true
    }

    /// Calls a `first` or a lookahead.
    pub(super) fn consult(
        &mut self,
        rule: RuleId,
        next: StateId,
        thread: Thread,
    ) -> Result<(), Error> {
        let Some(ends) = self.ask(rule, thread)? else {
            return Ok(());
        };
        let caller = Thread { state: next, ..thread };
        match self.graph.rule(rule).kind {
            RuleKind::Not if ends.is_empty() => self.arrive(caller, Via::NOTHING),
            RuleKind::Not => {}
            kind => self.resume_after(ends, caller, kind == RuleKind::Peek),
        }
        Ok(())
    }

    /// Makes a committed choice between two calls.
    pub(super) fn commit(
        &mut self,
        attempt: StateId,
        fallback: StateId,
        thread: Thread,
    ) -> Result<(), Error> {
        let (rule, next) = self.graph.call_at(attempt);
        let Some(ends) = self.ask(rule, thread)? else {
            return Ok(());
        };
        let (branch, ends) = if ends.is_empty() {
            let Some(ends) = self.fall_back(fallback, thread)? else {
                return Ok(());
            };
            (1, ends)
        } else {
            (0, ends)
        };
        let node = self.forest.node(thread.node, Via::branch(branch), self.run.at);
        self.resume_after(ends, Thread { state: next, node, ..thread }, false);
        Ok(())
    }

    /// Takes a fallback, and gives its ends if they are known.
    ///
    /// A plain call keeps right recursion linear, but runs share no calls: in `"(" s "]"`, else
    /// `"(" s ")"`, each attempt would run all the fallbacks inside it again. So a fallback that a
    /// second nested run needs becomes a question.
    fn fall_back(&mut self, call: StateId, thread: Thread) -> Result<Option<Range<u32>>, Error> {
        let (rule, next) = self.graph.call_at(call);
        let (question, root) = ((rule, self.run.at as u32, self.run.quiet), self.run.root);
        let is_nested = !self.questions.waiting.is_empty();
        let fallbacks = &mut self.questions.fallbacks;
        match is_nested.then(|| *fallbacks.entry(question).or_insert(Fallback::Called(root))) {
            Some(Fallback::Asked(frame)) => {
                // Lookahead may stop it short of an end, and an error must still see what follows.
                self.frames.add_waiter(frame, Thread { state: next, ..thread });
                self.ask(rule, thread)
            }
            Some(Fallback::Called(first)) if first != root => {
                let ends = self.ask(rule, thread)?;
                self.questions.fallbacks.insert(question, Fallback::Asked(self.run.root));
                Ok(ends)
            }
            _ => {
                self.arrive(Thread { state: call, ..thread }, Via::branch(1));
                Ok(None)
            }
        }
    }

    fn resume_after(&mut self, ends: Range<u32>, caller: Thread, stay: bool) {
        for index in ends {
            let end = self.questions.ends[index as usize];
            let at = if stay { self.run.at } else { self.forest.ends[end as usize].end as usize };
            self.send(caller, Via::call(end), at);
        }
    }
}
