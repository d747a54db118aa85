//! Runs the grammar on from a saved place, over an input that differs from there on. Repair tries its
//! edits so.

use std::hash::{Hash, Hasher};

use rustc_hash::FxHasher;

use super::answers::{Answer, UNCONFINED};
use super::machine::{Heap, Purpose, Stop};
use super::run::{Debt, Retention, Run};
use super::upkeep::CACHE_BYTES;
use crate::engine::automaton::Automaton;
use crate::engine::search::Job;
use crate::error::Error;
use crate::graph::RuleKind;

/// The main run and the questions under way, outermost first, each between two steps. It holds for
/// any input that starts with all that they have read.
pub(crate) struct Snapshot(Vec<Run>);

impl Snapshot {
    pub(crate) fn at(&self) -> usize {
        self.0.last().map_or(0, |run| run.at)
    }

    /// Where its foremost thread is.
    pub(crate) fn front(&self) -> usize {
        self.0.iter().flat_map(|run| &run.heap).map(|it| it.0.0.0).fold(self.at(), usize::max)
    }

    /// What a copy of it costs, in steps.
    pub(crate) fn size(&self) -> usize {
        self.0.iter().map(|run| run.frames.len() + run.successes.len()).sum()
    }
}

impl Run {
    /// The [`askers`](Self::askers) of a question that it asks now.
    pub(super) fn as_asker(&self) -> (u64, usize) {
        let (mut hasher, mut deepest) = (FxHasher::default(), 0);
        self.askers.0.hash(&mut hasher);
        for arrival in &self.arrivals {
            let depth = self.frames[arrival.frame as usize].depth;
            (arrival.kernel, depth).hash(&mut hasher);
            deepest = deepest.max(depth as usize);
        }
        (hasher.finish(), self.askers.1 + deepest + 1)
    }

    /// Hashes its threads and their callers, but no offset. It must have forgotten what is dead.
    fn digest(&self, automaton: &Automaton, hasher: &mut FxHasher) {
        (self.question.rule, self.askers.0).hash(hasher);
        let ahead = self.heap.iter().map(|it| (it.0.0.0 - self.at, &it.0.1));
        for (distance, arrival) in self.arrivals.iter().map(|it| (0, it)).chain(ahead) {
            (distance, arrival.frame, arrival.kernel).hash(hasher);
        }
        self.frames.iter().for_each(|frame| frame.callers.hash(hasher));
        for pair in &self.pairs {
            (pair.frame, automaton.closures[pair.closure as usize].callers).hash(hasher);
        }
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

/// When a run may [guess](Heap::settle_debt) an answer that is costly.
#[derive(Clone, Copy)]
pub(crate) enum Rigour {
    Exact,
    /// It tries an edit, and may guess where the question has read past its last end.
    Rough,
    /// It only tells whether an edit can be read, on an input that is cut off there.
    Cursory,
}

impl Heap {
    /// Starts the grammar. Until `end_trials` the automaton does not start over and what `bind` gave
    /// is not forgotten, since that would outdate the snapshots; both are charged instead.
    pub(crate) fn begin_trials(&mut self, job: &Job<'_>) -> Snapshot {
        (self.has_trials, self.cache_limit) = (true, usize::MAX);
        self.start_grammar(Purpose::Grammar, Retention::Never, job);
        Snapshot(vec![(*self.run).clone()])
    }

    pub(crate) fn end_trials(&mut self) {
        (self.has_trials, self.cache_limit) = (false, CACHE_BYTES);
        self.last_scan = Default::default();
    }

    /// All that is remembered by offset goes, since an edit outdates it.
    pub(crate) fn restore(&mut self, snapshot: &Snapshot) {
        while let Some((run, _)) = self.waiting.pop() {
            self.recycle(run);
        }
        self.forget_input();
        self.rigour = Rigour::Exact;
        self.spent.steps += std::mem::take(&mut self.work) + snapshot.size() as u64;
        self.last_scan = Default::default();
        self.run.copy_from(&snapshot.0[0]);
        for question in &snapshot.0[1..] {
            let mut run = self.spare.pop().unwrap_or_default();
            run.copy_from(question);
            self.wait_for(run);
        }
    }

    /// Forgets that trials have looked at the end of their input. An error would run the whole grammar
    /// again to learn whether it [ran out](Error::ran_out).
    pub(crate) fn forget_hunger(&mut self) {
        self.is_hungry = false;
    }

    /// Runs on, and pauses after about so many `steps`.
    pub(crate) fn go_on(&mut self, steps: u64, job: &mut Job<'_>) -> Result<Outcome, Error> {
        self.patience = self.spent.steps.saturating_add(steps);
        self.next_upkeep = self.upkeep_due.min(self.patience);
        let was_hungry = self.is_hungry || !job.tape.more && !self.run.partials.is_empty();
        let outcome = match self.drive(job) {
            Ok(()) if self.run.successes.is_empty() => Ok(Outcome::Dead),
            // The grammar has ended where the window does. The last step tells if the input does too.
            Ok(()) if job.tape.more => {
                self.run.successes.clear();
                self.run.commit();
                self.run.is_over = false;
                Ok(Outcome::Starved)
            }
            Ok(()) => Ok(Outcome::Accepted),
            Err(Stop::Starved) => Ok(Outcome::Starved),
            Err(Stop::Failed(error)) => Err(error),
            Err(Stop::Enough | Stop::Unwind) => Ok(Outcome::Paused),
        };
        // The end of a window is not that of the input.
        self.is_hungry = was_hungry || self.is_hungry && !job.tape.more;
        self.patience = u64::MAX;
        outcome
    }

    /// The main run, then the questions under way.
    fn stack(&self) -> impl Iterator<Item = &Run> {
        self.waiting.iter().map(|it| &*it.0).chain([&*self.run])
    }

    /// The furthest offset that a parse has come to.
    pub(crate) fn reached(&self) -> usize {
        let runs = self.stack().filter(|run| !run.question.quiet);
        runs.map(|run| run.at).fold(self.frontier.at, usize::max)
    }

    /// Makes the outer runs independent of the answers and the forest, and tells how many. The last
    /// of them asks the others again when it is restored.
    ///
    /// `None` if they are behind the place that a parse has reached: then they are what is left of a
    /// question that read further, and an edit there would change its answer.
    fn detach(&mut self, job: &Job<'_>) -> Option<usize> {
        let is_free = |run: &&Run| {
            let is_whole = !run.question.quiet && run.question.limit == UNCONFINED;
            is_whole && run.debt != Debt::Paying && self.answers.growing.is_empty()
        };
        let count = 1 + self.stack().skip(1).take_while(is_free).count();
        self.stack().nth(count - 1).filter(|last| last.at == self.reached())?;
        let runs = self.waiting.iter_mut().map(|it| &mut it.0).chain([&mut self.run]);
        for run in runs.take(count) {
            let kind = job.layers(&self.grown).rule(run.question.rule).kind;
            let reads_chart = kind == RuleKind::First || kind.subject().is_some();
            if reads_chart && !run.judging.is_judged() {
                run.debt = Debt::Owed;
            }
            // A question that is asked again from inside is found out one level further in.
            self.answers.open.remove(&run.question);
            (run.keep, run.question.wants_parses) = (Retention::Never, false);
            run.forget(&self.automaton);
            if reads_chart || kind == RuleKind::Longest {
                run.successes.drain(..run.successes.len().saturating_sub(1));
                run.commit();
            }
            self.spent.steps += (run.frames.len() + run.successes.len()) as u64;
        }
        Some(count)
    }

    /// Starts a question again, for the chart that it owes.
    ///
    /// But a long list in a `first` or a `filter` has an end before each item, and every trial that dies
    /// in it would read it all again. A rough run takes the last of those ends for the answer.
    #[cold]
    pub(super) fn settle_debt(&mut self, kind: RuleKind) -> Option<Answer> {
        const LONG: u32 = 256;
        let end = self.run.successes.last()?.at;
        let may_guess = match self.rigour {
            Rigour::Exact => false,
            Rigour::Rough => (end as usize) < self.run.at.max(self.frontier.at),
            Rigour::Cursory => true,
        };
        let is_long = end - self.run.question.start > LONG;
        if may_guess && is_long && !matches!(kind, RuleKind::Bind { .. }) {
            return Some(Answer::Plain(end));
        }
        (self.run.debt, self.run.keep) = (Debt::Paying, Retention::IfContested);
        self.run.restart();
        None
    }

    /// The runs as they are, if they can be [detached](Self::detach).
    pub(crate) fn snapshot(&mut self, job: &Job<'_>) -> Option<Snapshot> {
        let count = self.detach(job)?;
        Some(Snapshot(self.stack().take(count).cloned().collect()))
    }

    /// A number that is the same for parses that would go on alike from where they have
    /// [`reached`](Self::reached), and how many calls are under way. It may be the same for others
    /// too, so it only serves to choose which are tried.
    pub(crate) fn fingerprint(&mut self, job: &Job<'_>) -> Option<(u64, usize)> {
        let (mut hasher, mut depth) = (FxHasher::default(), 0);
        let mut add = |run: &Run, automaton: &Automaton| {
            run.digest(automaton, &mut hasher);
            depth = depth.max(run.askers.1 + run.frames.len());
        };
        if self.waiting.is_empty() && self.run.is_over {
            let reached = self.reached();
            let questions = self.frontier.runs.iter_mut().filter(|run| run.at == reached);
            for run in questions.chain([&mut self.run]) {
                run.forget(&self.automaton);
                add(run, &self.automaton);
            }
        } else {
            let count = self.detach(job)?;
            self.stack().take(count).for_each(|run| add(run, &self.automaton));
        }
        Some((hasher.finish(), depth))
    }

    /// Why a run is dead, on a complete input.
    pub(crate) fn cause_of_death(&mut self, job: &mut Job<'_>) -> Result<Option<Error>, Error> {
        self.error(job)
    }
}
