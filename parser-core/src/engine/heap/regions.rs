//! Short runs for the fast path, over one part of the grammar. Their input counts as complete.

use super::machine::{Heap, Purpose, Stop};
use super::run::Retention;
use crate::engine::automaton::{Context, KernelId, Marks};
use crate::engine::search::Job;
use crate::graph::{Fork, StateId};

/// The least offsets at which an end of the grammar, and of a `longest`, is a way on.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) struct Finish {
    pub(crate) root: usize,
    pub(crate) longest: usize,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Probe {
    finish: Finish,
    /// Whether a thread ends a `longest` just short of counting.
    ties: bool,
}

impl Probe {
    pub(super) fn note(&mut self, marks: Marks, at: usize) -> Result<(), Stop> {
        self.ties |= marks.ends_longest && at + 1 == self.finish.longest;
        let goes_on = marks.ends_question
            || marks.ends_root && at >= self.finish.root
            || marks.ends_longest && at >= self.finish.longest;
        if goes_on { Err(Stop::Enough) } else { Ok(()) }
    }
}

/// What becomes of some threads.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Prospect {
    Dead,
    /// All that survives is where the parse that was taken has come.
    Merged,
    Unknown,
}

/// The first parse of a region.
pub(crate) struct Settlement {
    pub(crate) script: Vec<u32>,
    pub(crate) has_other_ends: bool,
}

/// What tells the kinds of start apart in the automaton, beside a branch number.
const REGION: u32 = u32::MAX - 1;
const ONWARDS: u32 = u32::MAX - 2;

impl Heap {
    /// The first parse from `entry` at `at` to `exit`, of those after which the next byte can come.
    /// The outer `None` is for a run that takes more than `steps` or passes a limit.
    pub(crate) fn settle(
        &mut self,
        [entry, exit]: [StateId; 2],
        at: usize,
        steps: u64,
        job: &mut Job<'_>,
    ) -> Option<Option<Settlement>> {
        let start = || ([entry], Context::up_to(&job.plan.graph, exit));
        let kernel = self.automaton.start([entry, exit, REGION], start);
        self.run_briefly(Purpose::Region, kernel, at, steps, job)?;
        if self.run.successes.is_empty() {
            return Some(None);
        }
        self.first_script(0, job).ok()?;
        let script = std::mem::take(&mut self.script);
        Some(Some(Settlement { script, has_other_ends: self.run.successes.len() > 1 }))
    }

    /// Takes back the room of a settlement's script.
    pub(crate) fn reuse(&mut self, script: Vec<u32>) {
        self.script = script;
    }

    /// Follows the branches of a fork at `start` from `branch` on. The one taken ended at `end`.
    ///
    /// A probe does not know the call stack, so a return goes to every caller. It finds too many ways
    /// on, never too few.
    pub(crate) fn probe_fork(
        &mut self,
        (state, fork, branch): (StateId, &Fork, u32),
        [start, end]: [usize; 2],
        (finish, steps): (Finish, u64),
        job: &mut Job<'_>,
    ) -> Prospect {
        let graph = &job.plan.graph;
        let kernel = self.automaton.start([state, fork.exit, branch], || {
            let later = fork.branches[branch as usize..].iter().copied();
            (later.filter(|&it| !graph.node(it).is_baseless), Context::up_to(graph, fork.exit))
        });
        let onwards = self.onwards_kernel(fork.exit);
        if self.dies_soon(kernel, Some(onwards), start, job) {
            return Prospect::Dead;
        }
        let mut prospect = self.probe(kernel, start, finish, steps, job);
        if self.run.successes.iter().any(|it| it.at as usize == end) {
            prospect = prospect.max(Prospect::Merged);
        }
        let others = self.run.successes.iter().map(|it| it.at as usize).filter(|&at| at != end);
        for at in others.collect::<Vec<_>>() {
            if prospect != Prospect::Unknown {
                prospect = prospect.max(self.probe_onwards(fork.exit, at, (finish, steps), job));
            }
        }
        prospect
    }

    /// Follows a thread whose callers are not known. Without `steps`, it only has a glimpse.
    pub(crate) fn probe_onwards(
        &mut self,
        state: StateId,
        at: usize,
        (finish, steps): (Finish, u64),
        job: &mut Job<'_>,
    ) -> Prospect {
        let kernel = self.onwards_kernel(state);
        match self.dies_soon(kernel, None, at, job) {
            true => Prospect::Dead,
            false if steps == 0 => Prospect::Unknown,
            false => self.probe(kernel, at, finish, steps, job),
        }
    }

    #[inline]
    fn onwards_kernel(&mut self, state: StateId) -> KernelId {
        self.automaton.start([state, 0, ONWARDS], || ([state], Context::Unknown))
    }

    fn probe(
        &mut self,
        kernel: KernelId,
        at: usize,
        finish: Finish,
        steps: u64,
        job: &mut Job<'_>,
    ) -> Prospect {
        let ran =
            self.run_briefly(Purpose::Probe(Probe { finish, ties: false }), kernel, at, steps, job);
        match (ran, self.purpose) {
            (None, _) => Prospect::Unknown,
            (_, Purpose::Probe(Probe { ties: true, .. })) => Prospect::Merged,
            _ => Prospect::Dead,
        }
    }

    #[inline]
    fn run_briefly(
        &mut self,
        purpose: Purpose,
        kernel: KernelId,
        at: usize,
        steps: u64,
        job: &mut Job<'_>,
    ) -> Option<()> {
        let keep =
            if purpose == Purpose::Region { Retention::IfContested } else { Retention::Never };
        self.start_main(purpose, kernel, at, keep, job);
        if self.answer_bytes() > self.answers_crowded {
            self.forget_answers(job);
        }
        self.patience = self.spent.steps + steps;
        self.next_upkeep = self.upkeep_due.min(self.patience);
        self.drive(job).ok()
    }

    /// How far the last run read.
    pub(crate) fn reach(&self) -> usize {
        self.run.at
    }

    pub(crate) fn steps(&self) -> u64 {
        self.spent.steps
    }

    /// Whether more input could have changed some answer.
    pub(crate) fn is_hungry(&self) -> bool {
        self.is_hungry
    }
}
