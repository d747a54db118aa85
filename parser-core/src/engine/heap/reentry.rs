//! Left recursion through a `filter` or a `bind`: a question that is asked again from inside.
//!
//! It is given its answer so far, at first none, and runs again for as long as that grows. This is
//! the seed growing of Warth, Douglass and Millstein, for sets of parses.

use super::answers::{Answer, Ending, Question};
use super::machine::{Heap, Stop};
use crate::engine::forest::{End, EndKind, NONE, START, Via};
use crate::engine::search::Job;
use crate::graph::RuleKind;

impl Heap {
    /// The answer so far of a question that is under way.
    #[cold]
    pub(super) fn reenter(&mut self, question: Question, job: &Job<'_>) -> Result<Answer, Stop> {
        let graph = job.layers(&self.grown);
        for run in self.waiting.iter().map(|it| &it.0).chain([&self.run]).rev() {
            // More parses inside any other question could mean fewer outside it.
            let kind = graph.rule(run.question.rule).kind;
            if kind.subject().is_none() && kind != RuleKind::Plain {
                let rule = graph.node(graph.rule(question.rule).entry).owner;
                let fault = "is left-recursive through a lookahead or a committed choice";
                return Err(graph.left_recursion(rule, fault, question.start as usize).into());
            } else if run.question == question {
                break;
            }
        }
        Ok(self.answers.growing.entry(question).or_insert((Answer::Nowhere, 0)).0)
    }

    /// The final answer of the current run, or else `None`, and it starts again.
    #[inline]
    pub(super) fn grown_out(
        &mut self,
        answer: Answer,
        job: &Job<'_>,
    ) -> Result<Option<Answer>, Stop> {
        match self.answers.growing.get(&self.run.question) {
            None => Ok(Some(answer)),
            Some(&(before, size)) => self.grow(before, size, answer, job),
        }
    }

    #[cold]
    fn grow(
        &mut self,
        before: Answer,
        size_before: usize,
        answer: Answer,
        job: &Job<'_>,
    ) -> Result<Option<Answer>, Stop> {
        let question = self.run.question;
        let mut endings: Vec<Ending> = self.answers.endings(answer).collect();
        let size = endings.len().max(self.run.judging.ways.len());
        // Each offset keeps one end through all rounds, so that earlier uses get the later parses.
        for Ending { at, end } in endings.iter_mut().filter(|_| question.wants_parses) {
            let node = self.forest.node(START, Via::call(*end), *at);
            *end = self.answers.end_at(before, *at);
            if *end == NONE {
                let Question { rule, start, .. } = question;
                *end =
                    self.forest.add_end(End { node, rule, start, end: *at, kind: EndKind::Cyclic });
            }
            self.forest.ends[*end as usize].node = node;
        }
        let answer = self.answers.list(endings);
        if size <= size_before {
            self.answers.growing.remove(&question);
            if self.answers.growing.is_empty() {
                self.answers.provisional.clear();
                self.answers.judged.clear();
            }
            return Ok(Some(answer));
        }
        self.answers.growing.insert(question, (answer, size));
        let first = self.run.provisional_before.min(self.answers.provisional.len());
        for outdated in
            self.answers.provisional.drain(first..).filter(|it| it.start == question.start)
        {
            self.answers.known.remove(&outdated);
        }
        self.count_work(self.run.pairs.len() as u64, job)?;
        self.run.restart();
        Ok(None)
    }
}
