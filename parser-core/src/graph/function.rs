//! Terminals that are code: a user's function, a search for a delimiter, the tokens of a lexicon.

use std::any::TypeId;

use memchr::memmem::Finder;

use super::lexeme::Mark;
use super::lookahead::{EMPTY, Lookahead};
use super::outline::Outline;
use super::vocabulary::Vocabulary;
use crate::error::Expected;
use crate::input::Unit;

/// What the function of a [`token_fn`](crate::token_fn) makes of the rest of the input.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Lexed {
    /// The token is so many bytes long, whatever follows the bytes that were given.
    Token(usize),
    /// There is no token, whatever follows. So many bytes could have been the start of one.
    Mismatch(usize),
    /// The bytes ended too soon to tell, so a stream asks again when it has more. Where the input
    /// really ends, the token has this length, or there is none.
    More(Option<usize>),
}

impl Lexed {
    /// The length of the token if no more input comes.
    #[inline(always)]
    pub(crate) fn length(self) -> Option<usize> {
        match self {
            Lexed::Token(length) => Some(length),
            Lexed::Mismatch(_) => None,
            Lexed::More(length) => length,
        }
    }

    #[inline(always)]
    pub(crate) fn is_hungry(self) -> bool {
        matches!(self, Lexed::More(_))
    }

    #[inline(always)]
    pub(super) fn of(length: usize, hungry: bool) -> Self {
        if hungry { Lexed::More(Some(length)) } else { Lexed::Token(length) }
    }

    pub(super) fn agreement(self, rest: &[u8]) -> usize {
        match self {
            Lexed::Token(agreed) | Lexed::Mismatch(agreed) => agreed,
            Lexed::More(_) => rest.len(),
        }
    }

    /// The answer of a user's function, without what cannot be true of `rest`.
    #[inline]
    pub(super) fn checked(self, rest: &[u8], least: usize, unit: Unit) -> Self {
        let fits = |length: usize| match rest.get(length) {
            _ if length < least => false,
            Some(&next) => unit != Unit::Text || next & 0xC0 != 0x80,
            None => length == rest.len(),
        };
        match self {
            Lexed::Token(length) if !fits(length) => Lexed::Mismatch(0),
            Lexed::Token(_) => self,
            Lexed::Mismatch(agreed) => Lexed::Mismatch(agreed.min(rest.len())),
            Lexed::More(length) => Lexed::More(length.filter(|&length| fits(length))),
        }
    }
}

/// A terminal of text or bytes that is neither a literal nor a DFA.
pub(crate) trait Function: Send + Sync {
    fn lex(&self, rest: &[u8]) -> Lexed;

    /// The same in a stream. With a [`Lexed::More`] it gives an offset to go on `from` when `rest` has
    /// grown. At first that is 0.
    fn resume(&self, rest: &[u8], _from: usize) -> (Lexed, usize) {
        (self.lex(rest), 0)
    }

    fn starts(&self) -> Lookahead;

    fn expected(&self, unit: Unit) -> Expected;

    /// For an [`Outline`]. It cannot tell closures of one type apart.
    fn digest(&self) -> u64;

    /// How much of `rest` could be the start of a match. Blanks after a token do not count.
    fn agreement(&self, rest: &[u8]) -> usize {
        self.lex(rest).agreement(rest)
    }

    /// A short text that it matches, if one is known.
    fn spelling(&self) -> Option<Vec<u8>> {
        None
    }

    /// The lexicon that it belongs to, which can tell what whole token stands somewhere.
    fn vocabulary(&self) -> Option<&Vocabulary> {
        None
    }

    fn as_mark(&self) -> Option<&Mark> {
        None
    }

    /// What an error inside it calls it, if it has no label.
    fn noun(&self, _: Unit) -> String {
        "a token".into()
    }

    /// Whether it takes any word that is not reserved.
    fn is_name(&self) -> bool {
        false
    }
}

/// A user's function, which is called only where one of `starts` is next.
pub(crate) struct Custom<F> {
    pub(crate) starts: Lookahead,
    pub(crate) unit: Unit,
    pub(crate) function: F,
}

impl<F: Fn(&[u8]) -> Lexed + Send + Sync + 'static> Function for Custom<F> {
    #[inline]
    fn lex(&self, rest: &[u8]) -> Lexed {
        match rest.first() {
            None => Lexed::More(None),
            Some(&byte) if !self.starts.contains(byte.into()) => Lexed::Mismatch(0),
            Some(_) => (self.function)(rest).checked(rest, 1, self.unit),
        }
    }

    fn starts(&self) -> Lookahead {
        self.starts
    }

    fn expected(&self, _: Unit) -> Expected {
        Expected::Label("a token".into())
    }

    fn digest(&self) -> u64 {
        Outline::digest_of_parts((TypeId::of::<F>(), self.starts))
    }
}

/// All that comes before a delimiter.
pub(crate) struct UpTo(Finder<'static>);

impl UpTo {
    pub(crate) fn new(delimiter: &[u8]) -> Self {
        UpTo(Finder::new(delimiter).into_owned())
    }
}

impl Function for UpTo {
    #[inline]
    fn lex(&self, rest: &[u8]) -> Lexed {
        self.0.find(rest).map_or(Lexed::More(None), Lexed::Token)
    }

    fn resume(&self, rest: &[u8], from: usize) -> (Lexed, usize) {
        let found = self.0.find(&rest[from..]).map(|skipped| from + skipped);
        let unsearched = (rest.len() + 1).saturating_sub(self.0.needle().len());
        (found.map_or(Lexed::More(None), Lexed::Token), unsearched)
    }

    fn starts(&self) -> Lookahead {
        Lookahead::BYTES.with(EMPTY)
    }

    fn expected(&self, unit: Unit) -> Expected {
        let delimiter = super::terminal::spelt(self.0.needle(), unit);
        Expected::Label(format!("anything up to {delimiter}"))
    }

    fn noun(&self, unit: Unit) -> String {
        format!("the text before {}", super::terminal::spelt(self.0.needle(), unit))
    }

    fn digest(&self) -> u64 {
        !Outline::digest_of(self.0.needle())
    }

    fn spelling(&self) -> Option<Vec<u8>> {
        Some(Vec::new())
    }
}
