//! The scanning loop. It starts as suits a short token and changes gear if the token goes on.

use determinize::Dfa;

use super::row::{DEAD_ROW, NO_ROW, Row};
use super::shift::Shift;
use super::table::{DEAD, Progress, Table};

/// How many bytes are scanned row by row. That loop branches on each byte, which is the fastest
/// way through a token and a slow way through a long input with no pattern to it.
const SHORT: usize = 64;

/// The least and the most bytes walked between two attempts to skip a run.
const MIN_STRETCH: usize = 16;
const MAX_STRETCH: usize = 4096;

/// A DFA over bytes whose accepting states name a rule. State 0 is the start.
#[derive(Clone, Debug)]
pub(crate) struct Machine {
    /// The first states again, in a faster and larger form.
    rows: Box<[Row]>,
    table: Table,
    shift: Option<Box<Shift>>,
}

impl Machine {
    /// `dfa` must be minimal.
    pub(crate) fn new(dfa: &Dfa<u8, u32>) -> Self {
        let table = Table::new(dfa);
        let rows = (0..table.len().min(NO_ROW.into())).map(|id| Row::new(&table, id as u32));
        Machine {
            rows: rows.collect(),
            shift: Shift::new(&table).map(Box::new),
            table,
        }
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

    /// Runs from `state` at `input[at]` until the DFA dies or the input ends.
    #[inline(always)]
    pub(crate) fn munch(&self, state: u32, input: &[u8], at: usize) -> Progress {
        let Some(mut row) = self.rows.get(state as usize) else {
            return self.munch_long(self.begin(state, at), input);
        };
        let mut progress = Progress {
            state,
            at,
            rule: row.rule,
            end: at,
        };
        let mut state = state as u8;
        let short = &input[..input.len().min(at + SHORT)];
        while let Some(&byte) = short.get(progress.at) {
            let next = row.next[usize::from(byte)];
            if next == state {
                progress.at = row.skip_run(state, input, progress.at + 1);
            } else if let Some(next_row) = self.rows.get(usize::from(next)) {
                (state, row) = (next, next_row);
                progress.at += 1;
            } else if next == DEAD_ROW {
                return Progress {
                    state: DEAD,
                    ..progress
                };
            } else {
                break;
            }
            progress.note(row.rule);
        }
        progress.state = state.into();
        if progress.at == input.len() {
            progress
        } else {
            self.munch_long(progress, input)
        }
    }

    #[inline]
    pub(super) fn begin(&self, state: u32, at: usize) -> Progress {
        Progress {
            state,
            at,
            rule: self.rule(state),
            end: at,
        }
    }

    /// Goes on without a branch that depends on the state. Between stretches it tries to skip a
    /// run, and tries less and less often while that does not pay.
    #[inline(never)]
    pub(super) fn munch_long(&self, mut progress: Progress, input: &[u8]) -> Progress {
        let mut stretch = SHORT;
        loop {
            let part = &input[..input.len().min(progress.at + stretch)];
            progress = match &self.shift {
                Some(shift) => shift.walk(&self.table, progress, part),
                None => self.table.walk(progress, part),
            };
            if progress.state == DEAD || progress.at == input.len() {
                return progress;
            }
            if let Some(row) = self.rows.get(progress.state as usize) {
                progress.at = row.skip_run(progress.state as u8, input, progress.at);
                progress.note(row.rule);
            }
            let paid = progress.at - part.len() >= SHORT;
            stretch = if paid {
                MIN_STRETCH
            } else {
                MAX_STRETCH.min(2 * stretch)
            };
        }
    }
}
