//! One item of a stream or a stage: the longest parse, and the first of those.

use super::compiled::Program;
use super::draft::Draft;
use super::session::Session;
use crate::engine::Found;
use crate::error::{Cause, Error};
use crate::graph::{Goal, Shortfall};
use crate::input::{Input, View};

/// The length of an item and its value, or `None` until more input comes.
pub(crate) type Pulled<O> = Result<Option<(usize, O)>, Error>;

/// An engine in the middle of an item.
pub(crate) struct Suspended<'p, 'g, I: Input + ?Sized, O>(Option<Session<'p, 'g, I, O>>);

impl<I: Input + ?Sized, O> Default for Suspended<'_, '_, I, O> {
    fn default() -> Self {
        Suspended(None)
    }
}

/// What the fast path makes of the start of an input.
enum Guess<O> {
    /// The first parse of some prefix with its length, and whether that is known to be the longest.
    Prefix(usize, Draft<O>, bool),
    Starved,
    Nothing(Vec<Shortfall>),
}

impl<'g, I: Input + ?Sized, O> Program<'g, I, O> {
    /// The item at the start of `view`. After `None`, call again with a longer view.
    #[inline]
    pub(crate) fn item<'p>(
        &'p self,
        view: View<'_, I>,
        more: bool,
        suspended: &mut Suspended<'p, 'g, I, O>,
    ) -> Pulled<O> {
        let is_resumed = suspended.0.is_some();
        match if is_resumed { Guess::Starved } else { self.guess_item(view, more, true) } {
            Guess::Prefix(length, draft, true) => self.deliver(length, draft, view),
            guess => self.search_item(view, more, suspended, guess),
        }
    }

    /// The same for a caller who starts again with each view.
    #[inline]
    pub(crate) fn prefix(&self, view: View<'_, I>, more: bool) -> Pulled<O> {
        match self.guess_item(view, more, true) {
            Guess::Prefix(length, draft, true) => self.deliver(length, draft, view),
            Guess::Starved => Ok(None),
            guess => self.search_item(view, more, &mut Suspended::default(), guess),
        }
    }

    #[inline(always)]
    fn deliver(&self, length: usize, draft: Draft<O>, view: View<'_, I>) -> Pulled<O> {
        Ok(Some((length, self.finish(draft, view, Goal::Prefixes)?)))
    }

    /// The engine only finds the length, which takes no memory. The guess mostly has the value.
    #[inline(never)]
    fn search_item<'p>(
        &'p self,
        view: View<'_, I>,
        more: bool,
        suspended: &mut Suspended<'p, 'g, I, O>,
        mut guess: Guess<O>,
    ) -> Pulled<O> {
        let guesses_again = suspended.0.is_some() || more && !matches!(guess, Guess::Prefix(..));
        let session = suspended.0.get_or_insert_with(|| self.open(Goal::Prefixes));
        if let Guess::Nothing(shortfalls) = &mut guess {
            session.shortfalls = std::mem::take(shortfalls);
        }
        let length = match session.run(view, more, |search, job| search.recognise(job))? {
            Found::Parse(length) => length,
            Found::Starved => return Ok(None),
            Found::Nothing => return session.explain(view, more)?.map_or(Ok(None), Err),
        };
        // No more input could change the item, so none may be taken to come.
        let value = match if guesses_again { self.guess_item(view, false, false) } else { guess } {
            Guess::Prefix(end, draft, _) if end == length => {
                self.finish(draft, view, Goal::Prefixes)?
            }
            _ => session.first(view, length)?.ok_or_else(|| Error::at(Cause::Inconsistent, 0))?,
        };
        suspended.0 = None;
        Ok(Some((length, value)))
    }

    /// Only if it `checks` does it find out whether its prefix is the longest.
    #[inline]
    fn guess_item(&self, view: View<'_, I>, more: bool, checks: bool) -> Guess<O> {
        let Some(context) = self.guessing(Goal::Prefixes) else {
            return Guess::Nothing(Vec::new());
        };
        self.hooks.with_cursor(context, view, more, None, |cursor| match self.draft(cursor) {
            Some(draft) => Guess::Prefix(cursor.at, draft, checks && cursor.is_surely_longest()),
            None if more && cursor.is_starved() => Guess::Starved,
            None => Guess::Nothing(cursor.take_shortfalls()),
        })
    }
}
