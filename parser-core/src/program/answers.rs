//! The questions about a whole input, on either engine. Errors are in the offsets of the view.

use super::compiled::{Engine, Program};
use super::session::Session;
use crate::count::Count;
use crate::engine::{Found, Purpose};
use crate::error::{Cause, Completion, Error};
use crate::graph::Goal;
use crate::input::{Content, Input, View};

/// What recognising an input took, from [`measure`](crate::Parser::measure). The figures are for
/// comparing grammars and sizes of input, and differ between releases.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Cost {
    /// The steps of the engine.
    pub steps: u64,
    /// The most bytes that the forest, the frames and the open choices filled.
    pub memory: usize,
}

impl<I: Input + ?Sized, O> Program<'_, I, O> {
    /// The first parse. `place` moves an error to the caller's input. It is applied here, so that a
    /// value is moved just once.
    #[inline]
    pub(crate) fn first(
        &self,
        view: View<'_, I>,
        place: impl FnOnce(Error) -> Error,
    ) -> Result<O, Error> {
        if self.engine == Engine::Heap {
            let mut out = None;
            if self.guess(view, |cursor| self.root.keep(cursor, 0, &mut out))
                && let Some(value) = out
            {
                return Ok(value);
            }
        }
        self.search_first(view).map_err(place)
    }

    #[inline(never)]
    fn search_first(&self, view: View<'_, I>) -> Result<O, Error> {
        if self.engine == Engine::List {
            let mut session = Session::on_list(self, Goal::Whole);
            session.succeed(view)?;
            return session.build(view, &session.machine.script);
        }
        let mut session = Session::on_heap(self, Goal::Whole, Purpose::Parse);
        let end = session.succeed(view)?;
        session.build_first(view, end)
    }

    pub(crate) fn validate(&self, view: View<'_, I>) -> Result<(), Error> {
        if self.engine == Engine::List {
            Session::on_list(self, Goal::Whole).succeed(view)?;
        } else if self.quick_verdict(view)? != Some(true) {
            Session::on_heap(self, Goal::Whole, Purpose::Parse).succeed(view)?;
        }
        Ok(())
    }

    #[inline]
    pub(crate) fn is_match(&self, view: View<'_, I>) -> Result<bool, Error> {
        self.quick_verdict(view)?.map_or_else(|| self.search_verdict(view), Ok)
    }

    /// The verdict of the grammar's recogniser, or else a success of the fast path.
    #[inline]
    fn quick_verdict(&self, view: View<'_, I>) -> Result<Option<bool>, Error> {
        match self.recogniser() {
            Some(recognise) => recognise(view.content.as_bytes()).map(Some),
            None if self.engine == Engine::List => Ok(None),
            None => Ok(self.guess(view, |cursor| self.root.skip(cursor, 0)).then_some(true)),
        }
    }

    #[inline(never)]
    fn search_verdict(&self, view: View<'_, I>) -> Result<bool, Error> {
        if self.engine == Engine::List {
            let found = Session::on_list(self, Goal::Whole).next(view, false)?;
            return Ok(matches!(found, Found::Parse(_)));
        }
        let mut session = Session::on_heap(self, Goal::Whole, Purpose::Parse);
        session.recognise(view, false)?;
        Ok(session.machine.successes().next().is_some())
    }

    pub(crate) fn count(&self, view: View<'_, I>) -> Result<Count, Error> {
        if self.engine == Engine::List {
            return self.list_all(view).map(|(count, _)| count.into());
        }
        let mut session = Session::on_heap(self, Goal::Whole, Purpose::Parse);
        session.recognise(view, false)?;
        let heap = &session.machine;
        Ok(heap.successes().next().map_or(0.into(), |(_, end)| heap.forest.count(end)))
    }

    pub(crate) fn measure(&self, view: View<'_, I>) -> Result<Cost, Error> {
        if self.engine == Engine::List {
            return self.list_all(view).map(|(_, cost)| cost);
        }
        let mut session = Session::on_heap(self, Goal::Whole, Purpose::Parse);
        session.recognise(view, false)?;
        Ok(Cost { steps: session.machine.steps, memory: session.machine.peak_bytes })
    }

    fn list_all(&self, view: View<'_, I>) -> Result<(u64, Cost), Error> {
        let (mut session, mut count) = (Session::on_list(self, Goal::Whole), 0);
        while let Found::Parse(_) = session.next(view, false)? {
            count += 1;
        }
        Ok((count, Cost { steps: session.machine.steps, memory: session.machine.peak_bytes }))
    }

    pub(crate) fn unique(&self, view: View<'_, I>) -> Result<O, Error> {
        if self.engine == Engine::List {
            let mut session = Session::on_list(self, Goal::Whole);
            session.succeed(view)?;
            let script = session.machine.script.clone();
            if let Found::NoMore = session.next(view, false)? {
                return session.build(view, &script);
            }
        } else {
            let mut session = Session::on_heap(self, Goal::Whole, Purpose::Parse);
            let end = session.succeed(view)?;
            if !session.machine.forest.is_ambiguous(end) {
                return session.build_first(view, end);
            }
        }
        let mut session = Session::on_heap(self, Goal::Whole, Purpose::Ambiguity);
        let end = session.succeed(view)?;
        Err(session.machine.ambiguity(end).unwrap_or_else(|| Error::at(Cause::Inconsistent, 0)))
    }

    pub(crate) fn completions(&self, view: View<'_, I>) -> Result<Vec<Completion>, Error> {
        let mut session = Session::on_heap(self, Goal::Whole, Purpose::Completion);
        session.recognise(view, false)?;
        let completions =
            session.machine.completions(&self.hooks.sorter.read(view.content).tape(false));
        if completions.is_empty() {
            session.longest(view, false)?;
        }
        Ok(completions)
    }
}
