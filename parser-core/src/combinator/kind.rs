//! A token of a given kind.

use std::fmt::Debug;
use std::hash::Hash;
use std::sync::Arc;

use update_monad::Yes;

use super::marker::Marker;
use crate::graph::StateId;
use crate::input::Input;
use crate::typed::{Combinator, Cursor, Description, Mode, Skip};

/// The kind of a token `T`: any type that is `From<&T>`, as an enum without data or a number can be.
///
/// Tokens that are equal must have the same kind. Errors name a kind as `Debug` prints it.
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not a kind of the token `{T}`",
    note = "a kind is `From<&{T}>`, and derives `Clone`, `Debug`, `PartialEq`, `Eq` and `Hash`"
)]
pub trait KindOf<T>:
    for<'t> From<&'t T> + Clone + Debug + Eq + Hash + Send + Sync + 'static
{
}

impl<T, K> KindOf<T> for K where
    K: for<'t> From<&'t T> + Clone + Debug + Eq + Hash + Send + Sync + 'static
{
}

/// What is made of a token that has the right kind.
pub(crate) trait Extract<T>: Clone + Send + Sync {
    type Output;

    fn extract<M: Mode>(&self, token: &T) -> Option<M::Value<Self::Output>>;
}

/// The token itself, which is cloned only if it is wanted.
#[derive(Clone)]
pub(crate) struct Itself;

impl<T: Clone> Extract<T> for Itself {
    type Output = T;

    #[inline(always)]
    fn extract<M: Mode>(&self, token: &T) -> Option<M::Value<T>> {
        Some(M::make(|| token.clone()))
    }
}

impl<T, O, F: Fn(&T) -> Option<O> + Clone + Send + Sync> Extract<T> for F {
    type Output = O;

    #[inline(always)]
    fn extract<M: Mode>(&self, token: &T) -> Option<M::Value<O>> {
        self(token).map(|value| M::make(|| value))
    }
}

#[derive(Clone)]
pub(crate) struct OfKind<In, K, E>(pub(crate) In, pub(crate) K, pub(crate) E);

impl<I: Input + ?Sized, K: KindOf<I::Item>, E: Extract<I::Item>> OfKind<Marker<I>, K, E> {
    #[inline(always)]
    fn take<M: Mode>(&self, token: &I::Item) -> Option<M::Value<E::Output>> {
        if K::from(token) == self.1 { self.2.extract::<M>(token) } else { None }
    }
}

impl<I, K, E> Combinator for OfKind<Marker<I>, K, E>
where
    I: Input + ?Sized,
    K: KindOf<I::Item>,
    E: Extract<I::Item>,
{
    type Input = I;
    type Output = E::Output;
    type Progress = Yes;
    const SLOTS: usize = 0;

    fn describe<'g>(
        &self,
        description: &mut Description<'_, 'g, Self::Input>,
        _: usize,
        next: StateId,
    ) -> StateId
    where
        Self: 'g,
    {
        let this = self.clone();
        let test = Arc::new(move |token: &I::Item| this.take::<Skip>(token).is_some());
        description.token_of_kind(&self.1, test, next)
    }

    #[inline(always)]
    fn run<M: Mode>(
        &self,
        cursor: &mut Cursor<'_, Self::Input>,
        _: usize,
    ) -> Option<M::Value<Self::Output>> {
        let dropped = || (!M::KEEPS).then(|| M::make(|| unreachable!("it is not made")));
        cursor.item_or_phantom(|token| self.take::<M>(token), dropped)
    }
}
