//! Combinators that use the caller's state or emit updates. They act only on a parse that is known.

use std::sync::Arc;

use update_monad::Monoid;

use crate::error::{Cause, Error, GrammarError};
use crate::graph::StateId;
use crate::input::{HasState, HasUpdates, Input};
use crate::typed::{Combinator, Cursor, Description, Effects, Keep, Mode, Skip};

type Rejection = Box<dyn std::error::Error + Send + Sync>;

/// What is done with a value, once.
pub trait Effect<I: Input + ?Sized, T>: Clone + Send + Sync {
    type Output;

    fn perform(&self, value: T, cursor: &mut Cursor<'_, I>) -> Result<Self::Output, Rejection>;
}

#[derive(Clone)]
pub struct MapState<F>(pub(crate) F);

impl<I, T, U, F> Effect<I, T> for MapState<F>
where
    I: HasState + ?Sized,
    F: Fn(T, &mut I::State) -> U + Clone + Send + Sync,
{
    type Output = U;

    #[inline(always)]
    fn perform(&self, value: T, cursor: &mut Cursor<'_, I>) -> Result<U, Rejection> {
        Ok((self.0)(value, &mut cursor.state()))
    }
}

#[derive(Clone)]
pub struct ConvertState<F>(pub(crate) F);

impl<I, T, U, E: Into<Rejection>, F> Effect<I, T> for ConvertState<F>
where
    I: HasState + ?Sized,
    F: Fn(T, &mut I::State) -> Result<U, E> + Clone + Send + Sync,
{
    type Output = U;

    #[inline(always)]
    fn perform(&self, value: T, cursor: &mut Cursor<'_, I>) -> Result<U, Rejection> {
        (self.0)(value, &mut cursor.state()).map_err(E::into)
    }
}

#[derive(Clone)]
pub struct Emit<F>(pub(crate) F);

impl<I, T, F> Effect<I, T> for Emit<F>
where
    I: HasUpdates + ?Sized,
    F: Fn(&T) -> I::Updates + Clone + Send + Sync,
{
    type Output = T;

    #[inline(always)]
    fn perform(&self, value: T, cursor: &mut Cursor<'_, I>) -> Result<T, Rejection> {
        let update = (self.0)(&value);
        cursor.updates = Some(match cursor.updates.take() {
            Some(earlier) => earlier.combine(update),
            None => update,
        });
        Ok(value)
    }
}

#[derive(Clone)]
#[must_use = "a grammar does nothing until a parser is made of it"]
pub struct Effectful<G, F>(pub(crate) G, pub(crate) F);

impl<G: Combinator, F: Effect<G::Input, G::Output>> Combinator for Effectful<G, F> {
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
        description.builder.note_effect();
        self.0.describe(description, slot, next)
    }

    #[inline(always)]
    fn run<M: Mode>(
        &self,
        cursor: &mut Cursor<'_, Self::Input>,
        slot: usize,
    ) -> Option<M::Value<Self::Output>> {
        let start = cursor.at;
        let cause = match cursor.effects {
            Effects::Deferred if M::KEEPS => return cursor.give_up(),
            Effects::Deferred => {
                self.0.run::<Skip>(cursor, slot)?;
                return Some(M::make(|| unreachable!("a value that is skipped is not made")));
            }
            Effects::Due => match self.1.perform(self.0.run::<Keep>(cursor, slot)?, cursor) {
                Ok(value) => return Some(M::make(|| value)),
                Err(error) => Cause::Convert(Arc::from(error)),
            },
            // No analysis sees that a `bind` inside a subject leads here.
            Effects::Barred => Cause::Grammar(GrammarError::effect_in_subject("the grammar")),
        };
        let span = cursor.since(start);
        cursor.stop(Error::new(cause, span));
        None
    }
}

#[derive(Clone)]
#[must_use = "a grammar does nothing until a parser is made of it"]
pub struct WithUpdates<G>(pub(crate) G);

impl<G: Combinator<Input: HasUpdates>> Combinator for WithUpdates<G> {
    type Input = G::Input;
    type Output = (G::Output, <G::Input as Input>::Updates);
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
        let outer = cursor.updates.take();
        let value = self.0.run::<M>(cursor, slot);
        let inner = std::mem::replace(&mut cursor.updates, outer);
        Some(M::map(value?, |value| (value, inner.unwrap_or_else(Monoid::empty))))
    }
}
