//! The heap's answers about a whole grammar.

use super::machine::{Heap, Purpose};
use super::pool::Loan;
use super::run::Retention;
use crate::count::Count;
use crate::engine::forest::{EndId, NONE};
use crate::engine::heap::answers::Ending;
use crate::engine::search::{Explanation, Found, Job, Search, Spent};
use crate::error::{Cause, Error};
use crate::graph::RuleId;

/// How far the listing of parses has come.
#[derive(Default)]
pub(super) struct Listing {
    /// The endings that are left, shortest last.
    left: Vec<Ending>,
    /// The length that the walker is at.
    walking: Option<usize>,
}

/// A verdict is not worth more steps than this for each byte, while a guess may be quicker.
const STEPS_FOR_A_BYTE: u64 = 64;

impl Heap {
    /// Runs the grammar on a complete input, so that its parses can be read.
    fn chart(&mut self, job: &mut Job<'_>) -> Result<(), Error> {
        let keep =
            if self.forest.keeps_offsets() { Retention::Always } else { Retention::IfContested };
        self.start_grammar(Purpose::Grammar, keep, job);
        self.drive_grammar(job).map(drop)
    }

    /// The successes of the grammar, shortest first. Those of a plain run are not in the forest.
    fn all_endings(&mut self, job: &mut Job<'_>) -> Result<Vec<Ending>, Error> {
        self.chart(job)?;
        match self.run.is_plain {
            true => {
                Ok(self.run.successes.iter().map(|it| Ending { at: it.at, end: NONE }).collect())
            }
            false => self.plant(0, job),
        }
    }

    fn only_end(&mut self, job: &mut Job<'_>) -> Result<Option<EndId>, Error> {
        Ok(self.all_endings(job)?.last().map(|ending| ending.end))
    }

    fn longest(&self) -> Found {
        self.run.successes.last().map_or(Found::Nothing, |last| Found::Parse(last.at as usize))
    }

    /// The error for an input with several parses. The heap must be [`Loan::for_ambiguity`].
    pub(crate) fn ambiguity(&mut self, job: &mut Job<'_>) -> Result<Option<Error>, Error> {
        let Some(end) = self.only_end(job)?.filter(|&end| end != NONE) else { return Ok(None) };
        self.check_memory(job, 2 * self.forest.bytes())?;
        let graph = job.layers(&self.grown);
        let label = |rule: RuleId| graph.rule(rule).label.clone().filter(|label| !label.is_empty());
        let smallest = self.forest.smallest_ambiguity(end, &|rule| label(rule).is_some());
        Ok(smallest.map(|(span, rule)| Error::new(Cause::Ambiguous(rule.and_then(label)), span)))
    }
}

impl Search for Loan {
    fn recognise(&mut self, job: &mut Job<'_>) -> Result<Found, Error> {
        if self.purpose != Purpose::Grammar {
            self.start_grammar(Purpose::Grammar, Retention::Never, job);
        }
        Ok(if self.drive_grammar(job)? { self.longest() } else { Found::Starved })
    }

    fn recognise_briskly(&mut self, job: &mut Job<'_>) -> Result<Option<Found>, Error> {
        self.start_grammar(Purpose::Grammar, Retention::Never, job);
        self.patience = self.spent.steps + STEPS_FOR_A_BYTE * (job.tape.len as u64 + 64);
        let found = self.drive_grammar(job).map(|is_over| is_over.then(|| self.longest()));
        self.patience = u64::MAX;
        found
    }

    fn first(&mut self, job: &mut Job<'_>, length: usize) -> Result<bool, Error> {
        self.chart(job)?;
        self.run.successes.retain(|success| success.at as usize == length);
        if self.run.successes.is_empty() {
            return Ok(false);
        }
        self.first_script(0, job)?;
        self.drop_chart();
        Ok(true)
    }

    fn next(&mut self, job: &mut Job<'_>) -> Result<Found, Error> {
        let heap = &mut **self;
        if heap.purpose == Purpose::Nothing {
            heap.listing.left = heap.all_endings(job)?;
            heap.listing.left.reverse();
            if !heap.listing.left.is_empty() {
                heap.drop_chart();
            }
        }
        // The limit on work is for each answer.
        heap.work = 0;
        loop {
            if let Some(length) = heap.listing.walking
                && heap.walk(job)?.is_some()
            {
                return Ok(Found::Parse(length));
            }
            heap.listing.walking = None;
            let Some(Ending { at, end }) = heap.listing.left.pop() else {
                return Ok(Found::Nothing);
            };
            if end == NONE {
                heap.script.clear();
                return Ok(Found::Parse(at as usize));
            }
            heap.walker.start(&heap.forest, &[end]);
            heap.listing.walking = Some(at as usize);
        }
    }

    fn skip_shorter(&mut self) {
        if !self.listing.left.is_empty() {
            self.listing.left.truncate(1);
            self.listing.walking = None;
        }
    }

    fn script(&self) -> &[u32] {
        if self.listing.walking.is_some() { &self.walker.script } else { &self.script }
    }

    fn count(&mut self, job: &mut Job<'_>) -> Result<Count, Error> {
        match self.only_end(job)? {
            None => Ok(0.into()),
            Some(NONE) => Ok(1.into()),
            Some(end) => {
                self.drop_chart();
                let survey = self.forest.bytes();
                self.check_memory(job, survey)?;
                let count = self.forest.count(end, self.room_left(job).saturating_sub(survey));
                count.ok_or_else(|| Error::at(Cause::Memory(job.limits.memory), self.run.at))
            }
        }
    }

    fn count_to_two(&mut self, job: &mut Job<'_>) -> Result<u8, Error> {
        match self.only_end(job)? {
            None => Ok(0),
            Some(end) if end != NONE && self.forest.is_ambiguous(end) => Ok(2),
            Some(_) => self.first_script(0, job).map(|()| 1),
        }
    }

    fn exhaust(&mut self, job: &mut Job<'_>) -> Result<(), Error> {
        self.all_endings(job).map(drop)
    }

    fn explain(&mut self, job: &mut Job<'_>) -> Result<Explanation, Error> {
        Ok(self.error(job)?.map_or(Explanation::Starved, Explanation::Error))
    }

    fn spent(&self) -> Spent {
        self.spent
    }
}
