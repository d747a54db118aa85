//! One item of a stream or a stage: the longest parse, and the first of those.

use super::compiled::Program;
use super::session::Session;
use crate::engine::Found;
use crate::error::{Cause, Error};
use crate::graph::Goal;
use crate::input::{Input, View};

/// The length of an item and its value, or `None` until more input comes.
pub(crate) type Item<O> = Result<Option<(usize, O)>, Error>;

/// An engine in the middle of an item.
pub(crate) struct Suspended<'p, 'g, I: Input + ?Sized, O>(Option<Session<'p, 'g, I, O>>);

impl<I: Input + ?Sized, O> Default for Suspended<'_, '_, I, O> {
    fn default() -> Self {
        Suspended(None)
    }
}

impl<'g, I: Input + ?Sized, O> Program<'g, I, O> {
    /// The item at the start of `view`. After `None`, call again with a longer view.
    #[inline]
    pub(crate) fn item<'p>(
        &'p self,
        view: View<'_, I>,
        more: bool,
        suspended: &mut Suspended<'p, 'g, I, O>,
    ) -> Item<O> {
        let is_resumed = suspended.0.is_some();
        let guess = if is_resumed { None } else { self.guess_item(view, more, true) };
        match guess {
            Some((length, value, true)) => Ok(Some((length, value))),
            _ => self.search_item(view, more, suspended, guess),
        }
    }

    /// The engine only finds the length, which takes no memory. The guess mostly has the value.
    #[inline(never)]
    fn search_item<'p>(
        &'p self,
        view: View<'_, I>,
        more: bool,
        suspended: &mut Suspended<'p, 'g, I, O>,
        guess: Option<(usize, O, bool)>,
    ) -> Item<O> {
        let guesses_again = suspended.0.is_some() || more && guess.is_none();
        let session = suspended.0.get_or_insert_with(|| self.open(Goal::Prefixes));
        let length = match session.run(view, more, |search, job| search.recognise(job))? {
            Found::Parse(length) => length,
            Found::Starved => return Ok(None),
            Found::Nothing => return session.explain(view, more)?.map_or(Ok(None), Err),
        };
        // No more input could change the item, so none may be taken to come.
        let guess = if guesses_again { self.guess_item(view, false, false) } else { guess };
        let value = match guess.filter(|guess| guess.0 == length) {
            Some((_, value, _)) => value,
            None => {
                session.first(view, length)?.ok_or_else(|| Error::at(Cause::Inconsistent, 0))?
            }
        };
        suspended.0 = None;
        Ok(Some((length, value)))
    }

    /// The first parse of some prefix with its length, and if it `checks`, whether that is the longest.
    #[inline]
    fn guess_item(&self, view: View<'_, I>, more: bool, checks: bool) -> Option<(usize, O, bool)> {
        let context = self.guessing(Goal::Prefixes)?;
        self.hooks.with_cursor(context, view, more, None, |cursor| {
            let value = self.root.value(cursor, 0)?;
            Some((cursor.at, value, checks && cursor.is_surely_longest()))
        })
    }
}
