//! The inputs that a random grammar can be built for: each medium, and text with updates.

use parser_core::prelude::*;
use parser_core::{Emitting, Input};

use super::combinators::Built;
use super::medium::{Medium, matched, shared_token};
use super::term::Term;

pub(crate) trait Target:
    Input<Item: PartialEq + Send + Sync + Into<char>> + 'static
{
    fn item(letter: char) -> Self::Item;

    fn decode(content: &Self::Content) -> String;

    /// A literal or a regex.
    fn token(term: &Term) -> Built<Self>;

    /// `grammar` with an effect, if this input has any.
    fn noted(grammar: Built<Self>) -> Built<Self> {
        grammar
    }
}

impl<I: Medium + ?Sized> Target for I {
    fn item(letter: char) -> I::Item {
        <I as Medium>::item(letter)
    }

    fn decode(content: &I::Content) -> String {
        <I as Medium>::decode(content)
    }

    fn token(term: &Term) -> Built<I> {
        <I as Medium>::token(term)
    }
}

/// Text, for a grammar that emits the values of its parts.
pub(crate) type Noting = Emitting<str, Vec<String>>;

impl Target for Noting {
    fn item(letter: char) -> char {
        letter
    }

    fn decode(content: &str) -> String {
        content.to_owned()
    }

    fn token(term: &Term) -> Built<Self> {
        match term {
            Term::Literal(text) => matched(literal(text)),
            Term::Lexeme(lexeme) => lexeme.build(str::to_owned, |text| text),
            _ => shared_token(term, str::to_owned),
        }
    }

    fn noted(grammar: Built<Self>) -> Built<Self> {
        grammar.emit(|value| vec![value.clone()]).boxed()
    }
}
