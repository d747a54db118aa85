//! The loop for short tokens.
//!
//! Nearly every token ends where its DFA dies, so this loop does not keep track of the last match.
//! A cell tells it all that it needs for one byte, and it gives up on anything unusual.

use super::simd::WideSet;
use super::table::{DEAD, Table};

/// A cell is a number and one of these flags. With no flag it is the next state.
type Cell = u16;
const NUMBER: Cell = (1 << 12) - 1;
/// The state loops on this byte.
const RUN: Cell = 1 << 12;
/// The same where a vector should read on.
const WIDE_RUN: Cell = RUN + 1;
/// The token ends before this byte. The number is its rule.
const ENDED: Cell = 1 << 13;
/// The token ends with this byte. The number is its rule.
const ENDS: Cell = 1 << 14;
/// The DFA dies, and cannot have accepted on the way.
const FAILED: Cell = 1 << 15;
/// The DFA dies and may have accepted on the way, or it goes where the rows do not.
const LEAVE: Cell = FAILED + 1;

/// A row takes half a kilobyte. All states that ASCII leads to get one, within these bounds.
const MIN_ROWS: usize = 32;
const MAX_ROWS: usize = 1024;

/// Past this many steps and runs, a loop without branches is likely to be faster.
const MAX_STEPS: usize = 48;

/// A state that loops on this many ASCII bytes is in a name or a string. The length of those varies, as
/// that of blanks does.
const WIDE_BYTES: usize = 26;

/// Other runs, as of digits, are first read byte by byte. The processor foresees where those end,
/// and does not have to wait for a vector.
const NARROW_STEPS: usize = 16;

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
    cells: Box<[[Cell; 256]]>,
    /// The bytes on which each state loops, or some of them. Empty if there is no SIMD.
    runs: Box<[WideSet]>,
    word: Option<Word>,
}

/// The commonest state to follow the start and take a run, as in a name, a string or blanks. It is
/// at a fixed place, so that its vectors are loaded without waiting for the first byte.
#[derive(Clone, Debug)]
struct Word {
    state: u32,
    starts: [bool; 256],
    run: WideSet,
    cells: [Cell; 256],
}

impl Rows {
    pub(super) fn new(table: &Table) -> Self {
        let count = table.ascii_states().clamp(MIN_ROWS, MAX_ROWS).min(table.len()) as u32;
        let is_wide = |state| {
            let loops = |byte: &u8| table.step(state, *byte) == state;
            loops(&b' ') || (0..0x80).filter(loops).count() >= WIDE_BYTES
        };
        let is_wide = Vec::from_iter((0..count).map(is_wide));
        let token = |state, flag| match Cell::try_from(table.rule(state)) {
            Ok(rule @ ..=NUMBER) => rule | flag,
            _ => LEAVE,
        };
        let cell = |state, byte| match table.step(state, byte) {
            DEAD if !table.follows_match(state) => FAILED,
            DEAD => token(state, ENDED),
            next if !table.has_edges(next) => token(next, ENDS),
            next if next == state && is_wide[state as usize] => WIDE_RUN,
            next if next == state => RUN,
            next if next < count => next as Cell,
            _ => LEAVE,
        };
        let row = |state| std::array::from_fn(|byte| cell(state, byte as u8));
        let run = |state| WideSet::new(|byte| table.step(state, byte) == state);
        let (cells, runs): (Box<[[Cell; 256]]>, Box<[WideSet]>) =
            ((0..count).map(row).collect(), (0..count).map_while(run).collect());
        let word = Word::new(table, &cells, &runs);
        Rows { cells, runs, word }
    }

    pub(super) fn run(&self, state: u32) -> Option<&WideSet> {
        self.runs.get(state as usize)
    }

    /// The end of a token that is one byte and a run, with or without a byte to close it. Most are,
    /// and this needs few registers. Or else, a state and an offset to go on from.
    #[inline(always)]
    pub(super) fn leap(&self, input: &[u8]) -> Result<usize, (u32, usize)> {
        let (Some(word), Some(&first)) = (&self.word, input.first()) else { return Err((0, 0)) };
        if !word.starts[usize::from(first)] {
            return Err((0, 0));
        }
        let at = word.run.skip(input, 1);
        match input.get(at).map(|&byte| word.cells[usize::from(byte)]) {
            Some(next) if next & ENDED != 0 => Ok(at),
            Some(next) if next & ENDS != 0 => Ok(at + 1),
            _ => Err((word.state, at)),
        }
    }

    /// Runs from `state` at `input[at]`.
    #[inline(always)]
    pub(super) fn dash(&self, mut state: u32, input: &[u8], mut at: usize) -> Dash {
        let Some(mut row) = self.cells.get(state as usize) else {
            return Dash::Unsure { state, at };
        };
        for _ in 0..MAX_STEPS {
            let Some(&byte) = input.get(at) else { break };
            let cell = row[usize::from(byte)];
            if let Some(next) = self.cells.get(usize::from(cell)) {
                (state, row, at) = (cell.into(), next, at + 1);
            } else if cell == RUN {
                at = self.skip_narrow(state, row, input, at + 1);
            } else if cell & ENDED != 0 {
                return Dash::Token { rule: (cell & NUMBER).into(), end: at };
            } else if cell == WIDE_RUN {
                at = self.skip(state, input, at + 1);
            } else if cell & ENDS != 0 {
                return Dash::Token { rule: (cell & NUMBER).into(), end: at + 1 };
            } else if cell == FAILED {
                return Dash::Failed { at };
            } else {
                break;
            }
        }
        Dash::Unsure { state, at }
    }

    #[inline(always)]
    fn skip_narrow(&self, state: u32, row: &[Cell; 256], input: &[u8], at: usize) -> usize {
        let Some(near) = input.get(at..).and_then(<[u8]>::first_chunk::<NARROW_STEPS>) else {
            return at;
        };
        match near.iter().position(|&byte| row[usize::from(byte)] != RUN) {
            Some(length) => at + length,
            None => self.skip(state, input, at + NARROW_STEPS),
        }
    }

    #[inline(always)]
    fn skip(&self, state: u32, input: &[u8], at: usize) -> usize {
        self.run(state).map_or(at, |run| run.skip(input, at))
    }
}

impl Word {
    fn new(table: &Table, cells: &[[Cell; 256]], runs: &[WideSet]) -> Option<Self> {
        let width = |state: u32| {
            let ascii = cells.get(state as usize).map_or(&[][..], |row| &row[..0x80]);
            // Where a run is followed by more than a closer, as in a number, it is seldom long.
            let count = |holds: fn(Cell) -> bool| ascii.iter().filter(|&&it| holds(it)).count();
            if count(|it| it < RUN) > 1 { 0 } else { count(|it| it & RUN != 0) }
        };
        let mut states: Vec<u32> = (0..0x80).map(|byte| table.step(0, byte)).collect();
        states.sort_unstable();
        let entered =
            states.chunk_by(|a, b| a == b).map(|same| (width(same[0]) * same.len(), same[0]));
        let (_, state) = entered.max().filter(|it| it.0 > 0)?;
        Some(Word {
            state,
            starts: std::array::from_fn(|byte| table.step(0, byte as u8) == state),
            run: *runs.get(state as usize)?,
            cells: cells[state as usize],
        })
    }
}
