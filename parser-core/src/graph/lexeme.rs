//! The terminals of a lexicon. Each takes the blanks after it too, so that a token is one step.

use std::collections::VecDeque;
use std::sync::Arc;

use super::function::{Function, Lexed};
use super::lookahead::Lookahead;
use super::outline::Outline;
use super::terminal::{Literal, spelt};
use super::vocabulary::{GAP, IN_WORD, Vocabulary};
use crate::error::Expected;
use crate::input::Unit;

/// A keyword or a symbol.
#[derive(Clone)]
pub(crate) struct Mark {
    pub(crate) text: Literal,
    pub(crate) vocabulary: Arc<Vocabulary>,
    /// The flags of a next byte that may make it the start of something longer.
    guard: u8,
    pub(super) is_keyword: bool,
}

impl Mark {
    /// `None` if `text` is no word.
    pub(crate) fn keyword(text: Literal, vocabulary: Arc<Vocabulary>) -> Option<Self> {
        Some(Mark { guard: vocabulary.keyword_guard(&text)?, text, vocabulary, is_keyword: true })
    }

    pub(crate) fn symbol(text: Literal, vocabulary: Arc<Vocabulary>) -> Self {
        Mark { guard: vocabulary.symbol_guard(&text), text, vocabulary, is_keyword: false }
    }

    /// Whether it is ASCII, and matches just where the longest word, or else the longest symbol that
    /// the lexicon knows, is itself.
    pub(super) fn is_plain(&self) -> bool {
        self.text.bytes().is_ascii()
            && match self.is_keyword {
                true => self.guard == IN_WORD,
                false => self.vocabulary.is_plain_symbol(self.text.bytes()),
            }
    }

    /// Whether two of one lexicon match alike.
    pub(super) fn is_same(&self, other: &Mark) -> bool {
        self.text.len() == other.text.len() && self.text.matches(other.text.bytes())
    }

    /// Whether its text, which ends at `end`, is surely whole and has no blanks after it.
    #[inline(always)]
    pub(crate) fn surely_ends(&self, bytes: &[u8], end: usize) -> bool {
        self.vocabulary.flags(bytes, end) & (self.guard | GAP) == 0
    }

    /// Where its blanks end, if its text ends at `end`, it is surely whole, and they are plain.
    #[inline(always)]
    pub(crate) fn plain_end(&self, bytes: &[u8], end: usize) -> Option<usize> {
        let is_whole = self.vocabulary.flags(bytes, end) & self.guard == 0;
        if is_whole { self.vocabulary.plain_gap(bytes, end) } else { None }
    }

    /// The token without blanks, where `rest` starts with its text.
    #[inline(always)]
    pub(crate) fn whole(&self, rest: &[u8]) -> Lexed {
        if self.vocabulary.flags(rest, self.text.len()) & self.guard == 0 {
            return Lexed::Token(self.text.len());
        }
        self.whole_with_care(rest)
    }

    #[inline(never)]
    fn whole_with_care(&self, rest: &[u8]) -> Lexed {
        let length = self.text.len();
        if !self.is_keyword {
            return self.vocabulary.symbol(rest, length);
        }
        match self.vocabulary.word(rest) {
            word if word.length() > Some(length) => Lexed::Mismatch(length),
            word => Lexed::of(length, word.is_hungry()),
        }
    }

    #[inline]
    fn bare(&self, rest: &[u8]) -> Lexed {
        if self.text.matches(rest) {
            self.whole(rest)
        } else if self.text.is_cut_short(rest) {
            Lexed::More(None)
        } else {
            Lexed::Mismatch(0)
        }
    }
}

impl Function for Mark {
    fn as_mark(&self) -> Option<&Mark> {
        Some(self)
    }

    fn lex(&self, rest: &[u8]) -> Lexed {
        with_blanks(self.bare(rest), &self.vocabulary, rest)
    }

    fn resume(&self, rest: &[u8], from: usize) -> (Lexed, usize) {
        resumed(self.bare(rest), &self.vocabulary, rest, from)
    }

    fn starts(&self) -> Lookahead {
        self.text.first_bytes().collect()
    }

    fn expected(&self, unit: Unit) -> Expected {
        spelt(self.text.bytes(), unit)
    }

    #[inline]
    fn digest(&self) -> u64 {
        let vocabulary = self.vocabulary.digest.rotate_left(1 + u32::from(self.is_keyword));
        Outline::literal(&self.text) ^ vocabulary
    }

    fn agreement(&self, rest: &[u8]) -> usize {
        self.text.agreement(rest)
    }

    fn spelling(&self) -> Option<Vec<u8>> {
        Some(self.text.bytes().to_vec())
    }

    fn vocabulary(&self) -> Option<&Vocabulary> {
        Some(&self.vocabulary)
    }
}

/// A word that is not reserved.
#[derive(Clone)]
pub(crate) struct Name(pub(crate) Arc<Vocabulary>);

impl Name {
    /// The token without blanks. All of a reserved word but its last byte agrees, so that an error
    /// quotes just the word.
    #[inline(always)]
    pub(crate) fn bare(&self, rest: &[u8]) -> Lexed {
        match self.0.word(rest) {
            Lexed::Token(length) if self.0.is_reserved(rest, length) => Lexed::Mismatch(length - 1),
            Lexed::More(length) => Lexed::More(length.filter(|&n| !self.0.is_reserved(rest, n))),
            word => word,
        }
    }
}

impl Function for Name {
    fn lex(&self, rest: &[u8]) -> Lexed {
        with_blanks(self.bare(rest), &self.0, rest)
    }

    fn resume(&self, rest: &[u8], from: usize) -> (Lexed, usize) {
        resumed(self.bare(rest), &self.0, rest, from)
    }

    fn starts(&self) -> Lookahead {
        self.0.word.starts
    }

    fn expected(&self, _: Unit) -> Expected {
        Expected::Label("a name".into())
    }

    fn is_name(&self) -> bool {
        true
    }

    #[inline]
    fn digest(&self) -> u64 {
        self.0.digest
    }

    fn agreement(&self, rest: &[u8]) -> usize {
        self.bare(rest).agreement(rest)
    }

    /// A shortest name, of lower-case letters if it can be.
    fn spelling(&self) -> Option<Vec<u8>> {
        const MOST_TRIED: usize = 1 << 16;
        let scanner = &self.0.word.scanner;
        let mut queue = VecDeque::from([(scanner.start(), Vec::new())]);
        while let Some((state, word)) = queue.pop_front() {
            if scanner.is_accepting(state) && !self.0.is_reserved(&word, word.len()) {
                return Some(word);
            } else if queue.len() < MOST_TRIED {
                let steps = (b'a'..=b'z').chain(0..=u8::MAX).filter_map(|byte| {
                    Some((scanner.step(state, byte)?, [&word[..], &[byte]].concat()))
                });
                queue.extend(steps);
            }
        }
        None
    }

    fn vocabulary(&self) -> Option<&Vocabulary> {
        Some(&self.0)
    }
}

/// Blanks and comments, if any.
#[derive(Clone)]
pub(crate) struct Gap(pub(crate) Arc<Vocabulary>);

impl Function for Gap {
    fn lex(&self, rest: &[u8]) -> Lexed {
        with_blanks(Lexed::Token(0), &self.0, rest)
    }

    fn resume(&self, rest: &[u8], from: usize) -> (Lexed, usize) {
        resumed(Lexed::Token(0), &self.0, rest, from)
    }

    fn starts(&self) -> Lookahead {
        self.0.gap_starts() | Lookahead::TRANSPARENT
    }

    fn expected(&self, _: Unit) -> Expected {
        Expected::Label("blanks".into())
    }

    #[inline]
    fn digest(&self) -> u64 {
        !self.0.digest
    }

    fn agreement(&self, _: &[u8]) -> usize {
        0
    }

    fn spelling(&self) -> Option<Vec<u8>> {
        Some(Vec::new())
    }

    fn vocabulary(&self) -> Option<&Vocabulary> {
        Some(&self.0)
    }
}

#[inline(always)]
fn with_blanks(token: Lexed, vocabulary: &Vocabulary, rest: &[u8]) -> Lexed {
    let Some(length) = token.length() else { return token };
    let (end, hungry) = vocabulary.skip(rest, length);
    Lexed::of(end, hungry || token.is_hungry())
}

fn resumed(token: Lexed, vocabulary: &Vocabulary, rest: &[u8], from: usize) -> (Lexed, usize) {
    let Lexed::Token(length) = token else { return (with_blanks(token, vocabulary, rest), 0) };
    let (end, unsure) = vocabulary.skip_on(rest, length.max(from));
    (Lexed::of(end, unsure.is_some()), unsure.unwrap_or(0))
}
