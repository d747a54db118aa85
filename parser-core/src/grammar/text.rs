//! Grammars for text and bytes.

use regex_nfa::Language;
use update_monad::{No, Yes};

use super::methods::Grammar;
use crate::combinator::{Fixed, Marker, Token, hidden_space};
use crate::graph::Literal;
use crate::input::TextInput;

/// This text, which must not be empty.
#[doc(alias = "tag", alias = "string")]
pub fn literal<I: TextInput + ?Sized>(text: &str) -> impl Grammar<I, I::Slice> + use<I> {
    Fixed(Marker::NEW, Literal::new(text.as_bytes(), false))
}

/// This text, with its ASCII letters in either case.
pub fn caseless<I: TextInput + ?Sized>(text: &str) -> impl Grammar<I, I::Slice> + use<I> {
    Fixed(Marker::NEW, Literal::new(text.as_bytes(), true))
}

/// This text, then any [`space`].
pub fn symbol<I: TextInput + ?Sized>(text: &str) -> impl Grammar<I, I::Slice> + use<I> {
    literal(text).token()
}

/// The longest match of a pattern in the syntax of the `regex` crate. On bytes, the pattern is of
/// bytes too: `.` and `\xFF` are one byte each.
///
/// It is a token: it has one success, and does not give back. Making a parser fails if the pattern
/// is not well formed, can match nothing, or has a lazy repeat or an assertion. It is compiled to a
/// minimal DFA, unless that pattern is in use or was used lately.
pub fn regex<I: TextInput + ?Sized>(pattern: &str) -> impl Grammar<I, I::Slice> + use<I> {
    Token::<_, Yes>::new(pattern)
}

/// A [`regex`] that may match nothing.
pub fn regex_or_empty<I: TextInput + ?Sized>(
    pattern: &str,
) -> impl Grammar<I, I::Slice, No> + use<I> {
    Token::new(pattern)
}

/// The longest string of `language` here, in UTF-8. Like a [`regex`], it is a token and must not be
/// empty. Give it a [`label`](Grammar::label) for errors.
///
/// ```
/// # use parser_core::prelude::*;
/// use regex_nfa::Language;
///
/// let name = parser_core::language::<&str>(&Language::new("[a-z]+")?.difference(&Language::new("if|else")?)?);
/// let parser = HeapParser::new(name)?;
/// assert_eq!(parser.parse("iffy"), Ok("iffy"));
/// assert!(parser.parse("else").is_err());
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// At `else`, that token is `els`. Where a letter may follow, use the names of a
/// [`Lexicon`](crate::Lexicon), which are whole words.
pub fn language<I: TextInput + ?Sized>(language: &Language) -> impl Grammar<I, I::Slice> + use<I> {
    Token::of_language(language).label("a token")
}

/// All the whitespace here, if any: Unicode's on text, ASCII's on bytes. Errors do not mention it.
pub fn space<I: TextInput + ?Sized>() -> impl Grammar<I, I::Slice, No> {
    hidden_space()
}
