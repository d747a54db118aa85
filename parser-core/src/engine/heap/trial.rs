//! Runs the grammar on from a saved place, over an input that differs from there on. Repair tries its
//! edits so.

use std::hash::{Hash, Hasher};

use rustc_hash::FxHasher;

use super::machine::{Heap, Purpose, Stop};
use super::run::{Keep, Run};
use super::upkeep::CACHE_BYTES;
use crate::engine::search::Job;
use crate::error::Error;

/// The main run between two steps. It holds for any input that starts with all that it has read.
#[derive(Clone)]
pub(crate) struct Snapshot(Run);

impl Snapshot {
    pub(crate) fn at(&self) -> usize {
        self.0.at
    }

    /// Where its foremost thread is.
    pub(crate) fn front(&self) -> usize {
        self.0.heap.iter().map(|it| it.0.0.0).fold(self.0.at, usize::max)
    }

    /// How many calls are under way.
    pub(crate) fn depth(&self) -> usize {
        self.0.frames.len()
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Outcome {
    Accepted,
    Dead,
    /// It has come to the end of a tape to which more may be added.
    Starved,
    /// It has had its steps, and can be saved.
    Paused,
}

impl Heap {
    /// Starts the grammar. Until `end_trials` the automaton does not start over, since that would
    /// outdate the snapshots; it is charged instead.
    pub(crate) fn begin_trials(&mut self, job: &Job<'_>) -> Snapshot {
        self.cache_limit = usize::MAX;
        self.start_grammar(Purpose::Grammar, Keep::Never, job);
        Snapshot((*self.run).clone())
    }

    pub(crate) fn end_trials(&mut self) {
        (self.cache_limit, self.last_scan) = (CACHE_BYTES, Default::default());
    }

    /// All that is remembered by offset goes, since an edit outdates it.
    pub(crate) fn restore(&mut self, snapshot: &Snapshot) {
        self.forget_input();
        self.spent.steps += std::mem::take(&mut self.work) + snapshot.depth() as u64;
        self.last_scan = Default::default();
        (*self.run).clone_from(&snapshot.0);
    }

    /// Runs on, and pauses as soon after so many `steps` as no question is under way.
    pub(crate) fn go_on(&mut self, steps: u64, job: &mut Job<'_>) -> Result<Outcome, Error> {
        let outcome = loop {
            self.patience = self.spent.steps.saturating_add(steps);
            self.next_upkeep = self.upkeep_due.min(self.patience);
            match self.drive(job) {
                Ok(()) if self.run.successes.is_empty() => break Ok(Outcome::Dead),
                Ok(()) => break Ok(Outcome::Accepted),
                Err(Stop::Starved) => break Ok(Outcome::Starved),
                Err(Stop::Failed(error)) => break Err(error),
                Err(_) if self.waiting.is_empty() => break Ok(Outcome::Paused),
                Err(_) => {}
            }
        };
        self.patience = u64::MAX;
        outcome
    }

    /// The furthest offset that a parse has come to.
    pub(crate) fn reached(&self) -> usize {
        let runs = self.waiting.iter().map(|it| &it.0).chain([&self.run]);
        runs.filter(|run| !run.question.quiet).map(|run| run.at).fold(self.frontier.at, usize::max)
    }

    /// There is none inside a question.
    pub(crate) fn snapshot(&mut self) -> Option<Snapshot> {
        self.waiting.is_empty().then(|| {
            self.run.forget(&self.automaton);
            self.spent.steps += self.run.frames.len() as u64;
            let mut run = (*self.run).clone();
            run.partials.clear();
            Snapshot(run)
        })
    }

    /// A number that is the same for runs that would go on alike from where they have
    /// [`reached`](Self::reached), and how many calls are under way. There is none inside a question.
    pub(crate) fn fingerprint(&mut self) -> Option<(u64, usize)> {
        if !self.waiting.is_empty() || self.frontier.at > self.run.at {
            return None;
        }
        self.run.forget(&self.automaton);
        let (run, mut hasher) = (&*self.run, FxHasher::default());
        let ahead = run.heap.iter().map(|it| (it.0.0.0 - run.at, &it.0.1));
        for (distance, arrival) in run.arrivals.iter().map(|it| (0, it)).chain(ahead) {
            (distance, arrival.frame, arrival.kernel).hash(&mut hasher);
        }
        run.frames.iter().for_each(|frame| frame.callers.hash(&mut hasher));
        for pair in &run.pairs {
            (pair.frame, self.automaton.closures[pair.closure as usize].callers).hash(&mut hasher);
        }
        Some((hasher.finish(), run.frames.len()))
    }

    /// Why a run is dead, on a complete input.
    pub(crate) fn cause_of_death(&mut self, job: &mut Job<'_>) -> Result<Option<Error>, Error> {
        self.error(job)
    }
}
