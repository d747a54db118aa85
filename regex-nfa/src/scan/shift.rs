//! A DFA of up to ten states, with all of a byte's transitions in one word.
//!
//! A state is the position of its six-bit field in that word, so a step is one shift, and the
//! load of the word does not wait for the state. The idea is Per Vognsen's shift-based DFA.

use super::table::{DEAD, Progress, REJECT, Table};

const MAX_STATES: usize = 10;

/// The dead state needs no field: an arithmetic shift by 63 copies the top bit, which is always
/// set, and so gives 63 again.
const DEAD_FIELD: i64 = 63;

/// How many steps are taken between checks for death and acceptance.
const BLOCK: usize = 16;

#[derive(Clone, Debug)]
pub(super) struct Shift {
    words: [i64; 256],
    /// The field of each state. It is at an odd position exactly if the state accepts.
    fields: [u8; MAX_STATES],
    /// The state of each field.
    states: [u32; 64],
}

impl Shift {
    pub(super) fn new(table: &Table) -> Option<Self> {
        if table.len() > MAX_STATES {
            return None;
        }
        let accepts = |state: u32| table.rule(state) != REJECT;
        let mut order: Vec<u32> = (0..table.len() as u32).collect();
        order.sort_by_key(|&state| accepts(state));
        let (mut fields, mut states) = ([0; MAX_STATES], [DEAD; 64]);
        for (rank, &state) in order.iter().enumerate() {
            let field = 6 * rank + usize::from(accepts(state));
            fields[state as usize] = field as u8;
            states[field] = state;
        }
        let words = std::array::from_fn(|byte| {
            order.iter().fold(i64::MIN, |word, &state| {
                let target = fields.get(table.step(state, byte as u8) as usize);
                word | target.map_or(DEAD_FIELD, |&field| field.into()) << fields[state as usize]
            })
        });
        Some(Shift { words, fields, states })
    }

    /// Only the low six bits of `field` count, and the shift instruction ignores the others.
    #[inline(always)]
    fn step(&self, field: i64, byte: u8) -> i64 {
        self.words[usize::from(byte)].wrapping_shr(field as u32)
    }

    fn state(&self, field: i64) -> u32 {
        self.states[(field & 63) as usize]
    }

    /// Steps until the DFA dies or the input ends.
    #[inline(always)]
    pub(super) fn walk(&self, table: &Table, mut progress: Progress, input: &[u8]) -> Progress {
        let mut field = i64::from(self.fields[progress.state as usize]);
        let mut at = progress.at;
        let mut last_accepting_block = None;
        for block in input[at..].as_chunks::<BLOCK>().0 {
            let (mut next, mut seen) = (field, 0);
            for &byte in block {
                next = self.step(next, byte);
                seen |= next;
            }
            // The dead field is odd too. One test for both keeps `seen` in a register.
            if seen & 1 == 1 {
                if next & 63 == DEAD_FIELD {
                    break;
                }
                last_accepting_block = Some((field, at));
            }
            (field, at) = (next, at + BLOCK);
        }

        let tail = self.walk_bytes(field, at, input);
        let accepted = tail.accepted.or_else(|| {
            let (field, at) = last_accepting_block?;
            self.walk_bytes(field, at, &input[..at + BLOCK]).accepted
        });
        if let Some((field, end)) = accepted {
            (progress.rule, progress.end) = (table.rule(self.state(field)), end);
        }
        Progress { state: self.state(tail.field), at: tail.at, ..progress }
    }

    #[inline]
    fn walk_bytes(&self, mut field: i64, mut at: usize, input: &[u8]) -> Walked {
        let mut accepted = (field, at);
        for &byte in &input[at..] {
            field = self.step(field, byte);
            if field & 63 == DEAD_FIELD {
                break;
            }
            at += 1;
            if field & 1 == 1 {
                accepted = (field, at);
            }
        }
        Walked { field, at, accepted: (accepted.0 & 1 == 1).then_some(accepted) }
    }
}

struct Walked {
    field: i64,
    at: usize,
    /// The last accepting field, and the offset at which it was reached.
    accepted: Option<(i64, usize)>,
}
