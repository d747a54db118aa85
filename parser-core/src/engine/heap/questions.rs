//! Lookaheads, committed choices, `first`, `longest`, `filter` and `bind` ask where a rule can end
//! from an offset. A run of its own answers, once, while the run that asks waits.

use super::answers::{Answer, Ending, Question, UNCONFINED};
use super::machine::{Heap, Stop};
use super::run::{Debt, Retention, Run};
use crate::engine::forest::{End, EndKind, NONE, START, Via};
use crate::engine::search::Job;
use crate::graph::{RuleId, RuleKind};

/// How many questions may wait on the native stack. Those further out take their step again.
const NATIVE_DEPTH: usize = 8;

/// An answer that took no more steps than this is quicker to find again than to keep.
const CHEAP_STEPS: u64 = 16;

impl Run {
    /// The question that it asks of `rule` at `start`, under an empty label if `hidden`.
    #[inline]
    pub(super) fn question_at(
        &self,
        rule: RuleId,
        kind: RuleKind,
        hidden: bool,
        start: u32,
    ) -> Question {
        let outer = self.question;
        let quiet = outer.quiet || matches!(kind, RuleKind::Peek | RuleKind::Not);
        Question {
            rule,
            start,
            limit: outer.limit,
            wants_parses: self.keep != Retention::Never && kind != RuleKind::Not,
            quiet,
            hidden: !quiet && (outer.hidden || hidden),
            filtered: !quiet && (outer.filtered || matches!(kind, RuleKind::Filter { .. })),
            is_sequel: false,
        }
    }
}

impl Heap {
    /// The ends of `rule` from the current offset.
    #[inline]
    pub(super) fn ask(
        &mut self,
        rule: RuleId,
        hidden: bool,
        job: &mut Job<'_>,
    ) -> Result<Answer, Stop> {
        let graph = job.layers(&self.grown);
        let (asked, at) = (graph.rule(rule), self.run.at as u32);
        if asked.kind == RuleKind::Not && asked.only_token(|state| graph.node(state)).is_some() {
            let matches = self.scan(asked.entry, job)?.is_some();
            return Ok(if matches { Answer::Plain(at) } else { Answer::Nowhere });
        }
        let answer = self.look_up(self.run.question_at(rule, asked.kind, hidden, at), job)?;
        self.run.is_plain &= !matches!(answer, Answer::Listed { .. });
        Ok(answer)
    }

    pub(super) fn look_up(
        &mut self,
        question: Question,
        job: &mut Job<'_>,
    ) -> Result<Answer, Stop> {
        self.spent.steps += 1;
        if let Some(&answer) = self.answers.known.get(&question) {
            return Ok(answer);
        }
        let rule = job.layers(&self.grown).rule(question.rule);
        let kind = rule.kind;
        if rule.may_reenter && !self.answers.open.insert(question) {
            return self.reenter(question, job);
        }
        let keep = match kind {
            _ if self.forest.keeps_offsets() && question.wants_parses => Retention::Always,
            RuleKind::First | RuleKind::Filter { .. } | RuleKind::Bind { .. } => {
                Retention::IfContested
            }
            _ if question.wants_parses => Retention::IfContested,
            _ => Retention::Never,
        };
        let (kernel, mut run) =
            (self.entry_kernel(question.rule, job), self.spare.pop().unwrap_or_default());
        run.start(question, kernel, keep);
        run.steps_before = self.spent.steps;
        run.provisional_before = self.answers.provisional.len();
        if self.has_trials {
            run.askers = self.run.as_asker();
        }
        self.wait_for(run);
        if self.waiting_bytes > job.limits.memory {
            // Runs are large for the few steps that open them.
            self.next_upkeep = 0;
        }
        if self.nesting == NATIVE_DEPTH {
            return Err(Stop::Unwind);
        }
        self.nesting += 1;
        let answer = self.answer(job, false)?;
        self.nesting -= 1;
        Ok(answer)
    }

    /// Makes `run` the current one.
    #[inline]
    pub(super) fn wait_for(&mut self, run: Box<Run>) {
        let asker = std::mem::replace(&mut self.run, run);
        let bytes = asker.bytes() + 2 * size_of::<Run>();
        self.waiting_bytes += bytes;
        self.waiting.push((asker, bytes));
    }

    /// Finishes the current run, which is a question, and goes back to its asker. If that will
    /// `ask_again`, the answer is kept whatever it cost.
    pub(super) fn answer(&mut self, job: &mut Job<'_>, ask_again: bool) -> Result<Answer, Stop> {
        let (limit, outside, was_hungry) = (self.run.question.limit, job.tape, self.is_hungry);
        if limit == UNCONFINED || outside.limit() == Some(limit as usize) {
            return self.answer_on_tape(job, ask_again);
        }
        (job.tape, self.last_scan) = (outside.up_to(limit as usize), Default::default());
        let answer = self.answer_on_tape(job, ask_again);
        (job.tape, self.last_scan, self.is_hungry) = (outside, Default::default(), was_hungry);
        answer
    }

    #[inline]
    fn answer_on_tape(&mut self, job: &mut Job<'_>, ask_again: bool) -> Result<Answer, Stop> {
        let question = self.run.question;
        let rule = job.layers(&self.grown).rule(question.rule);
        let (kind, may_reenter) = (rule.kind, rule.may_reenter);
        let answer = loop {
            self.sweep(job)?;
            if self.run.debt == Debt::Owed && !self.run.successes.is_empty() {
                match self.settle_debt(kind) {
                    Some(answer) => break answer,
                    None => continue,
                }
            }
            let answer = self.conclude(kind, job)?;
            if let Some(answer) = self.grown_out(answer, job)? {
                break answer;
            }
        };
        let is_cheap = self.spent.steps - self.run.steps_before <= CHEAP_STEPS
            && kind.subject().is_none()
            && !matches!(answer, Answer::Listed { .. });
        if ask_again || !is_cheap {
            self.answers.known.insert(question, answer);
            if !self.answers.growing.is_empty() {
                self.answers.provisional.push(question);
            }
        }
        if may_reenter {
            self.answers.open.remove(&question);
        }
        if let Some((asker, bytes)) = self.waiting.pop() {
            self.waiting_bytes -= bytes;
            let run = std::mem::replace(&mut self.run, asker);
            self.retire(run);
        }
        Ok(answer)
    }

    /// The answer of a run that is over.
    fn conclude(&mut self, kind: RuleKind, job: &mut Job<'_>) -> Result<Answer, Stop> {
        let Question { rule, start, wants_parses, .. } = self.run.question;
        let Some(&last) = self.run.successes.last() else {
            return self.with_unseen_end(Vec::new(), kind, job);
        };
        let is_bare = !wants_parses || self.run.is_plain;
        match kind {
            RuleKind::Filter { .. } | RuleKind::Bind { .. } => self.judge(kind, job),
            RuleKind::Not => Ok(Answer::Plain(start)),
            RuleKind::Peek if is_bare => Ok(Answer::Plain(start)),
            RuleKind::Peek => {
                let ends = self.plant(0, job)?;
                let node =
                    self.forest.node_of(ends.iter().map(|it| (START, Via::call(it.end))), start);
                let end = End { node, rule, start, end: start, kind: EndKind::Shared };
                Ok(self.answers.list([Ending { at: start, end: self.forest.add_end(end) }]))
            }
            RuleKind::First if is_bare && self.run.successes.len() == 1 => {
                Ok(Answer::Plain(last.at))
            }
            RuleKind::First => {
                let mut ending = self.first_as_single(job)?;
                ending.end = if wants_parses { ending.end } else { NONE };
                Ok(self.answers.list([ending]))
            }
            _ => {
                let first =
                    if kind == RuleKind::Longest { self.run.successes.len() - 1 } else { 0 };
                if is_bare
                    && self.run.successes.len() == first + 1
                    && last.at as usize == self.run.at
                {
                    return Ok(Answer::Plain(last.at));
                }
                let bare =
                    self.run.successes[first..].iter().map(|it| Ending { at: it.at, end: NONE });
                let endings = if is_bare { bare.collect() } else { self.plant(first, job)? };
                self.with_unseen_end(endings, kind, job)
            }
        }
    }

    /// Lookahead keeps an ordinary rule from an end that none of its callers can use, but an error
    /// there must see what follows. Such an end is added: the callers come to it and die.
    fn with_unseen_end(
        &mut self,
        mut endings: Vec<Ending>,
        kind: RuleKind,
        job: &mut Job<'_>,
    ) -> Result<Answer, Stop> {
        let (Question { rule, start, quiet, .. }, at) = (self.run.question, self.run.at);
        let is_unusable = |calls: &Vec<_>| {
            let is_usable =
                |&call| job.tables.is_viable(job.plan.graph.after_call(call), job.tape.column(at));
            !calls.iter().any(is_usable)
        };
        if kind.is_ordinary()
            && !quiet
            && at > start as usize
            && at >= self.frontier.at
            && endings.last().is_none_or(|it| (it.at as usize) < at)
            && job.plan.callers.get(rule as usize).is_some_and(is_unusable)
            && self.may_end_here(job)
        {
            endings.push(Ending { at: at as u32, end: NONE });
        }
        Ok(self.answers.list(endings))
    }

    /// Drops the questions of a main run that was broken off.
    #[cold]
    pub(super) fn drop_questions(&mut self) {
        self.waiting.clear();
        self.waiting_bytes = 0;
        if !self.answers.growing.is_empty() {
            self.answers.clear();
        }
        self.answers.open.clear();
    }
}
