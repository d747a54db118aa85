//! Tokens from any lexer, with the way back to their source.

use std::cell::RefCell;
use std::fmt::{self, Debug};
use std::ops::Range;

use update_monad::Progress;

use super::indentation::Indentation;
use super::stage::{Items, earliest};
use crate::error::{Cause, Error};
use crate::graph::Goal;
use crate::input::{Held, Input, View};
use crate::parser::Parser;
use crate::program::{Parses, Recovered};

/// The tokens that any lexer found in a source, and their spans.
///
/// It runs any parser of `[T]` or `&[T]` so that the spans in its values and errors are bytes of the
/// source. An error of the lexer is kept, and is the result unless the parser finds an earlier one.
///
/// ```
/// use parser_core::Tokens;
/// use parser_core::prelude::*;
///
/// let order = HeapParser::new(just::<[&str]>("go").ignore_then(just("north").span()))?;
///
/// let tokens = Tokens::new("go  north", [("go", 0..2), ("north", 4..9)]);
/// assert_eq!(tokens.parse(&order), Ok(4..9));
///
/// let error = Tokens::new("go\n up", [("go", 0..2), ("up", 4..6)]).parse(&order).unwrap_err();
/// assert_eq!((error.line(), error.column(), error.found()), (2, 2, Some("up")));
/// # Ok::<(), parser_core::GrammarError>(())
/// ```
#[derive(Clone)]
pub struct Tokens<'s, T> {
    source: &'s [u8],
    tokens: Vec<T>,
    /// One for each token, and one for where they end.
    spans: Vec<Range<usize>>,
    error: Option<Error>,
}

impl<'s, T: Clone + Debug> Tokens<'s, T> {
    /// Collects tokens, in order, each with its bytes in `source`.
    pub fn new(
        source: &'s (impl AsRef<[u8]> + ?Sized),
        tokens: impl IntoIterator<Item = (T, Range<usize>)>,
    ) -> Self {
        Self::of(source.as_ref(), tokens.into_iter().map(Ok).collect())
    }

    /// Collects tokens up to the first error, which is reported as unexpected text. This is the form
    /// that `logos` gives: `Tokens::from_lexer(text, Token::lexer(text).spanned())`.
    pub fn from_lexer<E>(
        source: &'s (impl AsRef<[u8]> + ?Sized),
        lexer: impl IntoIterator<Item = (Result<T, E>, Range<usize>)>,
    ) -> Self {
        Self::from_lexer_with(source, lexer, |_| None)
    }

    /// The same, but `explain` may give a message for the error.
    pub fn from_lexer_with<E>(
        source: &'s (impl AsRef<[u8]> + ?Sized),
        lexer: impl IntoIterator<Item = (Result<T, E>, Range<usize>)>,
        mut explain: impl FnMut(E) -> Option<String>,
    ) -> Self {
        let items = lexer.into_iter().map(|(token, span)| match token {
            Ok(token) => Ok((token, span)),
            Err(error) => {
                let cause = explain(error).map_or(Cause::Syntax(Vec::new()), Cause::Lexical);
                Err(Error::new(cause, span))
            }
        });
        Self::of(source.as_ref(), items.collect())
    }

    fn of(source: &'s [u8], Items { values, mut spans, error }: Items<T>) -> Self {
        spans.push(error.as_ref().map_or(source.len()..source.len(), Error::span));
        Tokens { source, tokens: values, spans, error }
    }

    /// Adds the tokens that end lines and that open and close blocks.
    #[must_use]
    pub fn indented(mut self, indentation: &Indentation<T>) -> Self {
        self.spans.pop();
        let items = Items { values: self.tokens, spans: self.spans, error: self.error };
        Self::of(self.source, indentation.lay_out(self.source, items))
    }

    /// The tokens alone, for a question whose answer has no place, such as [`Parser::count`].
    ///
    /// # Errors
    ///
    /// If the lexer failed, or the indentation is wrong.
    pub fn to_slice(&self) -> Result<&[T], Error> {
        self.error.clone().map_or(Ok(&self.tokens), |error| Err(self.locate(error)))
    }

    /// [`Parser::parse`], in the offsets of the source.
    ///
    /// # Errors
    ///
    /// The earliest error of the lexer and the parser.
    #[inline]
    pub fn parse<'a, 'g, I, O: 'g, P: Progress>(
        &'a self,
        parser: &(impl Parser<'g, I, O, P> + ?Sized),
    ) -> Result<O, Error>
    where
        I: Input<Item = T, Source<'a> = &'a [T]> + ?Sized + 'g + 'a,
    {
        self.answer(&self.tokens[..], |view| parser.program().first(view, |error| error))
    }

    /// The same for a parser of [`Stateful`](crate::Stateful) tokens. If the lexer failed, the state
    /// is left alone.
    ///
    /// # Errors
    ///
    /// The earliest error of the lexer and the parser.
    pub fn parse_with_state<'a, 'g, I, S, O: 'g, P: Progress>(
        &'a self,
        parser: &(impl Parser<'g, I, O, P> + ?Sized),
        state: &'a RefCell<S>,
    ) -> Result<O, Error>
    where
        I: Input<Item = T, Source<'a> = (&'a [T], &'a RefCell<S>)> + ?Sized + 'g + 'a,
    {
        self.answer((&self.tokens[..], state), |view| match &self.error {
            None => parser.program().first(view, |error| error),
            Some(_) => {
                parser.program().validate(view)?;
                // The lexer's error is at the same place, and so replaces this.
                Err(Error::at(Cause::Inconsistent, self.tokens.len()))
            }
        })
    }

    /// [`Parser::recover`], in the offsets of the source. The tokens end at an error of the lexer,
    /// which is then the last error, and there is no value. To go on after one, make it a token.
    pub fn recover<'a, 'g, I, O: 'g, P: Progress>(
        &'a self,
        parser: &(impl Parser<'g, I, O, P> + ?Sized),
    ) -> Recovered<'a, O>
    where
        I: Input<Item = T, Source<'a> = &'a [T]> + ?Sized + 'g + 'a,
    {
        let view = View { spans: Some(&self.spans), ..View::<I>::of(&self.tokens) };
        let mut recovered = parser.program().recover(view, &|error| self.locate(error));
        let Some(last) = self.error.clone() else { return recovered };
        recovered.errors.retain(|error| error.offset() < last.offset());
        recovered.errors.push(self.locate(last));
        Recovered::stopped(recovered.errors)
    }

    /// [`Parser::parse_unique`], in the offsets of the source.
    ///
    /// # Errors
    ///
    /// The earliest error of the lexer and the parser.
    pub fn parse_unique<'a, 'g, I, O: 'g, P: Progress>(
        &'a self,
        parser: &(impl Parser<'g, I, O, P> + ?Sized),
    ) -> Result<O, Error>
    where
        I: Input<Item = T, Source<'a> = &'a [T]> + ?Sized + 'g + 'a,
    {
        self.answer(&self.tokens[..], |view| parser.program().unique(view))
    }

    /// [`Parser::validate`], in the offsets of the source.
    ///
    /// # Errors
    ///
    /// The earliest error of the lexer and the parser.
    pub fn validate<'a, 'g, I, O: 'g, P: Progress>(
        &'a self,
        parser: &(impl Parser<'g, I, O, P> + ?Sized),
    ) -> Result<(), Error>
    where
        I: Input<Item = T, Source<'a> = &'a [T]> + ?Sized + 'g + 'a,
    {
        self.answer(&self.tokens[..], |view| parser.program().validate(view))
    }

    /// [`Parser::parse_all`], in the offsets of the source.
    ///
    /// # Errors
    ///
    /// The earliest error of the lexer and the parser.
    pub fn parse_all<'a, 'g: 'a, I, O: 'g, P: Progress>(
        &'a self,
        parser: &'a (impl Parser<'g, I, O, P> + ?Sized),
    ) -> Result<Parses<'a, O>, Error>
    where
        I: Input<Item = T, Source<'a> = &'a [T]> + ?Sized + 'g,
    {
        let held = Held { spans: Some(self.spans.clone()), ..Held::<I>::of(&self.tokens) };
        let all = earliest(self.error.clone(), parser.program().successes(held, Goal::Whole));
        let mut next = all.map_err(|error| self.locate(error))?;
        let all = std::iter::from_fn(move || next(false));
        Ok(Parses(Box::new(all.map(|parse| parse.map_err(|error| self.locate(error))))))
    }

    #[inline]
    fn answer<'a, I: Input + ?Sized + 'a, R>(
        &'a self,
        input: I::Source<'a>,
        ask: impl FnOnce(View<'a, I>) -> Result<R, Error>,
    ) -> Result<R, Error> {
        let view = View { spans: Some(&self.spans), ..View::<I>::of(input) };
        let answer = ask(view).map_err(|error| error.mapped(&view));
        earliest(self.error.clone(), answer).map_err(|error| self.locate(error))
    }

    fn locate(&self, error: Error) -> Error {
        match std::str::from_utf8(self.source) {
            Ok(text) => error.located(text),
            Err(_) => error.located(self.source),
        }
    }
}

impl<T: Debug> Debug for Tokens<'_, T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let spans = self.spans.iter().map(|span| span.start..span.end.max(span.start));
        f.debug_list().entries(self.tokens.iter().zip(spans)).entries(&self.error).finish()
    }
}
