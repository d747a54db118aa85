//! One engine on one input, and the hooks that `bind` adds on the way.

use super::compiled::{Engine, Program};
use crate::build::{Hooks, TypedHost};
use crate::engine::{EndId, Found, Heap, List, Purpose};
use crate::error::{Cause, Error};
use crate::graph::Goal;
use crate::input::{Input, View};

pub(super) struct Session<'p, 'g, I: Input + ?Sized, O, M> {
    pub(super) program: &'p Program<'g, I, O>,
    pub(super) machine: M,
    engine: Engine,
    goal: Goal,
    grown: Hooks<'g, I>,
}

impl<'g, I: Input + ?Sized, O, M> Session<'_, 'g, I, O, M> {
    pub(super) fn parts<'a>(&'a mut self, view: View<'a, I>) -> (&'a mut M, TypedHost<'a, 'g, I>) {
        let context = self.program.context(self.engine, self.goal);
        (
            &mut self.machine,
            TypedHost { context, fixed: &self.program.hooks, grown: &mut self.grown, view },
        )
    }

    /// The value of a script that this session found.
    pub(super) fn build(&self, view: View<'_, I>, script: &[u32]) -> Result<O, Error> {
        let (program, context) = (self.program, self.program.context(self.engine, self.goal));
        let built = program.hooks.with_cursor(context, view, false, Some(script), |cursor| {
            program.root.value(cursor, 0)
        });
        built.map_err(|error| error.unwrap_or_else(|| Error::at(Cause::Inconsistent, 0)))
    }
}

impl<'p, 'g, I: Input + ?Sized, O> Session<'p, 'g, I, O, Heap<'p>> {
    pub(super) fn on_heap(program: &'p Program<'g, I, O>, goal: Goal, purpose: Purpose) -> Self {
        let machine = Heap::new(&program.plan, goal, program.limits, purpose);
        Session {
            program,
            machine,
            engine: Engine::Heap,
            goal,
            grown: program.hooks.continuation(),
        }
    }

    /// `false` if it needs more input.
    pub(super) fn recognise(&mut self, view: View<'_, I>, more: bool) -> Result<bool, Error> {
        let program = self.program;
        let (heap, mut host) = self.parts(view);
        heap.recognise(&program.hooks.sorter.read(view.content).tape(more), &mut host)
    }

    /// The longest success of a finished run, or why there is none. That may need more input.
    pub(super) fn longest(
        &mut self,
        view: View<'_, I>,
        more: bool,
    ) -> Result<Option<(usize, EndId)>, Error> {
        let program = self.program;
        let (heap, mut host) = self.parts(view);
        if let Some((consumed, end)) = heap.successes().next_back() {
            return Ok(Some((consumed.0, end)));
        }
        heap.explain(&program.hooks.sorter.read(view.content).tape(more), &mut host)
            .map_or(Ok(None), Err)
    }

    /// Runs on all of `view`, to its longest success or an error.
    pub(super) fn succeed(&mut self, view: View<'_, I>) -> Result<EndId, Error> {
        self.recognise(view, false)?;
        let (_, end) =
            self.longest(view, false)?.ok_or_else(|| Error::at(Cause::Inconsistent, 0))?;
        Ok(end)
    }

    /// The value of the first parse of `end`.
    pub(super) fn build_first(&mut self, view: View<'_, I>, end: EndId) -> Result<O, Error> {
        let script = self.machine.first_script(end);
        self.build(view, &script)
    }
}

impl<'p, 'g, I: Input + ?Sized, O> Session<'p, 'g, I, O, List<'p>> {
    pub(super) fn on_list(program: &'p Program<'g, I, O>, goal: Goal) -> Self {
        let machine = List::new(&program.plan, goal, program.limits);
        Session {
            program,
            machine,
            engine: Engine::List,
            goal,
            grown: program.hooks.continuation(),
        }
    }

    pub(super) fn next(&mut self, view: View<'_, I>, more: bool) -> Result<Found, Error> {
        let program = self.program;
        let (list, mut host) = self.parts(view);
        list.next(&program.hooks.sorter.read(view.content).tape(more), &mut host)
    }

    /// The length of the first success, or an error, which the heap explains.
    pub(super) fn succeed(&mut self, view: View<'_, I>) -> Result<usize, Error> {
        if let Found::Parse(length) = self.next(view, false)? {
            return Ok(length);
        }
        Session::on_heap(self.program, self.goal, Purpose::Parse).succeed(view)?;
        Err(Error::at(Cause::Inconsistent, 0))
    }
}
