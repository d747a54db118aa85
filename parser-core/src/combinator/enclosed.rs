//! Combinators that wrap one grammar in a rule of a special kind.

use std::sync::Arc;

use update_monad::{No, Yes};

use crate::graph::{RuleKind, StateId};
use crate::oracle::Passage;
use crate::typed::{Combinator, Cursor, Description, Mode, Out, Skip};

#[derive(Clone)]
#[must_use = "a grammar does nothing until a parser is made of it"]
pub struct Labelled<G>(pub(crate) G, pub(crate) Arc<str>);

impl<G: Combinator> Combinator for Labelled<G> {
    type Input = G::Input;
    type Output = G::Output;
    type Progress = G::Progress;
    const SLOTS: usize = G::SLOTS;

    fn describe<'g>(
        &self,
        description: &mut Description<'_, 'g, Self::Input>,
        slot: usize,
        next: StateId,
    ) -> StateId
    where
        Self: 'g,
    {
        description.enclose_as(RuleKind::Plain, Some(&self.1), next, |description, exit| {
            self.0.describe(description, slot, exit)
        })
    }

    #[inline(always)]
    fn fill<M: Mode>(
        &self,
        cursor: &mut Cursor<'_, Self::Input>,
        slot: usize,
        out: &mut Out<M, Self::Output>,
    ) -> Option<()> {
        self.0.fill::<M>(cursor, slot, out)
    }

    #[inline(always)]
    fn take_back<M: Mode>(
        &self,
        cursor: &mut Cursor<'_, Self::Input>,
        slot: usize,
        passage: &Passage,
        out: &mut Out<M, Self::Output>,
    ) {
        self.0.take_back::<M>(cursor, slot, passage, out);
    }
}

#[derive(Clone)]
#[must_use = "a grammar does nothing until a parser is made of it"]
pub struct NonEmpty<G> {
    pub(crate) inner: G,
    pub(crate) checked: bool,
}

impl<G: Combinator> Combinator for NonEmpty<G> {
    type Input = G::Input;
    type Output = G::Output;
    type Progress = Yes;
    const SLOTS: usize = G::SLOTS;

    fn describe<'g>(
        &self,
        description: &mut Description<'_, 'g, Self::Input>,
        slot: usize,
        next: StateId,
    ) -> StateId
    where
        Self: 'g,
    {
        let kind = RuleKind::NonEmpty { checked: self.checked };
        description.enclose(kind, None, next, |description, exit| {
            self.inner.describe(description, slot, exit)
        })
    }

    #[inline(always)]
    fn fill<M: Mode>(
        &self,
        cursor: &mut Cursor<'_, Self::Input>,
        slot: usize,
        out: &mut Out<M, Self::Output>,
    ) -> Option<()> {
        let start = cursor.at;
        self.inner.fill::<M>(cursor, slot, out)?;
        (cursor.at > start).then_some(())
    }
}

#[derive(Clone)]
#[must_use = "a grammar does nothing until a parser is made of it"]
pub struct First<G>(pub(crate) G);

impl<G: Combinator> Combinator for First<G> {
    type Input = G::Input;
    type Output = G::Output;
    type Progress = G::Progress;
    const SLOTS: usize = G::SLOTS;

    fn describe<'g>(
        &self,
        description: &mut Description<'_, 'g, Self::Input>,
        slot: usize,
        next: StateId,
    ) -> StateId
    where
        Self: 'g,
    {
        description.enclose(RuleKind::First, None, next, |description, exit| {
            self.0.describe(description, slot, exit)
        })
    }

    #[inline(always)]
    fn fill<M: Mode>(
        &self,
        cursor: &mut Cursor<'_, Self::Input>,
        slot: usize,
        out: &mut Out<M, Self::Output>,
    ) -> Option<()> {
        let checkpoint = cursor.checkpoint();
        self.0.fill::<M>(cursor, slot, out)?;
        cursor.cut(&checkpoint);
        Some(())
    }
}

#[derive(Clone)]
#[must_use = "a grammar does nothing until a parser is made of it"]
pub struct Longest<G>(pub(crate) G);

impl<G: Combinator> Combinator for Longest<G> {
    type Input = G::Input;
    type Output = G::Output;
    type Progress = G::Progress;
    const SLOTS: usize = G::SLOTS;

    fn describe<'g>(
        &self,
        description: &mut Description<'_, 'g, Self::Input>,
        slot: usize,
        next: StateId,
    ) -> StateId
    where
        Self: 'g,
    {
        description.enclose(RuleKind::Longest, None, next, |description, exit| {
            self.0.describe(description, slot, exit)
        })
    }

    #[inline(always)]
    fn fill<M: Mode>(
        &self,
        cursor: &mut Cursor<'_, Self::Input>,
        slot: usize,
        out: &mut Out<M, Self::Output>,
    ) -> Option<()> {
        let checkpoint = cursor.begin_longest();
        let filled = self.0.fill::<M>(cursor, slot, out);
        cursor.end_longest(&checkpoint, filled)
    }
}

#[derive(Clone)]
#[must_use = "a grammar does nothing until a parser is made of it"]
pub struct Peek<G>(pub(crate) G);

impl<G: Combinator> Combinator for Peek<G> {
    type Input = G::Input;
    type Output = G::Output;
    type Progress = No;
    const SLOTS: usize = G::SLOTS;

    fn describe<'g>(
        &self,
        description: &mut Description<'_, 'g, Self::Input>,
        slot: usize,
        next: StateId,
    ) -> StateId
    where
        Self: 'g,
    {
        description.enclose(RuleKind::Peek, None, next, |description, exit| {
            self.0.describe(description, slot, exit)
        })
    }

    #[inline(always)]
    fn fill<M: Mode>(
        &self,
        cursor: &mut Cursor<'_, Self::Input>,
        slot: usize,
        out: &mut Out<M, Self::Output>,
    ) -> Option<()> {
        let checkpoint = cursor.checkpoint();
        self.0.fill::<M>(cursor, slot, out)?;
        cursor.look_back(&checkpoint)
    }
}

#[derive(Clone)]
#[must_use = "a grammar does nothing until a parser is made of it"]
pub struct Not<G>(pub(crate) G);

impl<G: Combinator> Combinator for Not<G> {
    type Input = G::Input;
    type Output = ();
    type Progress = No;
    const SLOTS: usize = G::SLOTS;

    fn describe<'g>(
        &self,
        description: &mut Description<'_, 'g, Self::Input>,
        slot: usize,
        next: StateId,
    ) -> StateId
    where
        Self: 'g,
    {
        description.enclose(RuleKind::Not, None, next, |description, exit| {
            self.0.describe(description, slot, exit)
        })
    }

    #[inline(always)]
    fn run<M: Mode>(
        &self,
        cursor: &mut Cursor<'_, Self::Input>,
        slot: usize,
    ) -> Option<M::Value<Self::Output>> {
        if !cursor.is_scripted() {
            let checkpoint = cursor.checkpoint();
            if self.0.run::<Skip>(cursor, slot).is_some() {
                cursor.cut(&checkpoint);
                return None;
            } else if !cursor.abandon(&checkpoint) {
                return None;
            }
        }
        Some(M::make(|| ()))
    }
}
