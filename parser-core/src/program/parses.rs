//! The lazy sequences of parses.

use std::fmt;
use std::iter::FusedIterator;

use update_monad::Consumed;

use super::compiled::{Engine, Program};
use super::session::Session;
use crate::engine::{Found, Purpose, Walker};
use crate::error::Error;
use crate::graph::Goal;
use crate::input::{Held, Input};

/// Successes whose errors are mapped to the caller's input, but not yet located in it.
pub(crate) type Successes<'a, O> = Box<dyn Iterator<Item = Result<(Consumed, O), Error>> + 'a>;

/// The successes on every prefix of an input, from [`prefixes`](crate::Parser::prefixes).
#[must_use = "iterators are lazy and do nothing unless consumed"]
pub struct Prefixes<'a, O>(pub(crate) Successes<'a, O>);

/// The parses of an input, in order, from [`parse_all`](crate::Parser::parse_all).
///
/// Each is found and built when it is asked for. An item is an error if its `convert` fails, or if a
/// limit is passed, after which there may be no more.
#[must_use = "iterators are lazy and do nothing unless consumed"]
pub struct Parses<'a, O>(pub(crate) Successes<'a, O>);

impl<O> Iterator for Prefixes<'_, O> {
    type Item = Result<(Consumed, O), Error>;

    fn next(&mut self) -> Option<Self::Item> {
        self.0.next()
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
    ) -> Result<Successes<'a, O>, Error> {
        match self.engine {
            Engine::List => self.list_successes(input, goal),
            Engine::Heap => self.heap_successes(input, goal),
        }
    }

    fn heap_successes<'a>(
        &'a self,
        input: Held<'a, I>,
        goal: Goal,
    ) -> Result<Successes<'a, O>, Error> {
        let mut session = Session::on_heap(self, goal, Purpose::Parse);
        session.succeed(input.view()).map_err(|error| error.mapped(&input.view()))?;
        let mut ends = session.machine.successes().collect::<Vec<_>>().into_iter();
        let (mut walker, mut consumed) = (Walker::default(), Consumed(0));
        Ok(Box::new(std::iter::from_fn(move || {
            let (forest, view) = (&session.machine.forest, input.view());
            while walker.next(forest).is_none() {
                let (length, end) = ends.next()?;
                consumed = length;
                walker.start(forest, end);
            }
            let value = session.build(view, &walker.script).map_err(|error| error.mapped(&view));
            Some(value.map(|value| (consumed, value)))
        })))
    }

    fn list_successes<'a>(
        &'a self,
        input: Held<'a, I>,
        goal: Goal,
    ) -> Result<Successes<'a, O>, Error> {
        let mut session = Session::on_list(self, goal);
        let first = session.succeed(input.view()).map_err(|error| error.mapped(&input.view()))?;
        let (mut found, mut failed) = (Some(first), false);
        Ok(Box::new(std::iter::from_fn(move || {
            let view = input.view();
            // The limit on work is for each answer.
            session.machine.steps = 0;
            let length = match found.take() {
                Some(length) => length,
                None if failed => return None,
                None => match session.next(view, false) {
                    Ok(Found::Parse(length)) => length,
                    Ok(Found::NoMore | Found::Starved) => return None,
                    Err(error) => {
                        failed = true;
                        return Some(Err(error.mapped(&view)));
                    }
                },
            };
            let value =
                session.build(view, &session.machine.script).map_err(|error| error.mapped(&view));
            Some(value.map(|value| (Consumed(length), value)))
        })))
    }
}
