//! The heap and the patched input, on which candidates are tried.

use std::rc::Rc;

use super::candidate::{Candidate, Trial};
use super::text::Text;
use crate::engine::{Job, Loan, Outcome, Rigour, Snapshot};
use crate::error::{Cause, Error};
use crate::graph::Word;
use crate::input::Patch;

/// The typed half of a grammar, on one real input.
pub(crate) trait Jobs {
    /// Calls `work` once, with a job on `patch`, to which there may be `more`.
    fn with_job(&mut self, patch: &Patch<'_>, more: bool, work: &mut dyn FnMut(&mut Job<'_>));
}

/// What starting a trial costs, in steps.
const TRIAL_WORK: u64 = 32;

pub(crate) struct Lab<'a> {
    pub(crate) heap: Loan,
    pub(crate) patch: Patch<'a>,
    pub(super) jobs: &'a mut dyn Jobs,
    pub(super) text: Text<'a>,
    pub(super) words: &'a [Word],
    /// The work so far, beside the heap's steps, and the most that both may be.
    pub(super) work: u64,
    pub(super) work_limit: u64,
    /// The real offset of the foremost thread that the present trial began with.
    pub(super) front: usize,
    /// The offset of the latest error.
    pub(super) error_at: usize,
    /// How many of the latest searches have ended in a skip, or in several edits that take input away.
    pub(super) losses: usize,
}

impl Lab<'_> {
    pub(super) fn run<T>(
        &mut self,
        more: bool,
        mut work: impl FnMut(&mut Loan, &mut Job<'_>) -> T,
    ) -> T {
        let (heap, mut result) = (&mut self.heap, None);
        self.jobs.with_job(&self.patch, more, &mut |job| result = Some(work(heap, job)));
        result.expect("the work is called")
    }

    /// Runs on over the patch as it is. A limit that is passed gets its real offset.
    pub(super) fn go_on(&mut self, steps: u64, more: bool) -> Result<Outcome, Error> {
        if self.work + self.heap.spent.steps > self.work_limit {
            return Err(Error::at(Cause::Work(self.work_limit), self.error_at));
        }
        let outcome = self.run(more, |heap, job| heap.go_on(steps, job));
        outcome.map_err(|error| error.unpatched(&self.patch))
    }

    pub(super) fn snapshot(&mut self) -> Option<Rc<Snapshot>> {
        self.run(true, |heap, job| heap.snapshot(job)).map(Rc::new)
    }

    pub(super) fn fingerprint(&mut self) -> Option<(u64, usize)> {
        self.run(true, |heap, job| heap.fingerprint(job))
    }

    /// Lets the patch end at about this real offset. Tells whether there is more.
    pub(super) fn open_window(&mut self, end: usize) -> bool {
        let end = self.text.boundary(end);
        self.work += end.saturating_sub(self.patch.real_end()) as u64 / 64;
        self.patch.end_at(end);
        end < self.text.len
    }

    pub(super) fn apply(&mut self, candidate: &Candidate) {
        self.patch.set(candidate.changes.iter().map(|change| &change.splice));
    }

    /// Starts a candidate from a snapshot.
    pub(super) fn start(&mut self, candidate: &Candidate, from: &Snapshot) {
        self.work += TRIAL_WORK;
        self.apply(candidate);
        // A long token or comment may have taken the snapshot past the window that is asked for.
        self.front = self.patch.real_start(from.front());
        self.heap.restore(from);
        self.heap.rigour = Rigour::Rough;
    }

    /// Runs on until the run is over, or has come to the real offset `goal` and a little beyond.
    pub(super) fn run_to(&mut self, goal: usize) -> Result<Trial, Error> {
        let mut margin = self.text.token_size();
        loop {
            let more = self.open_window(goal.max(self.front).saturating_add(margin));
            let trial = self.go_on(u64::MAX, more).map(|outcome| self.trial(outcome))?;
            if trial.outcome != Outcome::Starved || trial.reached >= Some(goal) {
                return Ok(trial);
            }
            margin *= 8;
        }
    }

    /// Runs a candidate as if the input ended after its last edit.
    pub(super) fn run_edits(&mut self, candidate: &Candidate) -> Result<Trial, Error> {
        self.start(candidate, &candidate.base);
        if candidate.end() < self.text.len {
            self.heap.rigour = Rigour::Cursory;
        }
        self.go_on(u64::MAX, false).map(|outcome| self.trial(outcome))
    }

    fn trial(&self, outcome: Outcome) -> Trial {
        let reached = self.heap.reached();
        let is_past = self.patch.splices.last().is_none_or(|last| {
            let pad = usize::from(self.text.inventory.has_blanks && last.text.ends_with(b" "));
            reached + pad >= last.end()
        });
        Trial { outcome, reached: is_past.then(|| self.patch.real_start(reached)) }
    }
}
