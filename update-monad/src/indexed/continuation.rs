//! The continuation form over a shrinking state.

use std::convert::Infallible;
use std::marker::PhantomData;

use super::computation::Computation;
use super::form::{Backtracking, CodeOf, Form};
use super::machine::{self, OnMachine, World};
use super::shrinking::Shrinking;
use crate::progress::{Progress, Yes};
use crate::value::Value;

/// A computation that hands its result and the rest of the state to a continuation.
///
/// What remains to be done is kept on the heap, so recursion can go as deep as the input is long.
/// The [module's documentation](super) has an example.
pub type Cont<S, A, P, G = Yes> = Computation<ContForm<S>, A, P, G>;

/// The [`Form`] of [`Cont`].
#[derive(Debug)]
pub struct ContForm<S: ?Sized>(PhantomData<S>);

impl<S: Shrinking + ?Sized> OnMachine for ContForm<S> {}

impl<S: Shrinking + ?Sized> Form for ContForm<S> {}

impl<S: Shrinking + ?Sized> Backtracking for ContForm<S> {
    type State = S;

    fn item() -> CodeOf<Self, S::Item> {
        machine::take()
    }
}

impl<S: Shrinking + ?Sized, A, P: Progress> Cont<S, A, P> {
    /// Calls `continuation` with the value and the rest of the state, or with `None` and the state
    /// where the computation failed.
    pub fn run<'s, R>(&self, state: &'s S, continuation: impl FnOnce(Option<A>, &'s S) -> R) -> R {
        let mut rest = state;
        let Ok(result) = machine::run(&self.code, &mut rest);
        continuation(result, rest)
    }
}

impl<S: Shrinking + ?Sized> World for &S {
    type Mark = Self;
    type Error = Infallible;
    const REWINDS: bool = true;

    fn take(&mut self) -> Result<Option<Value>, Infallible> {
        Ok(self.split_item().map(|(item, rest)| {
            *self = rest;
            Box::new(item) as Value
        }))
    }

    fn put(&mut self, _: u8) -> Result<(), Infallible> {
        unreachable!("only `Io` has `putc`")
    }

    fn mark(&self) -> Self {
        self
    }

    fn rewind(&mut self, mark: Self) {
        *self = mark;
    }
}
