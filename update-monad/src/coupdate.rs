//! The co-update comonad.

use std::fmt;
use std::rc::Rc;

use crate::monoid::Action;

/// A state `S`, with a value `A` for each update `M` that could be made to it.
///
/// It is the store comonad, except that it reaches other states only through updates. Each
/// [`map`](Self::map) or [`extend`](Self::extend) nests one more call, and no value is cached.
///
/// ```
/// use update_monad::{CoUpdate, Sum};
///
/// // The squares, seen from 3, and then the gaps between them.
/// let squares = CoUpdate::new(3, |Sum(step): Sum<i32>| (3 + step) * (3 + step));
/// let gaps = squares.extend(|here| here.peek(Sum(1)) - here.extract());
/// assert_eq!((gaps.extract(), gaps.peek(Sum(2))), (16 - 9, 36 - 25));
/// ```
pub struct CoUpdate<S, M, A> {
    state: S,
    /// The updates made since `values` was given. Keeping them spares `seek` a nested closure.
    made: M,
    values: Rc<dyn Fn(M) -> A>,
}

impl<S, M: Action<S> + Clone, A> CoUpdate<S, M, A> {
    /// Pairs a state with the value that each update to it leads to.
    pub fn new(state: S, values: impl Fn(M) -> A + 'static) -> Self {
        Self { state, made: M::empty(), values: Rc::new(values) }
    }

    /// The current state.
    pub fn state(&self) -> &S {
        &self.state
    }

    /// The value here, with no update made.
    pub fn extract(&self) -> A {
        self.peek(M::empty())
    }

    /// The value that `update` would lead to.
    pub fn peek(&self, update: M) -> A {
        (self.values)(self.made.clone().combine(update))
    }

    /// Makes `update`, so that what [`peek`](Self::peek) saw is now here.
    #[must_use]
    pub fn seek(self, update: M) -> Self {
        Self { state: update.act(self.state), made: self.made.combine(update), values: self.values }
    }
}

impl<S: Clone + 'static, M: Action<S> + Clone + 'static, A: 'static> CoUpdate<S, M, A> {
    /// Replaces each value with what `function` makes of the view from there.
    pub fn extend<B>(self, function: impl Fn(Self) -> B + 'static) -> CoUpdate<S, M, B> {
        CoUpdate::new(self.state.clone(), move |update| function(self.clone().seek(update)))
    }

    /// Transforms each value.
    pub fn map<B>(self, function: impl Fn(A) -> B + 'static) -> CoUpdate<S, M, B> {
        let Self { state, made, values } = self;
        CoUpdate { state, made, values: Rc::new(move |update| function(values(update))) }
    }
}

impl<S: Clone, M: Clone, A> Clone for CoUpdate<S, M, A> {
    fn clone(&self) -> Self {
        Self { state: self.state.clone(), made: self.made.clone(), values: Rc::clone(&self.values) }
    }
}

impl<S: fmt::Debug, M, A> fmt::Debug for CoUpdate<S, M, A> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("CoUpdate").field("state", &self.state).finish_non_exhaustive()
    }
}
