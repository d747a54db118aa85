//! The transition table that holds a DFA of any size.

use std::hint::select_unpredictable;

use determinize::{Dfa, Graph};
use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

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
        self.rule = select_unpredictable(rule == REJECT, self.rule, rule);
        self.end = select_unpredictable(rule == REJECT, self.end, self.at);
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
    follows_match: Box<[bool]>,
    ascii_states: usize,
}

impl Table {
    /// `dfa` must be minimal. Its dead state is left out, unless that is the start.
    pub(super) fn new(dfa: &Dfa<u8, u32>) -> Self {
        let ascii = reachable(dfa, [dfa.start()], 0x7F);
        let others = dfa.states().filter(|&state| Some(state) != dfa.dead_state());
        let order: IndexSet<_, FxBuildHasher> =
            ascii.iter().map(|node| *node.1).chain(others).collect();
        let count = order.len();
        let classes = dfa.classes();
        let mut columns = Box::new([0; 256]);
        for (class, bytes) in classes.iter().enumerate() {
            bytes.clone().for_each(|byte| columns[usize::from(byte)] = class * count);
        }
        let mut next = vec![DEAD; classes.len() * count].into_boxed_slice();
        for (index, &state) in order.iter().enumerate() {
            for (bytes, target) in dfa.transitions(state) {
                let target = order.get_index_of(&target).map_or(DEAD, |index| index as u32);
                let [first, last] = [bytes.start(), bytes.end()].map(|&b| columns[usize::from(b)]);
                for column in (first..=last).step_by(count) {
                    next[column + index] = target;
                }
            }
        }
        let rules = order.iter().map(|&state| *dfa.value(state).unwrap_or(&REJECT)).collect();
        let has_edges = order.iter().map(|&state| dfa.transitions(state).len() > 0).collect();
        let accepting = dfa.states().filter(|&state| dfa.is_accepting(state));
        let matched = reachable(dfa, accepting, u8::MAX);
        Table {
            follows_match: order.iter().map(|state| matched.id(state).is_some()).collect(),
            columns,
            next,
            rules,
            has_edges,
            ascii_states: ascii.len(),
        }
    }

    /// How many states ASCII leads to. They come first.
    pub(super) fn ascii_states(&self) -> usize {
        self.ascii_states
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

    /// Whether `state` accepts, or lies on a path from one that does.
    pub(super) fn follows_match(&self, state: u32) -> bool {
        self.follows_match[state as usize]
    }

    /// Whether all of `input` matches.
    #[inline]
    pub(super) fn accepts(&self, input: &[u8]) -> bool {
        let is_alive = |&state: &u32| (state as usize) < self.len();
        let step = |state, &byte| Some(self.step(state, byte)).filter(is_alive);
        input.iter().try_fold(0, step).is_some_and(|state| self.rule(state) != REJECT)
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

/// The states that bytes up to `last` lead to from `starts`, breadth first.
fn reachable(dfa: &Dfa<u8, u32>, starts: impl IntoIterator<Item = u32>, last: u8) -> Graph<u32> {
    Graph::build(starts, |&state, builder| {
        for (_, target) in dfa.transitions(state).take_while(|edge| *edge.0.start() <= last) {
            builder.id(target);
        }
    })
}
