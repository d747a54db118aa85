//! Letters as tokens that only `==` or a kind can tell apart.

use parser_core::prelude::*;

use super::medium::Medium;
use super::term::Term;

/// Grammars name one variant, and inputs have both. They are equal across variants.
#[derive(Clone, Debug)]
pub(crate) enum Letter {
    Plain(char),
    Quoted(char),
}

impl From<Letter> for char {
    fn from(letter: Letter) -> char {
        let (Letter::Plain(letter) | Letter::Quoted(letter)) = letter;
        letter
    }
}

impl PartialEq for Letter {
    fn eq(&self, other: &Self) -> bool {
        char::from(self.clone()) == char::from(other.clone())
    }
}

/// The kind of a letter in any medium. Two letters share one.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Class {
    Ascii(char),
    Accented,
}

impl<T: Clone + Into<char>> From<&T> for Class {
    fn from(item: &T) -> Class {
        let letter: char = item.clone().into();
        if letter.is_ascii() { Class::Ascii(letter) } else { Class::Accented }
    }
}

impl Medium for [Letter] {
    const IS_TEXT: bool = false;

    fn item(letter: char) -> Letter {
        Letter::Plain(letter)
    }

    fn encode(letters: &[char]) -> Vec<Letter> {
        let token = |(at, &letter)| match at % 3 {
            0 => Letter::Plain(letter),
            _ => Letter::Quoted(letter),
        };
        letters.iter().enumerate().map(token).collect()
    }

    fn decode(content: &[Letter]) -> String {
        content.iter().cloned().map(char::from).collect()
    }

    fn source(&self) -> &[Letter] {
        self
    }

    fn units(&self) -> &[Letter] {
        self
    }

    fn token(term: &Term) -> Boxed<'static, Self, String, No> {
        unreachable!("{term:?} is not for tokens")
    }
}
