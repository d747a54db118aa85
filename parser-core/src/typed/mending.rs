//! Builds the value of a patched input, in two passes over its script.
//!
//! The *survey* builds no tree. It tries each `convert`, and gives each *hole*, a place from which no
//! value may be made, to the innermost marked node around it. The second pass builds, and passes over
//! the nodes that have a hole.

use std::cell::{Cell, RefCell};
use std::ops::Range;

use rustc_hash::FxHashSet;

use super::combinator::Combinator;
use super::cursor::Cursor;
use super::effects::Effects;
use super::mode::{Mode, Skip};
use crate::error::{Cause, Error, ErrorKind};
use crate::input::{Input, Patch, Splice, View};
use crate::oracle::Bookmark;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Phase {
    /// A subject is built, on which recognition depends. Its slices read as the patched input does.
    Judge,
    Survey,
    /// Nothing is built or noted.
    Pass,
    /// The survey tries a `convert`.
    Try,
    Build,
}

pub(crate) struct Mending<'x, I: Input + ?Sized> {
    pub(super) real: View<'x, I>,
    pub(super) patch: &'x Patch<'x>,
    pub(super) script: &'x [u32],
    pub(crate) stage: Cell<Phase>,
    /// Whether a subject got a slice that reads otherwise.
    pub(super) is_inexact: Cell<bool>,
    pub(crate) ledger: RefCell<Ledger>,
}

/// All offsets are those of the patched input. Marked nodes are numbered as they are entered.
#[derive(Default)]
pub(crate) struct Ledger {
    /// In order, each with the last node that took it.
    holes: Vec<(Range<usize>, Option<usize>)>,
    replaced: FxHashSet<usize>,
    entered: usize,
    open: Vec<(usize, Bookmark)>,
    pub(crate) errors: Vec<Error>,
    /// How much input has been read again, and the most that may be.
    work: u64,
    work_limit: u64,
}

impl Ledger {
    /// The holes that lie in `span` or at its ends.
    fn holes_in(
        &mut self,
        span: Range<usize>,
    ) -> impl Iterator<Item = &mut (Range<usize>, Option<usize>)> {
        let first = self.holes.partition_point(|hole| hole.0.start < span.start);
        let near = self.holes[first..].iter_mut().take_while(move |hole| hole.0.start <= span.end);
        near.filter(move |hole| hole.0.end <= span.end)
    }

    /// Ends the survey. Tells whether each hole is in a marked node.
    pub(crate) fn can_build(&mut self) -> bool {
        self.entered = 0;
        self.holes.iter().all(|hole| hole.1.is_some())
    }
}

impl<'x, I: Input + ?Sized> Mending<'x, I> {
    pub(crate) fn new(real: View<'x, I>, patch: &'x Patch<'x>, script: &'x [u32]) -> Self {
        let (is_inexact, ledger) = Default::default();
        Mending { real, patch, script, stage: Cell::new(Phase::Judge), is_inexact, ledger }
    }

    pub(crate) fn begin_survey(&self, work_limit: u64) {
        let holes = self.patch.splices.iter().filter_map(Splice::patched_hole);
        let holes = holes.map(|hole| (hole, None)).collect();
        self.ledger.replace(Ledger { holes, work_limit, ..Ledger::default() });
        self.stage.set(Phase::Survey);
    }
}

/// A grammar that is run without its value.
type Passing<'r, C> = &'r dyn Fn(&mut C) -> Option<()>;

impl<'x, I: Input + ?Sized> Cursor<'x, I> {
    #[inline(always)]
    pub(crate) fn is_mending(&self) -> bool {
        self.mending.is_some()
    }

    /// Whether no closure may run, since what it would be given may be made up.
    #[inline(always)]
    pub(crate) fn is_passing(&self) -> bool {
        !self.wants_values && self.is_mending()
    }

    /// Runs `inner` in place of the combinator around it, whose value is dropped.
    #[cold]
    #[inline(never)]
    pub(crate) fn pass_over<M: Mode, G: Combinator<Input = I>, T>(
        &mut self,
        inner: &G,
        slot: usize,
    ) -> Option<M::Value<T>> {
        inner.run::<Skip>(self, slot).map(|()| M::make(|| unreachable!("it is not made")))
    }

    /// Builds a subject whose value decides how the parse goes on, and so must be as it was judged.
    #[inline(always)]
    pub(crate) fn steering_subject<G: Combinator<Input = I>>(
        &mut self,
        subject: &G,
        slot: usize,
    ) -> Option<G::Output> {
        let stage = self.set_stage(Phase::Judge);
        let value = self.subject(subject, slot);
        self.set_stage(stage);
        value
    }

    /// Changes the stage of a recovering parse, and gives the one before.
    #[inline(always)]
    fn set_stage(&mut self, stage: Phase) -> Phase {
        self.mending.map_or(stage, |mending| mending.stage.replace(stage))
    }

    fn at_stage<T>(&mut self, stage: Phase, run: impl FnOnce(&mut Self) -> T) -> T {
        let before = (self.set_stage(stage), self.wants_values, self.effects);
        (self.wants_values, self.effects) = (stage == Phase::Try, Effects::Deferred);
        let result = run(self);
        self.set_stage(before.0);
        (self.wants_values, self.effects) = (before.1, before.2);
        result
    }

    /// Goes back to a node's start, where so many marked nodes had been `entered`. It gives the error
    /// of a `convert` that failed meanwhile, and stops for any other.
    fn start_again(&mut self, start: Bookmark, entered: usize) -> Option<Option<Error>> {
        let mending = self.mending?;
        let mut ledger = mending.ledger.borrow_mut();
        ledger.work += self.at.saturating_sub(start.at) as u64;
        ledger.entered = entered;
        let mut error = self.return_to(start, mending.script);
        if ledger.work > ledger.work_limit {
            error = Some(Error::at(
                Cause::Work(self.context.limits.work_for(mending.patch.real_len)),
                start.at,
            ));
        }
        match error {
            Some(error) if error.kind() != ErrorKind::Convert => {
                self.stop(error);
                None
            }
            error => Some(error),
        }
    }

    /// Enters a marked node. Tells whether it is to be run.
    #[cold]
    #[inline(never)]
    pub(crate) fn enter_marked(&mut self) -> bool {
        let Some(mending) = self.mending.filter(|it| it.stage.get() != Phase::Judge) else {
            return true;
        };
        let mut ledger = mending.ledger.borrow_mut();
        let number = ledger.entered;
        ledger.entered += 1;
        ledger.open.push((number, self.bookmark()));
        !matches!(mending.stage.get(), Phase::Build | Phase::Try)
            || !ledger.replaced.contains(&number)
    }

    /// Leaves a marked node that was `filled` or not. Gives the span of its placeholder, if it is to
    /// have that.
    #[cold]
    #[inline(never)]
    pub(crate) fn leave_marked(
        &mut self,
        filled: Option<()>,
        pass: Passing<'_, Self>,
    ) -> Option<Option<Range<usize>>> {
        let Some(mending) = self.mending.filter(|it| it.stage.get() != Phase::Judge) else {
            return filled.map(|()| None);
        };
        let (number, start) = mending.ledger.borrow_mut().open.pop()?;
        match (mending.stage.get(), filled) {
            (Phase::Survey, Some(())) => {
                let (mut ledger, mut has_hole) = (mending.ledger.borrow_mut(), false);
                for (hole, taker) in ledger.holes_in(start.at..self.at) {
                    // An earlier node has the same hole only in a lookahead, or where the two meet.
                    if taker.is_none_or(|taker| taker < number && hole.start < hole.end) {
                        (*taker, has_hole) = (Some(number), true);
                    }
                }
                ledger.replaced.extend(has_hole.then_some(number));
                Some(None)
            }
            (Phase::Build, None) => {
                let error = self.start_again(start, number + 1)?;
                mending.ledger.borrow_mut().errors.extend(error);
                self.at_stage(Phase::Pass, pass)?;
                // It stands for what was deleted or skipped at its ends, too.
                let mut real = mending.patch.real_range(self.since(start.at));
                for splice in mending.patch.splices_in(start.at..self.at) {
                    if splice
                        .patched_hole()
                        .is_some_and(|it| start.at <= it.start && it.end <= self.at)
                    {
                        real = real.start.min(splice.real.start)..real.end.max(splice.real.end);
                    }
                }
                Some(Some(mending.real.span(real)))
            }
            _ => filled.map(|()| None),
        }
    }

    /// Passes over a `convert`, which the survey tries unless it has a hole. `convert` gives `None` if
    /// the value that it needs cannot be built.
    #[cold]
    #[inline(never)]
    pub(crate) fn survey_convert(
        &mut self,
        pass: Passing<'_, Self>,
        convert: &dyn Fn(&mut Self) -> Option<Option<Cause>>,
    ) -> Option<()> {
        let Some(mending) = self.mending.filter(|it| it.stage.get() == Phase::Survey) else {
            return pass(self);
        };
        let (start, entered) = (self.bookmark(), mending.ledger.borrow().entered);
        self.at_stage(Phase::Pass, pass)?;
        let (end, mut ledger) = (self.at, mending.ledger.borrow_mut());
        let is_inside = |hole: &Range<usize>| start.at < hole.end && hole.start < end;
        let has_hole = ledger.holes_in(start.at..end).any(|hole| is_inside(&hole.0));
        let touches_hole = ledger.holes_in(start.at..end).next().is_some();
        drop(ledger);
        if !has_hole {
            self.start_again(start, entered)?;
            match self.at_stage(Phase::Try, convert) {
                Some(None) if !touches_hole => return Some(()),
                Some(Some(cause)) => {
                    let (span, mut ledger) = (self.since(start.at), mending.ledger.borrow_mut());
                    let index = ledger.holes.partition_point(|hole| hole.0.start <= span.start);
                    ledger.holes.insert(index, (span.clone(), None));
                    ledger.errors.push(Error::new(cause, span));
                    return Some(());
                }
                _ => {}
            }
        }
        self.start_again(start, entered)?;
        pass(self)
    }
}
