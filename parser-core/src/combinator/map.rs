//! Combinators that change the value and add no state.

use std::ops::Range;
use std::sync::Arc;

use super::action::Action;
use crate::error::{Cause, Error, GrammarError};
use crate::graph::StateId;
use crate::input::Input;
use crate::typed::{Combinator, Cursor, Description, Keep, Mode, Skip};

#[derive(Clone)]
#[must_use = "a grammar does nothing until a parser is made of it"]
pub struct Map<G, F>(pub(crate) G, pub(crate) F);

impl<G: Combinator, F: Action<G::Output>> Combinator for Map<G, F> {
    type Input = G::Input;
    type Output = F::Output;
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
        self.0.describe(description, slot, next)
    }

    #[inline(always)]
    fn run<M: Mode>(
        &self,
        cursor: &mut Cursor<'_, Self::Input>,
        slot: usize,
    ) -> Option<M::Value<Self::Output>> {
        Some(M::map(self.0.run::<M>(cursor, slot)?, |value| self.1.apply(value)))
    }
}

#[derive(Clone)]
#[must_use = "a grammar does nothing until a parser is made of it"]
pub struct Convert<G, F>(pub(crate) G, pub(crate) F);

impl<G, U, E, F> Combinator for Convert<G, F>
where
    G: Combinator,
    E: Into<Box<dyn std::error::Error + Send + Sync>>,
    F: Fn(G::Output) -> Result<U, E> + Clone + Send + Sync,
{
    type Input = G::Input;
    type Output = U;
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
        self.0.describe(description, slot, next)
    }

    // It runs also where its value is dropped, since its error is not.
    #[inline(always)]
    fn run<M: Mode>(
        &self,
        cursor: &mut Cursor<'_, Self::Input>,
        slot: usize,
    ) -> Option<M::Value<Self::Output>> {
        if !M::KEEPS && !cursor.wants_values {
            if cursor.is_mending() {
                self.survey(cursor, slot)
            } else {
                self.0.run::<Skip>(cursor, slot)
            }?;
            return Some(M::make(|| unreachable!("a value that is skipped is not made")));
        }
        let start = cursor.at;
        match (self.1)(self.0.run::<Keep>(cursor, slot)?) {
            Ok(value) => Some(M::make(|| value)),
            Err(error) => {
                let span = cursor.since(start);
                cursor.stop(Error::new(Cause::Convert(Arc::from(error.into())), span));
                None
            }
        }
    }
}

impl<G: Combinator, U, E, F: Fn(G::Output) -> Result<U, E>> Convert<G, F>
where
    E: Into<Box<dyn std::error::Error + Send + Sync>>,
{
    #[cold]
    #[inline(never)]
    fn survey(&self, cursor: &mut Cursor<'_, G::Input>, slot: usize) -> Option<()> {
        cursor.survey_convert(&|cursor| self.0.run::<Skip>(cursor, slot), &|cursor| {
            let refusal = (self.1)(self.0.run::<Keep>(cursor, slot)?).err();
            Some(refusal.map(|error| Cause::Convert(Arc::from(error.into()))))
        })
    }
}

#[derive(Clone)]
#[must_use = "a grammar does nothing until a parser is made of it"]
pub struct Slice<G>(pub(crate) G);

impl<G: Combinator> Combinator for Slice<G> {
    type Input = G::Input;
    type Output = <G::Input as Input>::Slice;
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
        self.0.describe(description, slot, next)
    }

    #[inline(always)]
    fn run<M: Mode>(
        &self,
        cursor: &mut Cursor<'_, Self::Input>,
        slot: usize,
    ) -> Option<M::Value<Self::Output>> {
        let start = cursor.at;
        self.0.run::<Skip>(cursor, slot)?;
        Some(M::make(|| cursor.slice(cursor.since(start))))
    }
}

#[derive(Clone)]
#[must_use = "a grammar does nothing until a parser is made of it"]
pub struct MapSlice<G, F>(pub(crate) G, pub(crate) F);

impl<G, U, F> Combinator for MapSlice<G, F>
where
    G: Combinator,
    F: Fn(&<G::Input as Input>::Content) -> U + Clone + Send + Sync,
{
    type Input = G::Input;
    type Output = U;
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
        self.0.describe(description, slot, next)
    }

    #[inline(always)]
    fn run<M: Mode>(
        &self,
        cursor: &mut Cursor<'_, Self::Input>,
        slot: usize,
    ) -> Option<M::Value<Self::Output>> {
        let start = cursor.at;
        self.0.run::<Skip>(cursor, slot)?;
        Some(M::make(|| (self.1)(cursor.content_from(start))))
    }
}

#[derive(Clone)]
#[must_use = "a grammar does nothing until a parser is made of it"]
pub struct Spanned<G>(pub(crate) G);

impl<G: Combinator> Combinator for Spanned<G> {
    type Input = G::Input;
    type Output = (G::Output, Range<usize>);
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
        self.0.describe(description, slot, next)
    }

    #[inline(always)]
    fn run<M: Mode>(
        &self,
        cursor: &mut Cursor<'_, Self::Input>,
        slot: usize,
    ) -> Option<M::Value<Self::Output>> {
        let start = cursor.at;
        let value = self.0.run::<M>(cursor, slot)?;
        Some(M::map(value, |value| (value, cursor.span_from(start))))
    }
}

/// A grammar, unless its constructor found a fault.
#[derive(Clone)]
pub(crate) struct Checked<G>(pub(crate) G, pub(crate) Option<Box<GrammarError>>);

impl<G: Combinator> Combinator for Checked<G> {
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
        match &self.1 {
            Some(fault) => description.builder.refuse(fault.kind(), &fault.to_string()),
            None => self.0.describe(description, slot, next),
        }
    }

    #[inline(always)]
    fn run<M: Mode>(
        &self,
        cursor: &mut Cursor<'_, Self::Input>,
        slot: usize,
    ) -> Option<M::Value<Self::Output>> {
        if self.1.is_some() { cursor.give_up() } else { self.0.run::<M>(cursor, slot) }
    }
}
