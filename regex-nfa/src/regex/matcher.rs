//! Whole match on text that arrives in chunks.

use std::fmt;
use std::ops::RangeInclusive;
use std::sync::Arc;

use determinize::{Automaton, LazyDfa, LazyState};

use super::engine::Engine;
use crate::text::Letter;

/// What a [`Matcher`] says of the text so far.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Status {
    /// It matches as a whole, if it ends here.
    Matched,
    /// It does not match, but some longer text does.
    CouldMatch,
    /// It does not match, whatever follows.
    Dead,
}

/// Tells whether all the text fed to it matches a [`Regex`](crate::Regex), without keeping that
/// text. To look for a match anywhere in a stream, start the pattern with `(?s:.*)`.
///
/// ```
/// use regex_nfa::{Regex, Status};
///
/// let mut time = Regex::new(r"\d\d:\d\d")?.matcher();
/// assert_eq!(time.feed("12:"), Status::CouldMatch);
/// assert_eq!(time.feed("30"), Status::Matched);
/// assert_eq!(time.feed("0"), Status::Dead);
/// # Ok::<(), regex_nfa::Error>(())
/// ```
#[derive(Clone)]
pub struct Matcher {
    engine: Arc<Engine>,
    dfa: LazyDfa<Letter>,
    state: LazyState,
    /// The first bytes of a character that the last chunk cut.
    pending: Vec<u8>,
}

impl Matcher {
    pub(super) fn new(engine: Arc<Engine>) -> Self {
        let mut dfa = engine.whole().1.clone();
        Matcher { state: dfa.start(), dfa, engine, pending: Vec::new() }
    }

    /// Takes the next chunk, which may end within a character. Bytes that are not UTF-8 never
    /// match.
    pub fn feed(&mut self, chunk: impl AsRef<[u8]>) -> Status {
        self.take(chunk.as_ref());
        self.status()
    }

    fn take(&mut self, mut bytes: &[u8]) {
        while let (false, Some((&byte, rest))) = (self.pending.is_empty(), bytes.split_first()) {
            let mut joined = std::mem::take(&mut self.pending);
            joined.push(byte);
            self.take(&joined);
            bytes = rest;
        }
        if self.state.is_dead() {
            return;
        }
        let Some(chunk) = bytes.utf8_chunks().next() else {
            return;
        };
        let letters = chunk.valid().chars().map(|c| self.engine.alphabet.of(c));
        self.state = self.dfa.run(self.state, letters);
        let rest = &bytes[chunk.valid().len()..];
        match str::from_utf8(rest) {
            Err(error) if error.error_len().is_some() => self.state = self.dfa.start_at(&[]),
            _ => self.pending.extend(rest),
        }
    }

    /// The status of all that has been fed.
    pub fn status(&self) -> Status {
        if self.pending.is_empty() && self.state.is_accepting() {
            Status::Matched
        } else if self.state.is_dead() || !(self.pending.is_empty() || self.can_take_pending()) {
            Status::Dead
        } else {
            Status::CouldMatch
        }
    }

    fn can_take_pending(&self) -> bool {
        let letters = self.engine.alphabet.of_range(completions(&self.pending));
        let mut can = false;
        for &state in self.dfa.subset(self.state) {
            self.engine.whole().0.transitions(state, |range, _| {
                can = can || letters.iter().any(|letter| range.contains(letter));
            });
        }
        can
    }

    /// Forgets the text. This is quicker than a new matcher, since the DFA keeps its states.
    pub fn reset(&mut self) {
        self.state = self.dfa.start();
        self.pending.clear();
    }
}

/// The characters whose UTF-8 starts with `prefix`, which must be the start of one.
fn completions(prefix: &[u8]) -> RangeInclusive<char> {
    let len = prefix[0].leading_ones() as usize;
    // Only the second byte of a character can be narrower than `0x80..=0xBF`.
    let complete = |second: u8, filler: u8| {
        let mut bytes = [0, second, filler, filler];
        bytes[..prefix.len()].copy_from_slice(prefix);
        str::from_utf8(&bytes[..len]).ok()?.chars().next()
    };
    let first = (0x80..=0xBF).find_map(|second| complete(second, 0x80));
    let last = (0x80..=0xBF).rev().find_map(|second| complete(second, 0xBF));
    let (first, last) = first.zip(last).expect("the prefix starts a character");
    first..=last
}

impl fmt::Debug for Matcher {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Matcher").field(&self.engine.pattern).field(&self.status()).finish()
    }
}
