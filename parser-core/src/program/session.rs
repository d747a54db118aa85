//! One engine on one input, and the hooks that `bind` adds on the way.

use super::compiled::{Engine, Program};
use crate::engine::{Backtracker, Explanation, Found, Job, Loan, Search};
use crate::error::{Cause, Error};
use crate::graph::{Goal, Shortfall};
use crate::input::{Input, View};
use crate::typed::{Effects, Grown, TypedHost};

pub(super) struct Session<'p, 'g, I: Input + ?Sized, O, S: ?Sized = dyn Search> {
    program: &'p Program<'g, I, O>,
    pub(super) search: Box<S>,
    engine: Engine,
    goal: Goal,
    grown: Grown<'g, I>,
    /// What a guess has found out that shortens the way to an error.
    pub(super) shortfalls: Vec<Shortfall>,
}

impl<'g, I: Input + ?Sized, O> Program<'g, I, O> {
    /// A session on the parser's own engine.
    pub(super) fn open(&self, goal: Goal) -> Session<'_, 'g, I, O> {
        self.open_on(self.engine, goal)
    }

    fn open_on(&self, engine: Engine, goal: Goal) -> Session<'_, 'g, I, O> {
        let search: Box<dyn Search> = match engine {
            Engine::List => Box::new(Backtracker::new(&self.plan)),
            Engine::Heap => Box::new(self.plan.heap(goal)),
        };
        Session { program: self, search, engine, goal, grown: None, shortfalls: Vec::new() }
    }

    /// A session for what only the heap can do.
    pub(super) fn open_heap(&self, heap: Loan) -> Session<'_, 'g, I, O, Loan> {
        Session {
            program: self,
            search: Box::new(heap),
            engine: Engine::Heap,
            goal: Goal::Whole,
            grown: None,
            shortfalls: Vec::new(),
        }
    }
}

impl<I: Input + ?Sized, O, S: Search + ?Sized> Session<'_, '_, I, O, S> {
    /// Puts the engine to work on `view`, to which a stream may add `more`.
    pub(super) fn run<T>(
        &mut self,
        view: View<'_, I>,
        more: bool,
        work: impl FnOnce(&mut S, &mut Job<'_>) -> T,
    ) -> T {
        let (fixed, context) = (&self.program.hooks, self.program.context(self.engine, self.goal));
        let mut host = TypedHost { context, fixed, grown: &mut self.grown, view, patch: None };
        let reading = fixed.sorter.read(view.content);
        let job = context.job(reading.tape(more), &mut host);
        work(&mut self.search, &mut Job { shortfalls: &self.shortfalls, ..job })
    }

    /// The value of a script that this session found.
    pub(super) fn build(&self, view: View<'_, I>, script: &[u32]) -> Result<O, Error> {
        let (program, context) = (self.program, self.program.context(self.engine, self.goal));
        program.hooks.replay(context, view, script, |cursor| program.root.value(cursor, 0))
    }

    /// The errors that building it would give, apart from those of `convert`.
    pub(super) fn check(&self, view: View<'_, I>) -> Result<(), Error> {
        let (program, context) = (self.program, self.program.context(self.engine, self.goal));
        program.hooks.replay(context, view, self.search.script(), |cursor| {
            (cursor.wants_values, cursor.effects) = (false, Effects::Deferred);
            program.root.skip(cursor, 0)
        })
    }
}

impl<I: Input + ?Sized, O> Session<'_, '_, I, O> {
    /// The value of the first parse of this length, if there is one.
    pub(super) fn first(&mut self, view: View<'_, I>, length: usize) -> Result<Option<O>, Error> {
        let is_found = self.run(view, false, |search, job| search.first(job, length))?;
        is_found.then(|| self.build(view, self.search.script())).transpose()
    }

    /// Why the engine found no success. `None` until more input comes.
    pub(super) fn explain(
        &mut self,
        view: View<'_, I>,
        more: bool,
    ) -> Result<Option<Error>, Error> {
        match self.run(view, more, |search, job| search.explain(job))? {
            Explanation::Error(error) => Ok(Some(error)),
            Explanation::Starved => Ok(None),
            Explanation::AskTheHeap => {
                *self = self.program.open_on(Engine::Heap, self.goal);
                match self.run(view, more, |search, job| search.recognise(job))? {
                    Found::Nothing => self.explain(view, more),
                    Found::Starved => Ok(None),
                    Found::Parse(_) => Err(Error::at(Cause::Inconsistent, 0)),
                }
            }
        }
    }

    /// The same for a complete input.
    pub(super) fn failure(&mut self, view: View<'_, I>) -> Error {
        let error = self.explain(view, false).unwrap_or_else(Some);
        error.unwrap_or_else(|| Error::at(Cause::Inconsistent, 0))
    }
}
