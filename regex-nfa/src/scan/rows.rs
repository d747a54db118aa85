//! The loop for short tokens.
//!
//! Nearly every token ends where its DFA dies, so this loop does not keep track of the last match.
//! A cell tells it all that it needs for one byte, and it gives up on anything unusual.

use super::simd::WideSet;
use super::table::{DEAD, REJECT, Table};

/// A cell is a number above the lowest byte, and one of these flags. With no flag it is the
/// offset of the next state's row.
const SHIFT: u32 = 8;
/// The state loops on this byte.
const RUN: u32 = 1;
/// The token ends before this byte. The number is its rule.
const ENDED: u32 = 2;
/// The token ends with this byte. The number is its rule.
const ENDS: u32 = 4;
/// The DFA dies, and cannot have accepted on the way.
const FAILED: u32 = 8;
/// The DFA dies and may have accepted on the way, or it goes where the rows do not.
const LEAVE: u32 = 16;

/// A row takes a kilobyte. All states that ASCII leads to get one, within these bounds.
const MIN_ROWS: usize = 32;
const MAX_ROWS: usize = 1024;

/// Past this many steps and runs, a loop without branches is likely to be faster.
const MAX_STEPS: usize = 48;

/// How the loop ended.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Dash {
    /// The longest match, past which the DFA takes no byte.
    Token { rule: u32, end: usize },
    /// There is no match, and the DFA does not take the byte at this offset.
    Failed { at: usize },
    /// The DFA is in `state` at this offset. There may be matches before it.
    Unsure { state: u32, at: usize },
}

/// The first states of a [`Table`] again, with a cell for each byte.
#[derive(Clone, Debug)]
pub(super) struct Rows {
    cells: Box<[u32]>,
    /// The bytes on which each state loops, or some of them. Empty if there is no SIMD.
    runs: Box<[WideSet]>,
    word: Option<Word>,
}

/// A state just after the start that takes a wide run and then ends, as in a name or a line. Its
/// tokens are seldom short and vary in length, so a vector beats the branches of the first steps.
#[derive(Clone, Copy, Debug)]
struct Word {
    /// The cell of the start that leads to it.
    entry: u32,
    row: usize,
    run: WideSet,
}

/// The fewest ASCII bytes on which a [`Word`] loops. Digits and blanks are fewer, and their runs short.
const WORD_BYTES: usize = 26;

impl Rows {
    pub(super) fn new(table: &Table) -> Self {
        let count = table.ascii_states().clamp(MIN_ROWS, MAX_ROWS).min(table.len()) as u32;
        let token = |state, flag| match table.rule(state) {
            rule if rule != REJECT && rule.leading_zeros() >= SHIFT => rule << SHIFT | flag,
            _ => LEAVE,
        };
        let cell = |state, byte| match table.step(state, byte) {
            DEAD if !table.follows_match(state) => FAILED,
            DEAD => token(state, ENDED),
            next if !table.has_edges(next) => token(next, ENDS),
            next if next == state => RUN,
            next if next < count => next << SHIFT,
            _ => LEAVE,
        };
        let row = |state| (0..=u8::MAX).map(move |byte| cell(state, byte));
        let run = |state| WideSet::new(|byte| table.step(state, byte) == state);
        let (cells, runs): (Box<[u32]>, Box<[WideSet]>) =
            ((0..count).flat_map(row).collect(), (0..count).map_while(run).collect());
        let word = cells.get(usize::from(b'a')).and_then(|&entry| {
            let row = if entry == RUN { 0 } else { entry as usize };
            let ascii = cells.get(row..row + 0x80).filter(|_| row as u8 == 0)?;
            let is_word = ascii.iter().all(|&cell| cell == RUN || cell & ENDED != 0)
                && ascii.iter().filter(|&&cell| cell == RUN).count() >= WORD_BYTES;
            is_word.then_some(Word { entry, row, run: *runs.get(row >> SHIFT)? })
        });
        Rows { cells, runs, word }
    }

    pub(super) fn run(&self, state: u32) -> Option<&WideSet> {
        self.runs.get(state as usize)
    }

    /// Runs from `state` at `input[at]`.
    #[inline(always)]
    pub(super) fn dash(&self, state: u32, input: &[u8], mut at: usize) -> Dash {
        let cell_at =
            |row: usize, at: usize| self.cells.get(row + usize::from(*input.get(at)?)).copied();
        let mut row = (state as usize) << SHIFT;
        let mut steps = MAX_STEPS;
        let Some(mut cell) = cell_at(row, at) else {
            return Dash::Unsure { state, at };
        };
        if cell & ENDS != 0 {
            return Dash::Token { rule: cell >> SHIFT, end: at + 1 };
        } else if let Some(word) = self.word.as_ref().filter(|it| cell == it.entry && state == 0) {
            (row, at) = (word.row, word.run.skip(input, at + 1));
            match cell_at(row, at) {
                Some(end) if end & ENDED != 0 => {
                    return Dash::Token { rule: end >> SHIFT, end: at };
                }
                Some(next) => cell = next,
                None => return Dash::Unsure { state: (row >> SHIFT) as u32, at },
            }
        }
        loop {
            if cell as u8 == 0 {
                row = cell as usize;
                at += 1;
            } else if cell == RUN {
                at += 1;
                // Runs of one or two bytes are common, and done before a vector would be loaded.
                let Some(next) = cell_at(row, at) else { break };
                if next != RUN {
                    cell = next;
                    continue;
                }
                at += 1;
                if let Some(run) = self.runs.get(row >> SHIFT) {
                    at = run.skip(input, at);
                }
            } else if cell & ENDED != 0 {
                return Dash::Token { rule: cell >> SHIFT, end: at };
            } else if cell & ENDS != 0 {
                return Dash::Token { rule: cell >> SHIFT, end: at + 1 };
            } else if cell == FAILED {
                return Dash::Failed { at };
            } else {
                break;
            }
            steps -= 1;
            match cell_at(row, at) {
                Some(next) if steps > 0 => cell = next,
                _ => break,
            }
        }
        Dash::Unsure { state: (row >> SHIFT) as u32, at }
    }
}
