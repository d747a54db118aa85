//! Regex tokens, and what can be told of one without running its DFA.

use std::hash::{Hash, Hasher};
use std::sync::Arc;

use regex_nfa::{ScanState, Scanner};
use rustc_hash::FxHashSet;

use super::lookahead::{EMPTY, Lookahead};
use super::outline::Outline;

/// A compiled regex token.
#[derive(Clone)]
pub(crate) struct Pattern {
    pub(crate) scanner: Scanner,
    pub(super) source: String,
    pub(super) starts: Lookahead,
    /// The same set, in a form that is quicker to read.
    is_start: [bool; EMPTY + 1],
    /// The bytes before which the longest match is empty.
    is_empty_before: [bool; 256],
    /// The bytes that are a match by themselves.
    pub(super) whole_matches: Lookahead,
    one_byte: OneByte,
    pub(super) digest: u64,
    /// What this is a thread's copy of, which stays to be found while a copy lives.
    _original: Option<Arc<Pattern>>,
}

impl Pattern {
    pub(crate) fn new(source: &str, scanner: Scanner) -> Self {
        let start = scanner.start();
        let mut starts =
            (0..=u8::MAX).filter(|&byte| scanner.step(start, byte).is_some()).collect();
        if scanner.is_accepting(start) {
            starts |= Lookahead::TRANSPARENT;
        }
        let is_whole = |byte| scanner.step(start, byte).is_some_and(|it| scanner.is_accepting(it));
        Pattern {
            whole_matches: (0..=u8::MAX).filter(|&byte| is_whole(byte)).collect(),
            one_byte: OneByte::new(&scanner),
            scanner,
            source: source.to_owned(),
            starts,
            is_start: std::array::from_fn(|column| starts.contains(column)),
            is_empty_before: std::array::from_fn(|byte| {
                starts.contains(EMPTY) && !starts.contains(byte)
            }),
            digest: Outline::digest_of(source.as_bytes()),
            _original: None,
        }
    }

    /// A pattern without a source, which is known by its automaton.
    pub(crate) fn unwritten(scanner: Scanner) -> Self {
        let (mut states, mut outline) = (vec![scanner.start()], Outline::default());
        let mut seen = FxHashSet::from_iter([scanner.start()]);
        while let Some(state) = states.pop() {
            scanner.is_accepting(state).hash(&mut outline);
            for next in (0..=u8::MAX).map(|byte| scanner.step(state, byte)) {
                next.hash(&mut outline);
                states.extend(next.filter(|&next| seen.insert(next)));
            }
        }
        Pattern { digest: outline.finish(), ..Pattern::new("", scanner) }
    }

    /// A copy that shares the automaton.
    pub(super) fn handle(original: Arc<Pattern>) -> Self {
        Pattern { _original: Some(original.clone()), ..Pattern::clone(&original) }
    }

    #[inline(always)]
    pub(crate) fn may_be_empty(&self) -> bool {
        self.is_start[EMPTY]
    }

    #[inline(always)]
    pub(crate) fn may_start_with(&self, column: usize) -> bool {
        self.is_start[column]
    }

    #[inline(always)]
    pub(crate) fn is_empty_before(&self, byte: u8) -> bool {
        self.is_empty_before[usize::from(byte)]
    }

    /// Whether the longest match here is surely the first of these bytes.
    #[inline(always)]
    pub(crate) fn takes_only_first(&self, [first, second]: [u8; 2]) -> bool {
        self.one_byte.reaches[usize::from(first)] & self.one_byte.ends[usize::from(second)] != 0
    }

    /// Whether a match could be longer than all of `bytes`.
    pub(crate) fn wants_more(&self, bytes: &[u8]) -> bool {
        let (_, state) = self.scanner.resume(self.scanner.start(), bytes);
        state.is_some_and(|state| self.scanner.can_continue(state))
    }
}

/// Matches of one byte. Each bit stands for an accepting state that is one step from the start.
#[derive(Clone)]
struct OneByte {
    /// By byte, the state that it leads to from the start.
    reaches: [u8; 256],
    /// By byte, the states that do not take it.
    ends: [u8; 256],
}

impl OneByte {
    fn new(scanner: &Scanner) -> Self {
        let first = |byte| scanner.step(scanner.start(), byte);
        let mut states = Vec::new();
        for state in (0..=u8::MAX).filter_map(first) {
            if states.len() < u8::BITS as usize
                && scanner.is_accepting(state)
                && !states.contains(&state)
            {
                states.push(state);
            }
        }
        let table = |holds: &dyn Fn(ScanState, u8) -> bool| {
            std::array::from_fn(|byte| {
                let bits = states.iter().enumerate();
                bits.map(|(bit, &state)| u8::from(holds(state, byte as u8)) << bit).sum()
            })
        };
        OneByte {
            reaches: table(&|state, byte| first(byte) == Some(state)),
            ends: table(&|state, byte| scanner.step(state, byte).is_none()),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_match_of_one_byte_is_that_of_the_scanner() {
        let many_states = "aa?|bb?|cc?|dd?|ee?|ff?|gg?|hh?|ii?|jj?";
        for (source, has_all) in
            [(r"\s*", true), ("0|[1-9][0-9]*|-1", true), ("a(bc)?", true), (many_states, false)]
        {
            let pattern = Pattern::new(source, Scanner::new(source).unwrap());
            for bytes in (0..=u16::MAX).map(u16::to_le_bytes) {
                let scan = pattern.scanner.scan(&bytes);
                let (claimed, is_so) =
                    (pattern.takes_only_first(bytes), (scan.longest, scan.read) == (Some(1), 1));
                assert!(claimed == is_so || is_so && !has_all, "{source} on {bytes:?}");
            }
        }
    }
}
