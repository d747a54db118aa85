//! The trait behind [`Grammar`](crate::Grammar), and its forms for dynamic dispatch.

use update_monad::Progress;

use super::cursor::Cursor;
use super::description::Description;
use super::mode::{Keep, Mode, Out, Skip, put};
use crate::graph::{Sequel, StateId};
use crate::input::Input;
use crate::oracle::Passage;

/// `describe` and `run` must agree: the same parts at the same slots, and one decision asked of the
/// oracle for each fork described.
#[diagnostic::on_unimplemented(message = "`{Self}` is not a grammar", label = "not a grammar")]
pub trait Combinator: Clone + Send + Sync {
    type Input: Input + ?Sized;
    type Output;
    type Progress: Progress;

    /// How many slots it and its parts use.
    const SLOTS: usize;

    /// How many branches it adds to a choice. A chain of `or`s is one fork.
    const BRANCHES: usize = 1;

    /// Adds its states, with `next` as their exit, and gives their entry.
    fn describe<'g>(
        &self,
        description: &mut Description<'_, 'g, Self::Input>,
        slot: usize,
        next: StateId,
    ) -> StateId
    where
        Self: 'g;

    /// Consumes input and builds the output. After a failure the cursor may be anywhere.
    ///
    /// A type implements either this or [`fill`](Self::fill).
    #[inline(always)]
    fn run<M: Mode>(
        &self,
        cursor: &mut Cursor<'_, Self::Input>,
        slot: usize,
    ) -> Option<M::Value<Self::Output>> {
        let mut out = None;
        self.fill::<M>(cursor, slot, &mut out)?;
        out
    }

    /// The same, into an empty `out`, which may hold anything after a failure.
    ///
    /// What passes a value on unchanged implements this, so that the value is written once. Moving a
    /// large enum through each `?` on its way up stalls the processor every time.
    #[inline(always)]
    fn fill<M: Mode>(
        &self,
        cursor: &mut Cursor<'_, Self::Input>,
        slot: usize,
        out: &mut Out<M, Self::Output>,
    ) -> Option<()> {
        put(out, self.run::<M>(cursor, slot)?)
    }

    /// Takes back the value in `out`, which it made of `passage`, since what came next has failed.
    #[inline(always)]
    fn take_back<M: Mode>(
        &self,
        _cursor: &mut Cursor<'_, Self::Input>,
        _slot: usize,
        _passage: &Passage,
        _out: &mut Out<M, Self::Output>,
    ) {
    }

    fn describe_branches<'g>(
        &self,
        description: &mut Description<'_, 'g, Self::Input>,
        slot: usize,
        next: StateId,
        branches: &mut Vec<StateId>,
    ) where
        Self: 'g,
    {
        branches.push(self.describe(description, slot, next));
    }

    /// Unoptimised code shares no stack between what it inlines, so there each branch is a call.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn fill_branch<M: Mode>(
        &self,
        _branch: usize,
        cursor: &mut Cursor<'_, Self::Input>,
        slot: usize,
        out: &mut Out<M, Self::Output>,
    ) -> Option<()> {
        self.fill::<M>(cursor, slot, out)
    }
}

/// A combinator without its type.
pub trait Erased<I: Input + ?Sized, O>: Send + Sync {
    fn slots(&self) -> usize;

    fn describe_erased<'g>(
        &self,
        description: &mut Description<'_, 'g, I>,
        slot: usize,
        next: StateId,
    ) -> StateId
    where
        Self: 'g;

    fn keep(&self, cursor: &mut Cursor<'_, I>, slot: usize, out: &mut Option<O>) -> Option<()>;

    fn skip(&self, cursor: &mut Cursor<'_, I>, slot: usize) -> Option<()>;
}

impl<I: Input + ?Sized, O> dyn Erased<I, O> + '_ {
    #[inline(always)]
    pub(crate) fn value(&self, cursor: &mut Cursor<'_, I>, slot: usize) -> Option<O> {
        let mut out = None;
        self.keep(cursor, slot, &mut out)?;
        out
    }
}

impl<G: Combinator> Erased<G::Input, G::Output> for G {
    fn slots(&self) -> usize {
        G::SLOTS
    }

    fn describe_erased<'g>(
        &self,
        description: &mut Description<'_, 'g, G::Input>,
        slot: usize,
        next: StateId,
    ) -> StateId
    where
        Self: 'g,
    {
        self.describe(description, slot, next)
    }

    fn keep(
        &self,
        cursor: &mut Cursor<'_, G::Input>,
        slot: usize,
        out: &mut Option<G::Output>,
    ) -> Option<()> {
        self.fill::<Keep>(cursor, slot, out)
    }

    fn skip(&self, cursor: &mut Cursor<'_, G::Input>, slot: usize) -> Option<()> {
        self.run::<Skip>(cursor, slot)
    }
}

/// The body of a shared rule, without its output type.
pub(crate) trait Definition<I: Input + ?Sized>: Send + Sync {
    fn slots(&self) -> usize;

    fn describe_body<'g>(
        &self,
        description: &mut Description<'_, 'g, I>,
        slot: usize,
        next: StateId,
    ) -> StateId
    where
        Self: 'g;
}

/// A `filter` or a `bind`, without the type of its subject.
pub(crate) trait Subject<I: Input + ?Sized>: Send + Sync {
    /// Builds the subject at `slot` and applies the function. `None` if it cannot be built.
    fn judge<'g>(
        &self,
        cursor: &mut Cursor<'_, I>,
        slot: usize,
        description: &mut Description<'_, 'g, I>,
    ) -> Option<Judgement>
    where
        Self: 'g;

    /// Whether a parse goes on when a `convert` in the subject fails, to give that error later.
    fn passes_without_value(&self) -> bool;
}

pub(crate) enum Judgement {
    Passes(bool),
    Continues(Sequel),
}
