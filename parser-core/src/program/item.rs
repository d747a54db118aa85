//! One item of a stream or a stage: the longest parse, and the first of those.

use super::compiled::{Engine, Program};
use super::session::Session;
use crate::engine::{Found, Heap, Purpose};
use crate::error::Error;
use crate::graph::Goal;
use crate::input::{Input, View};

/// The length of an item and its value, or `None` until more input comes.
pub(crate) type Item<O> = Result<Option<(usize, O)>, Error>;

/// The heap, in the middle of an item.
pub(crate) struct Suspended<'p, 'g, I: Input + ?Sized, O>(
    Option<Box<Session<'p, 'g, I, O, Heap<'p>>>>,
);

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
        if suspended.0.is_none() {
            let found = match self.engine {
                Engine::Heap => self.guess_item(view, more),
                Engine::List => match self.list_item(view, more)? {
                    Listed::Item(length, value) => Some((length, value)),
                    Listed::Starved => return Ok(None),
                    Listed::Nothing => None,
                },
            };
            if found.is_some() {
                return Ok(found);
            }
        }
        let new = || Box::new(Session::on_heap(self, Goal::Prefixes, Purpose::Parse));
        let session = suspended.0.get_or_insert_with(new);
        if !session.recognise(view, more)? {
            return Ok(None);
        }
        let Some((length, end)) = session.longest(view, more)? else {
            return Ok(None);
        };
        let value = session.build_first(view, end)?;
        suspended.0 = None;
        Ok(Some((length, value)))
    }

    #[inline]
    fn guess_item(&self, view: View<'_, I>, more: bool) -> Option<(usize, O)> {
        let context = self.context(Engine::Heap, Goal::Prefixes);
        let item = self.hooks.with_cursor(context, view, more, None, |cursor| {
            let value = self.root.value(cursor, 0)?;
            cursor.is_surely_longest().then_some((cursor.at, value))
        });
        item.ok()
    }

    fn list_item(&self, view: View<'_, I>, more: bool) -> Result<Listed<O>, Error> {
        let (mut session, mut longest) =
            (Session::on_list(self, Goal::Prefixes), None::<(usize, Vec<u32>)>);
        loop {
            match (session.next(view, more)?, &longest) {
                (Found::Starved, _) => return Ok(Listed::Starved),
                (Found::Parse(length), Some((most, _))) if length <= *most => {}
                (Found::Parse(length), _) => {
                    longest = Some((length, session.machine.script.clone()))
                }
                (Found::NoMore, None) => return Ok(Listed::Nothing),
                (Found::NoMore, Some((length, script))) => {
                    return Ok(Listed::Item(*length, session.build(view, script)?));
                }
            }
        }
    }
}

enum Listed<O> {
    Item(usize, O),
    Starved,
    /// The heap will say why.
    Nothing,
}
