//! `filter` and `bind` need the values of their subjects during recognition. When the run of a
//! subject is over, each of its parses is built and judged.

use super::answers::{Answer, Ending, Question};
use super::machine::{Heap, Stop};
use super::sequels::{Counting, SequelEnd};
use crate::engine::forest::{End, EndId, EndKind, NONE, START, Via};
use crate::engine::host::Verdict;
use crate::engine::layers::JUDGING_WORK;
use crate::engine::search::Job;
use crate::error::{Cause, Error};
use crate::graph::{RuleKind, Sequel};
use crate::sort::sort_by_key;

/// A parse of a subject that may go on.
#[derive(Clone, Copy)]
pub(super) struct Passed {
    pub(super) at: u32,
    /// [`NONE`] if it is the only one, and has no decisions.
    pub(super) single: EndId,
    /// What a `bind` gave.
    pub(super) sequel: Option<Sequel>,
}

/// How far a question has come with its subject. The sequels of a `bind` are questions too, so this
/// can be broken off.
#[derive(Clone, Default)]
pub(super) struct Judging {
    is_judged: bool,
    passed: Vec<Passed>,
    followed: usize,
    pub(super) counting: Counting,
    /// Each way to end.
    pub(super) ways: Vec<SequelEnd>,
}

impl Judging {
    #[inline]
    pub(super) fn clear(&mut self) {
        (self.is_judged, self.followed) = (false, 0);
        self.passed.clear();
        self.counting.clear();
        self.ways.clear();
    }

    /// Whether the chart of the subject has been read.
    pub(super) fn is_judged(&self) -> bool {
        self.is_judged
    }

    pub(super) fn bytes(&self) -> usize {
        size_of_val(&*self.passed) + size_of_val(&*self.ways) + self.counting.bytes()
    }
}

impl Heap {
    pub(super) fn judge(&mut self, kind: RuleKind, job: &mut Job<'_>) -> Result<Answer, Stop> {
        if let Some(subject) = kind.subject().filter(|_| !self.run.judging.is_judged) {
            self.judge_parses(subject, job)?;
            self.run.judging.is_judged = true;
        }
        let question = self.run.question;
        while let Some(&passed) = self.run.judging.passed.get(self.run.judging.followed) {
            self.follow(passed, job)?;
            self.run.judging.followed += 1;
            self.count_work(0, job)?;
        }
        let mut ways = std::mem::take(&mut self.run.judging.ways);
        sort_by_key(&mut ways, |&(at, ..)| at);
        let endings = ways.chunk_by(|a, b| a.0 == b.0).map(|same| {
            let (Question { rule, start, wants_parses, .. }, at) = (question, same[0].0);
            if !wants_parses || matches!(same, [(_, START, Via::NOTHING)]) && ways.len() == 1 {
                return Ending { at, end: NONE };
            }
            let node = self.forest.node_of(same.iter().map(|&(_, prev, via)| (prev, via)), at);
            let end = End { node, rule, start, end: at, kind: EndKind::Shared };
            Ending { at, end: self.forest.add_end(end) }
        });
        let answer = self.answers.list(endings);
        self.run.judging.ways = ways;
        Ok(answer)
    }

    fn judge_parses(&mut self, subject: u32, job: &mut Job<'_>) -> Result<(), Error> {
        if self.run.is_plain {
            return self.judge_parse(subject, self.run.successes[0].at, NONE, job);
        }
        for Ending { at, end } in self.plant(0, job)? {
            if let Some(single) = self.forest.only_single(end) {
                self.judge_parse(subject, at, single, job)?;
                continue;
            }
            self.walker.start_shallow(&self.forest, &[end]);
            while self.walk(job)?.is_some() {
                let whole = self.forest.ends[end as usize];
                let single = self.forest.single(whole, self.walker.shallow_steps());
                self.judge_parse(subject, at, single, job)?;
            }
        }
        Ok(())
    }

    fn judge_parse(
        &mut self,
        subject: u32,
        at: u32,
        single: EndId,
        job: &mut Job<'_>,
    ) -> Result<(), Error> {
        // A question that grows comes to the same parses in every round.
        let key = (!self.answers.growing.is_empty() && single != NONE).then(|| {
            let End { node, rule, start, end, .. } = self.forest.ends[single as usize];
            [node, rule, start, end]
        });
        let passed = match key.and_then(|key| self.answers.judged.get(&key)) {
            Some(&known) => known,
            None => self.build_and_judge(subject, at, single, job)?,
        };
        if let Some(key) = key {
            self.answers.judged.insert(key, passed);
        }
        self.run.judging.passed.extend(passed);
        self.count_work(1, job)
    }

    fn build_and_judge(
        &mut self,
        subject: u32,
        at: u32,
        single: EndId,
        job: &mut Job<'_>,
    ) -> Result<Option<Passed>, Error> {
        let span = self.run.question.start as usize..at as usize;
        self.script.clear();
        if single != NONE {
            self.forest.script_of_single(single, &mut self.script);
        }
        self.count_work(JUDGING_WORK + (self.script.len() + span.len()) as u64, job)?;
        if !job.host.can_judge(span.clone()) {
            return Ok(None);
        }
        let is_noted = !self.run.question.quiet;
        match job.host.judge(
            subject,
            span.start,
            job.tape.limit(),
            &self.script,
            &mut self.grown,
        )? {
            Verdict::Pass => return Ok(Some(Passed { at, single, sequel: None })),
            Verdict::Continue(sequel) => {
                return Ok(Some(Passed { at, single, sequel: Some(sequel) }));
            }
            Verdict::Reject if is_noted && !span.is_empty() => self.frontier.note_rejected(span),
            Verdict::NoValue(error) if is_noted => self.frontier.note_no_value(span.end, error),
            Verdict::Reject | Verdict::NoValue(_) => {}
        }
        Ok(None)
    }

    /// Charges what can be exponential, and sees to the memory that comes with it.
    pub(super) fn count_work(&mut self, work: u64, job: &Job<'_>) -> Result<(), Error> {
        self.work += work;
        self.spent.steps += 1;
        let limit = job.limits.work_for(job.tape.len);
        if self.work > limit {
            return Err(Error::at(Cause::Work(limit), self.run.question.start as usize));
        }
        if self.spent.steps.is_multiple_of(64) { self.check_memory(job, 0) } else { Ok(()) }
    }
}
