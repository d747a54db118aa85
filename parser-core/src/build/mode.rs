//! Whether an output is wanted. What is dropped anyway is never built.

use super::combinator::Erased;
use super::cursor::Cursor;
use crate::input::Input;

pub trait Mode {
    type Value<T>;

    fn make<T>(make: impl FnOnce() -> T) -> Self::Value<T>;

    fn map<T, U>(value: Self::Value<T>, map: impl FnOnce(T) -> U) -> Self::Value<U>;

    fn zip<A, B, T>(
        a: Self::Value<A>,
        b: Self::Value<B>,
        zip: impl FnOnce(A, B) -> T,
    ) -> Self::Value<T>;

    fn call<I: Input + ?Sized, O>(
        body: &(dyn Erased<I, O> + '_),
        cursor: &mut Cursor<'_, I>,
        slot: usize,
    ) -> Option<Self::Value<O>>;
}

pub(crate) enum Keep {}

impl Mode for Keep {
    type Value<T> = T;

    #[inline(always)]
    fn make<T>(make: impl FnOnce() -> T) -> T {
        make()
    }

    #[inline(always)]
    fn map<T, U>(value: T, map: impl FnOnce(T) -> U) -> U {
        map(value)
    }

    #[inline(always)]
    fn zip<A, B, T>(a: A, b: B, zip: impl FnOnce(A, B) -> T) -> T {
        zip(a, b)
    }

    #[inline(always)]
    fn call<I: Input + ?Sized, O>(
        body: &(dyn Erased<I, O> + '_),
        cursor: &mut Cursor<'_, I>,
        slot: usize,
    ) -> Option<O> {
        body.keep(cursor, slot)
    }
}

pub(crate) enum Skip {}

impl Mode for Skip {
    type Value<T> = ();

    #[inline(always)]
    fn make<T>(_: impl FnOnce() -> T) {}

    #[inline(always)]
    fn map<T, U>((): (), _: impl FnOnce(T) -> U) {}

    #[inline(always)]
    fn zip<A, B, T>((): (), (): (), _: impl FnOnce(A, B) -> T) {}

    #[inline(always)]
    fn call<I: Input + ?Sized, O>(
        body: &(dyn Erased<I, O> + '_),
        cursor: &mut Cursor<'_, I>,
        slot: usize,
    ) -> Option<()> {
        body.skip(cursor, slot)
    }
}
