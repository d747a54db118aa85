//! Whether an output is wanted. What is dropped anyway is never built.

use super::combinator::Erased;
use super::cursor::Cursor;
use crate::input::Input;

/// Where an output is put.
pub(crate) type Out<M, T> = Option<<M as Mode>::Value<T>>;

/// Fills an empty `out`. Plain assignment would bring along the code to drop what is not there.
#[inline(always)]
pub(crate) fn put<T>(out: &mut Option<T>, value: T) -> Option<()> {
    debug_assert!(out.is_none());
    std::mem::forget(out.replace(value));
    Some(())
}

pub trait Mode {
    type Value<T>;

    const KEEPS: bool;

    fn make<T>(make: impl FnOnce() -> T) -> Self::Value<T>;

    fn map<T, U>(value: Self::Value<T>, map: impl FnOnce(T) -> U) -> Self::Value<U>;

    fn zip<A, B, T>(
        a: Self::Value<A>,
        b: Self::Value<B>,
        zip: impl FnOnce(A, B) -> T,
    ) -> Self::Value<T>;

    /// Works on three outputs in their places.
    fn update<A, B, C>(
        a: &mut Out<Self, A>,
        b: &mut Out<Self, B>,
        c: &mut Out<Self, C>,
        update: impl FnOnce(&mut Option<A>, &mut Option<B>, &mut Option<C>),
    );

    /// Runs what builds its value whether or not that is wanted.
    fn keeping<T>(
        out: &mut Out<Self, T>,
        fill: impl FnOnce(&mut Option<T>) -> Option<()>,
    ) -> Option<()>;

    /// Runs one of two functions, where building a value is another job than passing over it.
    fn either<C, T>(
        cursor: &mut C,
        out: &mut Out<Self, T>,
        keep: impl FnOnce(&mut C, &mut Option<T>) -> Option<()>,
        skip: impl FnOnce(&mut C) -> Option<()>,
    ) -> Option<()>;

    fn call<I: Input + ?Sized, O>(
        body: &(dyn Erased<I, O> + '_),
        cursor: &mut Cursor<'_, I>,
        slot: usize,
        out: &mut Out<Self, O>,
    ) -> Option<()>;
}

pub(crate) enum Keep {}

impl Mode for Keep {
    type Value<T> = T;

    const KEEPS: bool = true;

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
    fn keeping<T>(
        out: &mut Out<Self, T>,
        fill: impl FnOnce(&mut Option<T>) -> Option<()>,
    ) -> Option<()> {
        fill(out)
    }

    #[inline(always)]
    fn update<A, B, C>(
        a: &mut Out<Self, A>,
        b: &mut Out<Self, B>,
        c: &mut Out<Self, C>,
        update: impl FnOnce(&mut Option<A>, &mut Option<B>, &mut Option<C>),
    ) {
        update(a, b, c);
    }

    #[inline(always)]
    fn either<C, T>(
        cursor: &mut C,
        out: &mut Out<Self, T>,
        keep: impl FnOnce(&mut C, &mut Option<T>) -> Option<()>,
        _: impl FnOnce(&mut C) -> Option<()>,
    ) -> Option<()> {
        keep(cursor, out)
    }

    #[inline(always)]
    fn call<I: Input + ?Sized, O>(
        body: &(dyn Erased<I, O> + '_),
        cursor: &mut Cursor<'_, I>,
        slot: usize,
        out: &mut Out<Self, O>,
    ) -> Option<()> {
        body.keep(cursor, slot, out)
    }
}

pub(crate) enum Skip {}

impl Mode for Skip {
    type Value<T> = ();

    const KEEPS: bool = false;

    #[inline(always)]
    fn make<T>(_: impl FnOnce() -> T) {}

    #[inline(always)]
    fn map<T, U>((): (), _: impl FnOnce(T) -> U) {}

    #[inline(always)]
    fn zip<A, B, T>((): (), (): (), _: impl FnOnce(A, B) -> T) {}

    #[inline(always)]
    fn keeping<T>(
        out: &mut Out<Self, T>,
        fill: impl FnOnce(&mut Option<T>) -> Option<()>,
    ) -> Option<()> {
        put(out, fill(&mut None)?)
    }

    #[inline(always)]
    fn update<A, B, C>(
        _: &mut Out<Self, A>,
        _: &mut Out<Self, B>,
        _: &mut Out<Self, C>,
        _: impl FnOnce(&mut Option<A>, &mut Option<B>, &mut Option<C>),
    ) {
    }

    #[inline(always)]
    fn either<C, T>(
        cursor: &mut C,
        out: &mut Out<Self, T>,
        _: impl FnOnce(&mut C, &mut Option<T>) -> Option<()>,
        skip: impl FnOnce(&mut C) -> Option<()>,
    ) -> Option<()> {
        put(out, skip(cursor)?)
    }

    #[inline(always)]
    fn call<I: Input + ?Sized, O>(
        body: &(dyn Erased<I, O> + '_),
        cursor: &mut Cursor<'_, I>,
        slot: usize,
        out: &mut Out<Self, O>,
    ) -> Option<()> {
        put(out, body.skip(cursor, slot)?)
    }
}
