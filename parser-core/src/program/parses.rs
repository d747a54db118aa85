//! The lazy sequences of parses.

use std::fmt;
use std::iter::FusedIterator;

use update_monad::Consumed;

use super::compiled::Program;
use crate::engine::Found;
use crate::error::Error;
use crate::graph::Goal;
use crate::input::{Held, Input};

type Parsed<O> = Result<(Consumed, O), Error>;

/// Successes whose errors are mapped to the caller's input, but not yet located in it.
pub(crate) type Successes<'a, O> = Box<dyn Iterator<Item = Parsed<O>> + 'a>;

/// Gives the next success, or if it is told to, the last. It builds no other.
pub(crate) type Lister<'a, O> = Box<dyn FnMut(bool) -> Option<Parsed<O>> + 'a>;

/// The successes on every prefix of an input, from [`prefixes`](crate::Parser::prefixes).
#[must_use = "iterators are lazy and do nothing unless consumed"]
pub struct Prefixes<'a, O>(pub(crate) Lister<'a, O>);

/// The parses of an input, in order, from [`parse_all`](crate::Parser::parse_all).
///
/// Each is found and built when it is asked for. An item is an error if its `convert` fails, or if a
/// limit is passed, after which there may be no more.
#[must_use = "iterators are lazy and do nothing unless consumed"]
pub struct Parses<'a, O>(pub(crate) Successes<'a, O>);

impl<O> Iterator for Prefixes<'_, O> {
    type Item = Result<(Consumed, O), Error>;

    fn next(&mut self) -> Option<Self::Item> {
        self.0(false)
    }

    /// It builds one value.
    fn last(mut self) -> Option<Self::Item> {
        self.0(true)
    }
}

impl<O> Iterator for Parses<'_, O> {
    type Item = Result<O, Error>;

    fn next(&mut self) -> Option<Self::Item> {
        Some(self.0.next()?.map(|(_, value)| value))
    }
}

impl<O> FusedIterator for Prefixes<'_, O> {}

impl<O> FusedIterator for Parses<'_, O> {}

impl<O> fmt::Debug for Prefixes<'_, O> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Prefixes").finish_non_exhaustive()
    }
}

impl<O> fmt::Debug for Parses<'_, O> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Parses").finish_non_exhaustive()
    }
}

impl<I: Input + ?Sized, O> Program<'_, I, O> {
    /// There is at least one success, or an error.
    pub(crate) fn successes<'a>(
        &'a self,
        input: Held<'a, I>,
        goal: Goal,
    ) -> Result<impl FnMut(bool) -> Option<Parsed<O>> + 'a, Error> {
        let (mut session, view) = (self.open(goal), input.view());
        let mut first = match session.run(view, false, |search, job| search.next(job)) {
            Ok(Found::Parse(length)) => Some(length),
            Ok(_) => return Err(session.failure(view).mapped(&view)),
            Err(error) => return Err(error.mapped(&view)),
        };
        let mut is_over = false;
        Ok(move |wants_last: bool| {
            let (view, mut last) = (input.view(), None::<(usize, Vec<u32>)>);
            while !is_over {
                let found = match first.take() {
                    Some(length) => Ok(Found::Parse(length)),
                    None => session.run(view, false, |search, job| search.next(job)),
                };
                is_over = !matches!(found, Ok(Found::Parse(_)));
                match found {
                    Ok(Found::Parse(length)) if wants_last => {
                        last = Some((length, session.search.script().to_vec()));
                        session.search.skip_shorter();
                    }
                    Ok(Found::Parse(length)) => {
                        let value = session.build(view, session.search.script());
                        return Some(
                            value.map(|it| (Consumed(length), it)).map_err(|it| it.mapped(&view)),
                        );
                    }
                    Ok(_) => {}
                    Err(error) => return Some(Err(error.mapped(&view))),
                }
            }
            let (length, script) = last?;
            Some(
                session
                    .build(view, &script)
                    .map(|it| (Consumed(length), it))
                    .map_err(|it| it.mapped(&view)),
            )
        })
    }
}
