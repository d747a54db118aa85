//! A digest of a graph that is described but not made, by which to find its analysis again.

use std::hash::{Hash, Hasher};
use std::mem::discriminant;

use super::state::{RuleKind, State, StateId};
use super::terminal::{Literal, Terminal};

/// All that a [`Builder`](super::Builder) was told, in 64 bits. It cannot see into closures.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Outline {
    digest: u64,
    /// How many states and rules have been given numbers.
    numbered: u32,
    slots: usize,
}

impl Outline {
    pub(super) fn digest_of(bytes: &[u8]) -> u64 {
        let mut outline = Outline::default();
        outline.bytes(bytes);
        outline.digest
    }

    pub(super) fn digest_of_parts(parts: impl Hash) -> u64 {
        let mut outline = Outline::default();
        parts.hash(&mut outline);
        outline.digest
    }

    #[inline]
    pub(super) fn number(&mut self) -> u32 {
        self.numbered += 1;
        self.numbered
    }

    /// The slots are those of the plan, since the hooks of a `filter` or a `bind` remember theirs.
    #[inline]
    pub(super) fn allocate(&mut self, count: usize) -> usize {
        self.word(count as u64);
        self.slots += count;
        self.slots - count
    }

    /// The folded multiplication of wyhash.
    #[inline]
    pub(super) fn word(&mut self, word: u64) {
        let product =
            u128::from(self.digest ^ word ^ 0x243F_6A88_85A3_08D3) * 0x9E37_79B9_7F4A_7C15;
        self.digest = product as u64 ^ (product >> 64) as u64;
    }

    #[inline]
    pub(super) fn pair(&mut self, high: u32, low: u32) {
        self.word(u64::from(high) << 32 | u64::from(low));
    }

    #[inline]
    fn bytes(&mut self, bytes: &[u8]) {
        self.word(bytes.len() as u64);
        let (words, rest) = bytes.as_chunks();
        words.iter().for_each(|&word| self.word(u64::from_le_bytes(word)));
        self.word(rest.iter().fold(0, |word, &byte| word << 8 | u64::from(byte)));
    }

    #[inline]
    pub(super) fn rule(&mut self, kind: RuleKind, label: Option<&str>) -> u32 {
        kind.hash(self);
        if let Some(label) = label {
            self.bytes(label.as_bytes());
        }
        self.number()
    }

    /// A token that is known by `digest`.
    #[inline]
    pub(super) fn token(&mut self, digest: u64, next: StateId) -> StateId {
        self.word(digest);
        self.pair(0, next);
        self.number()
    }

    #[inline]
    pub(super) fn literal(literal: &Literal) -> u64 {
        match literal.as_word() {
            Some((word, mask)) => word ^ mask.wrapping_mul(0x9E37_79B9_7F4A_7C15),
            None => Self::digest_of(literal.bytes()) ^ u64::from(literal.cases(b'a')[0]),
        }
    }

    #[inline]
    pub(super) fn state(&mut self, id: StateId, state: &State) {
        discriminant(state).hash(self);
        state.for_each_successor(|next| self.pair(id, next));
        match state {
            State::Token { terminal, .. } => self.terminal(terminal),
            State::Fork(fork) => self.pair(fork.kind as u32, fork.exit),
            State::Call { rule, .. } => self.pair(id, *rule),
            State::Again(again) => (again.min, again.max).hash(self),
            State::Fail | State::Return | State::Enter { .. } | State::Leave { .. } => {}
        }
    }

    fn terminal(&mut self, terminal: &Terminal) {
        discriminant(terminal).hash(self);
        match terminal {
            Terminal::Literal(literal) => self.word(Self::literal(literal)),
            Terminal::Pattern(pattern) => self.word(pattern.digest),
            Terminal::Function(function) => self.word(function.digest()),
            Terminal::Item { expected, .. } => expected.hash(self),
            Terminal::Take(count) => self.word(*count as u64),
            Terminal::End => {}
        }
    }
}

impl Hasher for Outline {
    fn finish(&self) -> u64 {
        self.digest
    }

    #[inline]
    fn write(&mut self, bytes: &[u8]) {
        self.bytes(bytes);
    }

    #[inline]
    fn write_usize(&mut self, word: usize) {
        self.word(word as u64);
    }
}
