//! Most guards are a few tokens, such as the keywords before a name. The automaton answers those
//! without a run.

use super::machine::Heap;
use crate::engine::automaton::{KernelId, Lookup, NO_THREADS, Test};
use crate::engine::search::Job;
use crate::graph::{RuleId, RuleKind, StateId};

/// The most offsets that are looked at for one guard, which bounds the recursion too.
pub(super) const GLIMPSE_STEPS: u32 = 12;

impl Heap {
    /// Whether the body of a `not` matches at `at`. `None` if `rule` is no `not`, or the answer needs a
    /// call, a value, more input, more `steps` or a closure that is not known yet.
    pub(super) fn glimpse_guard(
        &mut self,
        rule: RuleId,
        at: usize,
        steps: &mut u32,
        job: &Job<'_>,
    ) -> Option<bool> {
        let graph = job.layers(&self.grown);
        let guard = Some(graph.rule(rule)).filter(|it| it.kind == RuleKind::Not)?;
        if guard.only_token(|state| graph.node(state)).is_some() {
            return self.glimpse_token(guard.entry, at, job).map(|end| end.is_some());
        }
        let kernel = self.entry_kernel(rule, job);
        self.glimpse(kernel, at, steps, job)
    }

    fn glimpse(
        &mut self,
        kernel: KernelId,
        at: usize,
        steps: &mut u32,
        job: &Job<'_>,
    ) -> Option<bool> {
        *steps = steps.checked_sub(1).filter(|_| at < job.tape.len)?;
        let mut lookup = self.automaton.lookup(kernel, self.automaton.class(job, at));
        let closure = loop {
            let id = match lookup {
                Lookup::Closure(id) => break self.automaton.closures[id as usize],
                Lookup::Test(id) => id,
                Lookup::Unknown => return None,
            };
            let (Test::Matches(leaf) | Test::MatchesEmpty(leaf)) = self.automaton.test(id);
            let outcome = match leaf.as_token() {
                Ok(state) => self.glimpse_token(state, at, job)? == Some(at),
                Err((rule, _)) => self.glimpse_guard(rule, at, steps, job)?,
            };
            lookup = self.automaton.after_test(id, outcome);
        };
        if closure.marks.ends {
            return Some(true);
        } else if closure.predicts != NO_THREADS {
            return None;
        }
        for index in closure.scans[0]..closure.scans[1] {
            let (leaf, after) = self.automaton.scans[index as usize];
            if let Some(end) = self.glimpse_token(leaf.as_token().ok()?, at, job)?
                && end > at
                && self.glimpse(after, end, steps, job)?
            {
                return Some(true);
            }
        }
        if closure.after_byte == NO_THREADS {
            Some(false)
        } else {
            self.glimpse(closure.after_byte, at + 1, steps, job)
        }
    }

    /// The end of a token, unless more input could change it.
    #[inline(always)]
    fn glimpse_token(&self, state: StateId, at: usize, job: &Job<'_>) -> Option<Option<usize>> {
        let scanned = job.layers(&self.grown).terminal(state).scan(&job.tape, at, job.host);
        (!scanned.hungry).then_some(scanned.end)
    }
}
