//! The transition table that holds a DFA of any size.

use determinize::Dfa;

/// The state from which no match can be reached. It is past the end of every table.
pub(crate) const DEAD: u32 = u32::MAX;

/// The value of a state that does not accept.
pub(crate) const REJECT: u32 = u32::MAX;

/// How far a scan has come.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Progress {
    /// The current state, or [`DEAD`].
    pub(crate) state: u32,
    /// The offset of the next byte, which is the one that killed the DFA if it is dead.
    pub(crate) at: usize,
    /// The rule of the longest match so far, or [`REJECT`].
    pub(crate) rule: u32,
    /// Where that match ends.
    pub(crate) end: usize,
}

impl Progress {
    /// Notes that the state at the current offset has the value `rule`.
    #[inline(always)]
    pub(super) fn note(&mut self, rule: u32) {
        if rule != REJECT {
            (self.rule, self.end) = (rule, self.at);
        }
    }
}

/// Transitions stored as one column for each class of bytes. The column does not depend on the
/// state, so each step waits for one load and no arithmetic.
#[derive(Clone, Debug)]
pub(super) struct Table {
    /// Where each byte's column starts in `next`.
    columns: Box<[usize; 256]>,
    next: Box<[u32]>,
    rules: Box<[u32]>,
    has_edges: Box<[bool]>,
}

impl Table {
    /// `dfa` must be minimal. Its dead state is left out, unless that is the start.
    pub(super) fn new(dfa: &Dfa<u8, u32>) -> Self {
        let states = 0..dfa.dead_state().unwrap_or(dfa.states().end).max(1);
        let count = states.len();
        let classes = dfa.classes();
        let mut columns = Box::new([0; 256]);
        for (class, bytes) in classes.iter().enumerate() {
            bytes
                .clone()
                .for_each(|byte| columns[usize::from(byte)] = class * count);
        }
        let mut next = vec![DEAD; classes.len() * count].into_boxed_slice();
        for state in states.clone() {
            for (bytes, target) in dfa.transitions(state) {
                let [first, last] = [bytes.start(), bytes.end()].map(|&b| columns[usize::from(b)]);
                for column in (first..=last).step_by(count) {
                    next[column + state as usize] = target;
                }
            }
        }
        let rules = states
            .clone()
            .map(|state| *dfa.value(state).unwrap_or(&REJECT))
            .collect();
        let has_edges = states
            .map(|state| dfa.transitions(state).len() > 0)
            .collect();
        Table {
            columns,
            next,
            rules,
            has_edges,
        }
    }

    pub(super) fn len(&self) -> usize {
        self.rules.len()
    }

    #[inline]
    pub(super) fn step(&self, state: u32, byte: u8) -> u32 {
        self.next[self.columns[usize::from(byte)]..][..self.rules.len()][state as usize]
    }

    #[inline]
    pub(super) fn rule(&self, state: u32) -> u32 {
        self.rules[state as usize]
    }

    #[inline]
    pub(super) fn has_edges(&self, state: u32) -> bool {
        self.has_edges[state as usize]
    }

    /// Steps until the DFA dies or the input ends.
    #[inline]
    pub(super) fn walk(&self, mut progress: Progress, input: &[u8]) -> Progress {
        for &byte in &input[progress.at..] {
            progress.state = self.step(progress.state, byte);
            let Some(&rule) = self.rules.get(progress.state as usize) else {
                break;
            };
            progress.at += 1;
            progress.note(rule);
        }
        progress
    }
}
