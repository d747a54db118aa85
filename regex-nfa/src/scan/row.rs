//! A state laid out for short tokens: indexed by the byte itself, and able to skip a run.

use super::simd::WideSet;
use super::table::{DEAD, Table};

/// In a row, the dead state.
pub(super) const DEAD_ROW: u8 = u8::MAX;

/// In a row, any state that has no row. States below this number have one.
pub(super) const NO_ROW: u8 = u8::MAX - 1;

#[derive(Clone, Debug)]
pub(super) struct Row {
    pub(super) next: [u8; 256],
    pub(super) rule: u32,
    /// The bytes on which the state loops, or some of them.
    run: Option<WideSet>,
}

impl Row {
    pub(super) fn new(table: &Table, state: u32) -> Self {
        let next = std::array::from_fn(|byte| match table.step(state, byte as u8) {
            DEAD => DEAD_ROW,
            target => target.min(NO_ROW.into()) as u8,
        });
        let run = WideSet::new(|byte| u32::from(next[usize::from(byte)]) == state);
        Row {
            next,
            rule: table.rule(state),
            run,
        }
    }

    /// Moves `at` over bytes on which this row, numbered `state`, loops. It may stop early.
    #[inline(always)]
    pub(super) fn skip_run(&self, state: u8, input: &[u8], mut at: usize) -> usize {
        if let Some(run) = &self.run {
            while let Some(bytes) = input.get(at..).and_then(<[u8]>::first_chunk) {
                let members = run.leading(bytes);
                if members < bytes.len() {
                    return at + members;
                }
                at += bytes.len();
            }
        }
        while input
            .get(at)
            .is_some_and(|&byte| self.next[usize::from(byte)] == state)
        {
            at += 1;
        }
        at
    }
}
