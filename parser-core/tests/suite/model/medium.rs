//! The same letters as text, as Latin-1 bytes, and as tokens.

use std::borrow::Borrow;

use parser_core::prelude::*;
use parser_core::{StreamInput, TextInput};

use super::term::{PATTERNS, Term};

pub(crate) trait Medium:
    StreamInput<Item: PartialEq + Send + Sync + Into<char>, Unit: Clone>
    + ToOwned<Owned: Borrow<Self>>
    + 'static
{
    const IS_TEXT: bool;

    fn item(letter: char) -> Self::Item;

    fn encode(letters: &[char]) -> Self::Owned;

    fn decode(content: &Self::Content) -> String;

    fn source(&self) -> Self::Source<'_>;

    fn units(&self) -> &[Self::Unit];

    /// A literal or a regex.
    fn token(term: &Term) -> Boxed<'static, Self, String, No>;

    /// The offset of each letter, and of the end.
    fn offsets(letters: &[char]) -> Vec<usize> {
        (0..=letters.len()).map(|at| Self::encode(&letters[..at]).borrow().units().len()).collect()
    }
}

impl Medium for str {
    const IS_TEXT: bool = true;

    fn item(letter: char) -> char {
        letter
    }

    fn encode(letters: &[char]) -> String {
        letters.iter().collect()
    }

    fn decode(content: &str) -> String {
        content.to_owned()
    }

    fn source(&self) -> &str {
        self
    }

    fn units(&self) -> &[u8] {
        self.as_bytes()
    }

    fn token(term: &Term) -> Boxed<'static, Self, String, No> {
        match term {
            Term::Literal(text) => matched(literal(text)),
            Term::Lexeme(lexeme) => lexeme.build::<str>(str::to_owned, |text| text),
            _ => shared_token(term, str::to_owned),
        }
    }
}

impl Medium for [u8] {
    const IS_TEXT: bool = true;

    fn item(letter: char) -> u8 {
        letter as u8
    }

    fn encode(letters: &[char]) -> Vec<u8> {
        letters.iter().map(|&letter| letter as u8).collect()
    }

    fn decode(content: &[u8]) -> String {
        content.iter().copied().map(char::from).collect()
    }

    fn source(&self) -> &[u8] {
        self
    }

    fn units(&self) -> &[u8] {
        self
    }

    fn token(term: &Term) -> Boxed<'static, Self, String, No> {
        match term {
            Term::Literal(text) => {
                matched(byte_literal(&Self::encode(&Vec::from_iter(text.chars()))))
            }
            Term::Lexeme(lexeme) => lexeme.build::<[u8]>(latin_1, str::as_bytes),
            _ => shared_token(term, latin_1),
        }
    }
}

impl Medium for [char] {
    const IS_TEXT: bool = false;

    fn item(letter: char) -> char {
        letter
    }

    fn encode(letters: &[char]) -> Vec<char> {
        letters.to_vec()
    }

    fn decode(content: &[char]) -> String {
        content.iter().collect()
    }

    fn source(&self) -> &[char] {
        self
    }

    fn units(&self) -> &[char] {
        self
    }

    fn token(term: &Term) -> Boxed<'static, Self, String, No> {
        unreachable!("{term:?} is not for tokens")
    }
}

fn latin_1(pattern: &str) -> String {
    pattern.replace('é', r"\xE9").replace('è', r"\xE8")
}

pub(super) fn shared_token<I: super::target::Target + TextInput + ?Sized>(
    term: &Term,
    spell: fn(&str) -> String,
) -> Boxed<'static, I, String, No> {
    match *term {
        Term::Caseless(text) => matched(caseless(text)),
        Term::Regex(0) => matched(regex_or_empty(&spell(PATTERNS[0].0))),
        Term::Regex(index) => matched(regex(&spell(PATTERNS[index].0))),
        _ => unreachable!("{term:?} is no token"),
    }
}

/// What a grammar matched, typed as if it might be empty.
pub(super) fn matched<I: super::target::Target + ?Sized, O, P: parser_core::Progress>(
    grammar: impl Grammar<I, O, P> + 'static,
) -> Boxed<'static, I, String, No>
where
    O: 'static,
{
    grammar.times(1).map_slice(I::decode).boxed()
}
