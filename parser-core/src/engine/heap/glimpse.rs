//! Most guards are a few tokens, such as the keywords before a name, and most branches that were not
//! taken die within a few. The automaton tells that much without a run.

use super::machine::Heap;
use crate::engine::automaton::{Cell, Closure, KernelId, Lookup, Marks, NO_THREADS, Test};
use crate::engine::search::Job;
use crate::graph::{RuleId, RuleKind, StateId};

/// The most closures that are looked at, which bounds the recursion too.
const GUARD_STEPS: u32 = 12;
const PROBE_STEPS: u32 = 7;

/// What goes on where a region ends.
#[derive(Clone, Copy)]
enum Onwards<'a> {
    /// Nothing: whether it ends is the answer.
    Answer,
    /// Only death is of interest, so a question may be taken to end wherever its body does.
    Unknown,
    Threads(KernelId, &'a Onwards<'a>),
}

impl Heap {
    /// Whether the body of a `not` matches at `at`. `None` if `rule` is no `not`, or it takes a run.
    #[inline]
    pub(super) fn glimpse_guard(&mut self, rule: RuleId, at: usize, job: &Job<'_>) -> Option<bool> {
        self.guard_within(rule, at, &mut { GUARD_STEPS }, job)
    }

    /// Whether some threads surely come to nothing, with those `onwards` from the end of their region.
    #[inline]
    pub(super) fn dies_soon(
        &mut self,
        kernel: KernelId,
        onwards: Option<KernelId>,
        at: usize,
        job: &Job<'_>,
    ) -> bool {
        self.spent.steps += 1;
        let then = onwards.map_or(Onwards::Unknown, |it| Onwards::Threads(it, &Onwards::Unknown));
        self.glimpse(kernel, &then, at, &mut { PROBE_STEPS }, job) == Some(false)
    }

    #[inline]
    fn guard_within(
        &mut self,
        rule: RuleId,
        at: usize,
        steps: &mut u32,
        job: &Job<'_>,
    ) -> Option<bool> {
        let graph = job.layers(&self.grown);
        let guard = Some(graph.rule(rule)).filter(|it| matches!(it.kind, RuleKind::Not))?;
        if guard.only_token(|state| graph.node(state)).is_some() {
            return self.glimpse_token(guard.entry, at, job).map(|end| end.is_some());
        }
        let kernel = self.entry_kernel(rule, job);
        self.glimpse(kernel, &Onwards::Answer, at, steps, job)
    }

    /// Whether the threads end their region, or all die. `None` if that depends on a return, a value,
    /// more input or more `steps`.
    fn glimpse(
        &mut self,
        kernel: KernelId,
        then: &Onwards<'_>,
        at: usize,
        steps: &mut u32,
        job: &Job<'_>,
    ) -> Option<bool> {
        *steps = steps.checked_sub(1).filter(|_| at < job.tape.len)?;
        let Closure { marks, returned, predicts, scans, after_byte, .. } =
            self.glimpse_closure(kernel, at, steps, job)?;
        let ends = match *then {
            Onwards::Threads(onwards, then) if marks.ends => {
                self.glimpse(onwards, then, at, steps, job)?
            }
            _ => marks.ends,
        };
        if ends || (Marks { ends: false, ..marks }).has_ending() || returned != NO_THREADS {
            return ends.then_some(true);
        }
        for index in scans[0]..scans[1] {
            let (leaf, after) = self.automaton.scans[index as usize];
            let ends = match leaf.as_token() {
                Ok(state) => match self.glimpse_token(state, at, job)? {
                    Some(end) if end > at => self.glimpse(after, then, end, steps, job)?,
                    _ => false,
                },
                Err((rule, _)) => {
                    let kind = job.layers(&self.grown).rule(rule).kind;
                    let selects = matches!(
                        kind,
                        RuleKind::Filter { .. } | RuleKind::First | RuleKind::Longest
                    );
                    if !selects || matches!(then, Onwards::Answer) {
                        return None;
                    }
                    let body = self.entry_kernel(rule, job);
                    self.glimpse(body, &Onwards::Threads(after, then), at, steps, job)?
                }
            };
            if ends {
                return Some(true);
            }
        }
        let mut goes_on = |kernel, at| match kernel {
            NO_THREADS => Some(false),
            _ => self.glimpse(kernel, then, at, steps, job),
        };
        Some(goes_on(after_byte, at + 1)? || goes_on(predicts, at)?)
    }

    #[inline(always)]
    fn glimpse_closure(
        &mut self,
        kernel: KernelId,
        at: usize,
        steps: &mut u32,
        job: &Job<'_>,
    ) -> Option<Closure> {
        let (class, mut cell) = (self.automaton.class(job, at), Cell(None));
        let mut lookup = self.automaton.lookup(kernel, class);
        loop {
            lookup = match lookup {
                Lookup::Closure(id) => return Some(self.automaton.closures[id as usize]),
                Lookup::Test(id) => {
                    let (Test::Matches(leaf) | Test::MatchesEmpty(leaf)) = self.automaton.test(id);
                    let outcome = match leaf.as_token() {
                        Ok(state) => self.glimpse_token(state, at, job)? == Some(at),
                        Err((rule, _)) => self.guard_within(rule, at, steps, job)?,
                    };
                    cell = Cell(Some((id, outcome)));
                    self.automaton.after_test(id, outcome)
                }
                // Only a run can make a full cache start over.
                Lookup::Unknown if self.cache_bytes() > self.cache_limit => return None,
                Lookup::Unknown => self.automaton.learn((kernel, class, cell), job, &self.grown)?,
            }
        }
    }

    /// The end of a token, unless more input could change it.
    #[inline(always)]
    fn glimpse_token(&self, state: StateId, at: usize, job: &Job<'_>) -> Option<Option<usize>> {
        let scanned = job.layers(&self.grown).terminal(state).scan(&job.tape, at, job.host);
        (!scanned.hungry).then_some(scanned.end)
    }
}
