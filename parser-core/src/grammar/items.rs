//! Grammars for any kind of input.

use update_monad::{No, Progress, Yes};

use super::methods::Grammar;
use crate::combinator::{Choice, EndOfInput, Fail, Just, Marker, Select, Take, nothing};
use crate::input::Input;

/// Succeeds with `value`, and consumes nothing.
pub fn pure<I: Input + ?Sized, O: Clone + Send + Sync>(value: O) -> impl Grammar<I, O, No> {
    nothing::<I>().to(value)
}

/// Succeeds, and consumes nothing. `empty().map(…)` makes a value that is not `Clone`.
pub fn empty<I: Input + ?Sized>() -> impl Grammar<I, (), No> {
    nothing()
}

/// Never succeeds.
pub fn fail<I: Input + ?Sized, O>() -> impl Grammar<I, O> {
    Fail(Marker::NEW, Marker::NEW)
}

/// Succeeds at the end of the input. [`parse`](crate::Parser::parse) needs no such ending.
#[doc(alias = "eof")]
pub fn end<I: Input + ?Sized>() -> impl Grammar<I, (), No> {
    EndOfInput(Marker::NEW)
}

/// Any one character, byte or token.
pub fn any<I: Input + ?Sized>() -> impl Grammar<I, I::Item> {
    Select { _input: Marker::NEW, select: |item: &I::Item| Some(item.clone()), adjective: "any" }
}

/// This character, byte or token.
pub fn just<I: Input + ?Sized>(item: I::Item) -> impl Grammar<I, I::Item>
where
    I::Item: PartialEq + Send + Sync,
{
    Just(Marker::NEW, item)
}

/// One character, byte or token that passes `test`. Give it a [`label`](Grammar::label) for errors.
///
/// Making a parser calls `test` on every ASCII character, or every byte.
pub fn satisfy<I: Input + ?Sized>(
    test: impl Fn(&I::Item) -> bool + Clone + Send + Sync,
) -> impl Grammar<I, I::Item> {
    select(move |item: &I::Item| test(item).then(|| item.clone()))
}

/// One character, byte or token that `select` makes a value of. It is called as in [`satisfy`].
///
/// ```
/// # use parser_core::prelude::*;
/// let digit = select::<&str, _>(|c| c.to_digit(10));
/// assert_eq!(HeapParser::new(digit.many())?.parse("42"), Ok(vec![4, 2]));
/// # Ok::<(), parser_core::GrammarError>(())
/// ```
pub fn select<I: Input + ?Sized, O>(
    select: impl Fn(&I::Item) -> Option<O> + Clone + Send + Sync,
) -> impl Grammar<I, O> {
    Select { _input: Marker::NEW, select, adjective: "a different" }
}

/// The next `count` characters, bytes or tokens.
pub fn take<I: Input + ?Sized>(count: usize) -> impl Grammar<I, I::Slice, No> {
    Take(Marker::NEW, count, No)
}

/// The [`or`](Grammar::or) of any number of grammars of one type. For those of different
/// types there is [`alt`](crate::alt).
///
/// ```
/// # use parser_core::prelude::*;
/// let day = choice(["mon", "tue", "wed"].map(literal::<&str>));
/// assert_eq!(HeapParser::new(day)?.parse("tue"), Ok("tue"));
/// # Ok::<(), parser_core::GrammarError>(())
/// ```
pub fn choice<I: Input + ?Sized, O, P: Progress, G: Grammar<I, O, P>>(
    alternatives: impl IntoIterator<Item = G>,
) -> Choice<G> {
    Choice(alternatives.into_iter().collect())
}

/// The next `count` items, where that is known to be at least one.
pub(super) fn take_some<I: Input + ?Sized>(count: usize) -> impl Grammar<I, I::Slice> {
    Take(Marker::NEW, count, Yes)
}
