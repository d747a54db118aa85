//! Follows a subject with its sequel. Each item of a count is a question, and so is a confined part.

use super::answers::{Answer, Question};
use super::machine::{Heap, Stop};
use super::subjects::Passed;
use crate::engine::forest::{NONE, NodeId, START, Via};
use crate::engine::search::Job;
use crate::graph::{RuleId, Sequel};
use crate::sort::sort_by_key;

/// An offset, and the last link of a way to it.
pub(super) type SequelEnd = (u32, NodeId, Via);

/// How far a count has come. Like any question, an item's can be broken off and asked again.
#[derive(Clone, Default)]
pub(super) struct Counting {
    /// The items still to come, once it has begun.
    left: Option<usize>,
    /// Where the next item has yet to be asked for, each with all the ways there.
    starts: Vec<(u32, NodeId)>,
    ends: Vec<SequelEnd>,
}

impl Counting {
    pub(super) fn clear(&mut self) {
        self.left = None;
    }

    pub(super) fn bytes(&self) -> usize {
        size_of_val(&*self.starts) + size_of_val(&*self.ends)
    }
}

impl Heap {
    /// Notes the ways in which a parse of the subject ends.
    pub(super) fn follow(&mut self, passed: Passed, job: &mut Job<'_>) -> Result<(), Stop> {
        let (Passed { at, single, sequel }, outer) = (passed, self.run.question);
        let answer = match sequel {
            None | Some(Sequel::Times { count: 0, .. }) => {
                self.run.judging.ways.push((at, START, Via::call(single)));
                return Ok(());
            }
            Some(Sequel::Times { rule, count }) => {
                return self.count_items(passed, rule, count, job);
            }
            Some(Sequel::Once(rule)) => {
                let answer = self.ask_sequel(Question { rule, start: at, ..outer }, job)?;
                if at == outer.start && !outer.quiet {
                    self.frontier.note_sequel(at as usize, outer.rule, rule);
                }
                answer
            }
            Some(Sequel::Within { extent, rule }) => {
                // Coming to the end of the part is no progress, but not coming there is an error.
                let measure = Question { rule: extent, start: at, wants_parses: false, ..outer };
                let extent = self.ask_sequel(Question { quiet: true, ..measure }, job)?;
                let inside = |end| Question { rule, start: at, limit: end as u32, ..outer };
                self.ask_sequel(self.answers.shortest(extent).map_or(measure, inside), job)?
            }
        };
        let node = if matches!(answer, Answer::Nowhere) { START } else { self.node_after(passed) };
        let ways = self.answers.endings(answer).map(|it| (it.at, node, Via::call(it.end)));
        let before = self.run.judging.ways.len();
        self.run.judging.ways.extend(ways);
        self.spent.steps += (self.run.judging.ways.len() - before) as u64;
        Ok(())
    }

    fn ask_sequel(&mut self, question: Question, job: &mut Job<'_>) -> Result<Answer, Stop> {
        let is_sequel = question.start > self.run.question.start && !question.quiet;
        self.look_up(Question { is_sequel, ..question }, job)
    }

    fn node_after(&mut self, Passed { at, single, .. }: Passed) -> NodeId {
        match single != NONE && self.run.question.wants_parses {
            true => self.forest.node(START, Via::call(single), at),
            false => START,
        }
    }

    fn count_items(
        &mut self,
        passed: Passed,
        rule: RuleId,
        count: usize,
        job: &mut Job<'_>,
    ) -> Result<(), Stop> {
        if self.run.judging.counting.left.is_none() {
            let (at, done) = job.skip((passed.at as usize, rule, count, job.tape.len));
            let start = (at as u32, self.node_after(passed));
            let counting = &mut self.run.judging.counting;
            counting.left = Some(count - done);
            counting.starts.splice(.., [start]);
            counting.ends.clear();
        }
        loop {
            while let Some(&(start, node)) = self.run.judging.counting.starts.last() {
                let answer = self.ask_sequel(Question { rule, start, ..self.run.question }, job)?;
                let Counting { starts, ends, .. } = &mut self.run.judging.counting;
                let before = ends.len();
                starts.pop();
                ends.extend(
                    self.answers.endings(answer).map(|it| (it.at, node, Via::call(it.end))),
                );
                self.spent.steps += (ends.len() - before) as u64;
                self.count_work(0, job)?;
            }
            let (wants_parses, judging) = (self.run.question.wants_parses, &mut self.run.judging);
            let Counting { left, starts, ends } = &mut judging.counting;
            *left = left.map(|left| left - 1).filter(|&left| left > 0 && !ends.is_empty());
            if left.is_none() {
                judging.ways.append(ends);
                return Ok(());
            }
            sort_by_key(ends, |&(at, ..)| at);
            for same in ends.chunk_by(|a, b| a.0 == b.0).rev() {
                let node = match *same {
                    _ if !wants_parses => START,
                    [(_, node, Via::NOTHING)] if !self.forest.keeps_offsets() => node,
                    _ => self.forest.node_of(same.iter().map(|it| (it.1, it.2)), same[0].0),
                };
                starts.push((same[0].0, node));
            }
            ends.clear();
        }
    }
}
