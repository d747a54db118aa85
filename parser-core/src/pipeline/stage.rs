//! The kinds of stage. Their errors and spans are in the offsets of the original input.

use std::borrow::Cow;
use std::fmt::Debug;
use std::ops::Range;

use regex_nfa::Lexer;
use update_monad::Consumed;

use crate::error::{Cause, Error, Expected};
use crate::graph::Goal;
use crate::input::{Content, Held, Input, View};
use crate::program::{Program, Successes, Suspended};

/// The items up to the first error.
pub(super) struct Items<O> {
    pub(super) values: Vec<O>,
    pub(super) spans: Vec<Range<usize>>,
    pub(super) error: Option<Error>,
}

impl<O> Items<O> {
    pub(super) fn push(&mut self, value: O, span: Range<usize>) {
        self.values.push(value);
        self.spans.push(span);
    }
}

impl<O> FromIterator<Result<(O, Range<usize>), Error>> for Items<O> {
    fn from_iter<T: IntoIterator<Item = Result<(O, Range<usize>), Error>>>(items: T) -> Self {
        let mut error = None;
        let (values, spans) =
            items.into_iter().map_while(|item| item.map_err(|e| error = Some(e)).ok()).unzip();
        Items { values, spans, error }
    }
}

pub(super) trait Stage<I: Input + ?Sized, O>: Send + Sync {
    fn items(&self, view: View<'_, I>) -> Items<O>;

    /// Unless the stage is a parser, its input must be exactly one item.
    fn first(&self, view: View<'_, I>) -> Result<O, Error> {
        let Items { values, spans, error } = self.items(view);
        let size = view.content.size();
        match (values.into_iter().next(), spans.get(1), error) {
            (_, Some(extra), _) => {
                Err(Error::new(Cause::Syntax(vec![Expected::End]), extra.clone()))
            }
            (_, _, Some(error)) => Err(error),
            (value, ..) => {
                value.ok_or_else(|| Error::new(Cause::Syntax(Vec::new()), view.span(size..size)))
            }
        }
    }

    fn all<'a>(&'a self, input: Held<'a, I>) -> Result<Successes<'a, O>, Error>
    where
        O: 'a,
    {
        let success = (Consumed(input.content.size()), self.first(input.view())?);
        Ok(Box::new(std::iter::once(Ok(success))))
    }
}

impl<I: Input + ?Sized, O> Stage<I, O> for Program<'_, I, O> {
    fn items(&self, view: View<'_, I>) -> Items<O> {
        let mut rest = view;
        let next = || {
            (rest.content.size() > 0).then(|| {
                let item = self.item(rest, false, &mut Suspended::default());
                let item =
                    item.and_then(|item| item.ok_or_else(|| Error::at(Cause::Inconsistent, 0)));
                let (length, value) = item.map_err(|error| error.mapped(&rest))?;
                let span = rest.span(0..length);
                rest = rest.skip(length);
                Ok((value, span))
            })
        };
        std::iter::from_fn(next).collect()
    }

    fn first(&self, view: View<'_, I>) -> Result<O, Error> {
        Program::first(self, view, |error| error.mapped(&view))
    }

    fn all<'a>(&'a self, input: Held<'a, I>) -> Result<Successes<'a, O>, Error>
    where
        O: 'a,
    {
        let mut next = self.successes(input, Goal::Whole)?;
        Ok(Box::new(std::iter::from_fn(move || next(false))))
    }
}

impl<I: Input + ?Sized, T: Clone + Send + Sync> Stage<I, (T, I::Slice)> for Lexer<T> {
    fn items(&self, view: View<'_, I>) -> Items<(T, I::Slice)> {
        let wrong = |at: usize| Error::new(Cause::Syntax(Vec::new()), at..at + 1).mapped(&view);
        let items = self.tokens(view.content.as_bytes()).map(|token| {
            let regex_nfa::Token { value, span } = token.map_err(|error| wrong(error.offset()))?;
            // A lexer of bytes can stop inside a character of text.
            if [span.start, span.end].iter().any(|&at| view.content.boundary(at) != at) {
                return Err(wrong(view.content.boundary(span.start)));
            }
            Ok(((value, I::slice(view.keeper, view.content, span.clone())), view.span(span)))
        });
        items.collect()
    }
}

/// Each character, byte or token is an item.
pub(super) struct EachItem<F>(pub(super) F);

impl<I: Input + ?Sized, T, F: Fn(&I::Item) -> T + Send + Sync> Stage<I, T> for EachItem<F> {
    fn items(&self, view: View<'_, I>) -> Items<T> {
        let mut at = 0;
        let next = || {
            let (value, end) = view.content.item(at, &self.0)?;
            Some(Ok((value, view.span(std::mem::replace(&mut at, end)..end))))
        };
        std::iter::from_fn(next).collect()
    }
}

pub(super) struct Mapped<'g, I: Input + ?Sized, O, F> {
    pub(super) stage: Box<dyn Stage<I, O> + 'g>,
    pub(super) map: F,
}

impl<I: Input + ?Sized, O, U, F: Fn(O) -> U + Send + Sync> Stage<I, U> for Mapped<'_, I, O, F> {
    fn items(&self, view: View<'_, I>) -> Items<U> {
        let Items { values, spans, error } = self.stage.items(view);
        Items { values: values.into_iter().map(&self.map).collect(), spans, error }
    }

    fn first(&self, view: View<'_, I>) -> Result<U, Error> {
        self.stage.first(view).map(&self.map)
    }

    fn all<'a>(&'a self, input: Held<'a, I>) -> Result<Successes<'a, U>, Error>
    where
        U: 'a,
    {
        let all = self.stage.all(input)?;
        Ok(Box::new(
            all.map(|success| success.map(|(consumed, value)| (consumed, (self.map)(value)))),
        ))
    }
}

pub(super) struct Piped<'g, I: Input + ?Sized, T: Clone + Debug, O> {
    pub(super) front: Box<dyn Stage<I, T> + 'g>,
    pub(super) back: Box<dyn Stage<[T], O> + 'g>,
}

impl<I: Input + ?Sized, T: Clone + Debug, O> Piped<'_, I, T, O> {
    /// The tokens for the back stage, and the error that cut them short.
    fn tokens<'a>(&self, view: View<'_, I>) -> (Held<'a, [T]>, Option<Error>) {
        let Items { values, mut spans, error } = self.front.items(view);
        let size = view.content.size();
        spans.push(error.as_ref().map_or_else(|| view.span(size..size), Error::span));
        (Held { content: Cow::Owned(values), keeper: (), state: None, spans: Some(spans) }, error)
    }
}

/// The back stage's error only counts if it comes before the tokens ran out.
pub(super) fn earliest<R>(front: Option<Error>, back: Result<R, Error>) -> Result<R, Error> {
    match (front, back) {
        (Some(front), Err(back)) if back.offset() < front.offset() => Err(back),
        (Some(front), _) => Err(front),
        (None, back) => back,
    }
}

impl<I: Input + ?Sized, T: Clone + Debug, O> Stage<I, O> for Piped<'_, I, T, O> {
    fn items(&self, view: View<'_, I>) -> Items<O> {
        let (tokens, front) = self.tokens(view);
        let items = self.back.items(tokens.view());
        Items { error: earliest(front, items.error.map_or(Ok(()), Err)).err(), ..items }
    }

    fn first(&self, view: View<'_, I>) -> Result<O, Error> {
        let (tokens, front) = self.tokens(view);
        earliest(front, self.back.first(tokens.view()))
    }

    fn all<'a>(&'a self, input: Held<'a, I>) -> Result<Successes<'a, O>, Error>
    where
        O: 'a,
    {
        let (tokens, front) = self.tokens(input.view());
        earliest(front, self.back.all(tokens))
    }
}
