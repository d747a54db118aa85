//! The scanning loop. It starts as suits a short token and changes gear if the token goes on.

use determinize::Dfa;

use super::rows::{Dash, Rows};
use super::shift::Shift;
use super::simd::with_best_instructions;
use super::table::{DEAD, Progress, REJECT, Table};

/// The least and the most bytes walked between two attempts to skip a run.
const MIN_STRETCH: usize = 2;
const MAX_STRETCH: usize = 4096;

/// A skip this long pays for the attempt.
const LONG_RUN: usize = 24;

/// A DFA over bytes whose accepting states name a rule. State 0 is the start.
#[derive(Clone, Debug)]
pub(crate) struct Machine {
    rows: Rows,
    table: Table,
    shift: Option<Box<Shift>>,
}

impl Machine {
    /// `dfa` must be minimal.
    pub(crate) fn new(dfa: &Dfa<u8, u32>) -> Self {
        let table = Table::new(dfa);
        Machine { rows: Rows::new(&table), shift: Shift::new(&table).map(Box::new), table }
    }

    pub(crate) fn state_count(&self) -> usize {
        self.table.len()
    }

    #[inline]
    pub(crate) fn step(&self, state: u32, byte: u8) -> u32 {
        self.table.step(state, byte)
    }

    #[inline]
    pub(crate) fn rule(&self, state: u32) -> u32 {
        self.table.rule(state)
    }

    #[inline]
    pub(crate) fn has_edges(&self, state: u32) -> bool {
        self.table.has_edges(state)
    }

    /// Whether all of `input` matches, by one step for each byte.
    #[inline]
    pub(crate) fn accepts(&self, input: &[u8]) -> bool {
        self.table.accepts(input)
    }

    /// The end of a token of the commonest shapes, or else a state and an offset to go on from.
    #[inline(always)]
    pub(crate) fn leap(&self, input: &[u8]) -> Result<usize, (u32, usize)> {
        self.rows.leap(input)
    }

    /// Runs from `state` at `input[at]` to the end of a usual token.
    #[inline(always)]
    pub(crate) fn dash(&self, state: u32, input: &[u8], at: usize) -> Dash {
        self.rows.dash(state, input, at)
    }

    /// Completes a run from `input[start]` that a dash has brought to `state` at `input[at]`.
    #[inline(never)]
    pub(crate) fn finish(&self, input: &[u8], start: usize, state: u32, at: usize) -> Progress {
        let rest = self.munch(state, input, at);
        if rest.rule != REJECT || !self.table.follows_match(state) {
            return rest;
        }
        let Progress { rule, end, .. } = self.munch(0, &input[..at], start);
        Progress { rule, end, ..rest }
    }

    /// Runs from `state` at `input[at]` until the DFA dies or the input ends. Between stretches
    /// it tries to skip a run, and tries less and less often while that does not pay.
    pub(crate) fn munch(&self, state: u32, input: &[u8], at: usize) -> Progress {
        with_best_instructions(
            #[inline(always)]
            || self.walk_and_skip(state, input, at),
        )
    }

    #[inline(always)]
    fn walk_and_skip(&self, state: u32, input: &[u8], at: usize) -> Progress {
        let mut progress = self.begin(state, at);
        let mut stretch = LONG_RUN;
        while progress.state != DEAD && progress.at < input.len() {
            let before = progress.at;
            if let Some(run) = self.rows.run(progress.state) {
                progress.at = run.skip(input, progress.at);
                progress.note(self.rule(progress.state));
            }
            let paid = progress.at - before >= LONG_RUN;
            stretch = if paid { MIN_STRETCH } else { MAX_STRETCH.min(2 * stretch) };
            progress = self.walk(progress, &input[..input.len().min(progress.at + stretch)]);
        }
        progress
    }

    #[inline]
    fn begin(&self, state: u32, at: usize) -> Progress {
        Progress { state, at, rule: self.rule(state), end: at }
    }

    /// Steps without a branch that depends on the state.
    #[inline(always)]
    fn walk(&self, progress: Progress, input: &[u8]) -> Progress {
        match &self.shift {
            Some(shift) => shift.walk(&self.table, progress, input),
            None => self.table.walk(progress, input),
        }
    }
}
