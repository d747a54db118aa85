//! What maps and folds do with values. They are types, not closures, so that signatures can name them.

use super::marker::Marker;
use crate::typed::put;

/// Makes one value of another.
pub trait Action<T>: Clone + Send + Sync {
    type Output;

    fn apply(&self, value: T) -> Self::Output;
}

#[derive(Clone)]
pub struct Call<F>(pub(crate) F);

impl<T, U, F: Fn(T) -> U + Clone + Send + Sync> Action<T> for Call<F> {
    type Output = U;

    #[inline(always)]
    fn apply(&self, value: T) -> U {
        (self.0)(value)
    }
}

#[derive(Clone)]
pub struct Start<F>(pub(crate) F);

impl<U, F: Fn() -> U + Clone + Send + Sync> Action<()> for Start<F> {
    type Output = U;

    #[inline(always)]
    fn apply(&self, (): ()) -> U {
        (self.0)()
    }
}

#[derive(Clone)]
pub struct Constant<U>(pub(crate) U);

impl<U: Clone + Send + Sync> Action<()> for Constant<U> {
    type Output = U;

    #[inline(always)]
    fn apply(&self, (): ()) -> U {
        self.0.clone()
    }
}

/// A marker makes the default value of its type.
impl<U: Default> Action<()> for Marker<U> {
    type Output = U;

    #[inline(always)]
    fn apply(&self, (): ()) -> U {
        U::default()
    }
}

#[derive(Clone)]
pub struct Present;

impl<T> Action<T> for Present {
    type Output = Option<T>;

    #[inline(always)]
    fn apply(&self, value: T) -> Option<T> {
        Some(value)
    }
}

#[derive(Clone)]
pub struct Second;

impl<T> Action<((), T)> for Second {
    type Output = T;

    #[inline(always)]
    fn apply(&self, ((), value): ((), T)) -> T {
        value
    }
}

/// The operands of a chain with the operators after them, and its last operand.
pub(crate) type Operands<T, S> = (Vec<(T, S)>, Option<T>);

#[derive(Clone)]
pub struct GroupRight<F>(pub(crate) F);

impl<T, S, F: Fn(T, S, T) -> T + Clone + Send + Sync> Action<Operands<T, S>> for GroupRight<F> {
    type Output = T;

    fn apply(&self, (earlier, last): Operands<T, S>) -> T {
        let last = last.expect("a chain has an operand");
        earlier.into_iter().rfold(last, |right, (left, operator)| (self.0)(left, operator, right))
    }
}

/// One round of a fold. It takes the value so far, the separator unless the item is the first, and
/// the item, each in the place where it was built.
pub trait Step<A, S, T>: Clone + Send + Sync {
    fn step(&self, value: &mut Option<A>, separator: &mut Option<S>, item: &mut Option<T>);
}

#[derive(Clone)]
pub struct PushOperand;

impl<T, S> Step<Operands<T, S>, S, T> for PushOperand {
    #[inline]
    fn step(
        &self,
        operands: &mut Option<Operands<T, S>>,
        operator: &mut Option<S>,
        operand: &mut Option<T>,
    ) {
        if let Some((earlier, last)) = operands {
            earlier.extend(std::mem::replace(last, operand.take()).zip(operator.take()));
        }
    }
}

impl<A, T, F: Fn(A, T) -> A + Clone + Send + Sync> Step<A, (), T> for Call<F> {
    #[inline(always)]
    fn step(&self, value: &mut Option<A>, _: &mut Option<()>, item: &mut Option<T>) {
        if let (Some(before), Some(item)) = (value.take(), item.take()) {
            put(value, (self.0)(before, item));
        }
    }
}
