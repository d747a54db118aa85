//! Leaves that work on any input.

use std::sync::Arc;

use update_monad::{No, Progress, Yes};

use super::marker::Marker;
use crate::error::Expected;
use crate::graph::{FAIL, Literal, StateId, Terminal, take};
use crate::input::{Content, Input};
use crate::typed::{Combinator, Cursor, Description, Mode};

// The leaves take their input type as `Marker<I>`, which `derive(Clone)` accepts for an unsized `I`.

#[derive(Clone)]
pub struct Empty<In>(In);

pub(crate) type Nothing<I> = Empty<Marker<I>>;

pub(crate) fn nothing<I: ?Sized>() -> Nothing<I> {
    Empty(Marker::NEW)
}

impl<I: Input + ?Sized> Combinator for Nothing<I> {
    type Input = I;
    type Output = ();
    type Progress = No;
    const SLOTS: usize = 0;

    fn describe<'g>(
        &self,
        _: &mut Description<'_, 'g, Self::Input>,
        _: usize,
        next: StateId,
    ) -> StateId
    where
        Self: 'g,
    {
        next
    }

    #[inline(always)]
    fn run<M: Mode>(
        &self,
        _: &mut Cursor<'_, Self::Input>,
        _: usize,
    ) -> Option<M::Value<Self::Output>> {
        Some(M::make(|| ()))
    }
}

#[derive(Clone)]
pub(crate) struct Fail<In, Out>(pub(crate) In, pub(crate) Out);

impl<I: Input + ?Sized, O> Combinator for Fail<Marker<I>, Marker<O>> {
    type Input = I;
    type Output = O;
    type Progress = Yes;
    const SLOTS: usize = 0;

    fn describe<'g>(
        &self,
        _: &mut Description<'_, 'g, Self::Input>,
        _: usize,
        _: StateId,
    ) -> StateId
    where
        Self: 'g,
    {
        FAIL
    }

    #[inline(always)]
    fn run<M: Mode>(
        &self,
        _: &mut Cursor<'_, Self::Input>,
        _: usize,
    ) -> Option<M::Value<Self::Output>> {
        None
    }
}

/// One item that a function makes something of.
#[derive(Clone)]
pub(crate) struct Select<In, F> {
    pub(crate) _input: In,
    pub(crate) select: F,
    /// What errors call it, before the word for an item.
    pub(crate) adjective: &'static str,
}

impl<I, O, F> Combinator for Select<Marker<I>, F>
where
    I: Input + ?Sized,
    F: Fn(&I::Item) -> Option<O> + Clone + Send + Sync,
{
    type Input = I;
    type Output = O;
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
        let test = Selects(self._input, self.select.clone());
        let expected =
            Expected::Label(format!("{} {}", self.adjective, I::Content::unit().item_name()));
        description.item(Arc::new(move |item| test.passes(item)), expected, next)
    }

    #[inline(always)]
    fn run<M: Mode>(
        &self,
        cursor: &mut Cursor<'_, Self::Input>,
        _: usize,
    ) -> Option<M::Value<Self::Output>> {
        cursor.item(&self.select).map(|value| M::make(|| value))
    }
}

/// The test of a [`Select`]. It is no larger than its function, so that it may capture nothing.
struct Selects<In, F>(In, F);

impl<I: Input + ?Sized, O, F: Fn(&I::Item) -> Option<O>> Selects<Marker<I>, F> {
    fn passes(&self, item: &I::Item) -> bool {
        (self.1)(item).is_some()
    }
}

/// One given item.
#[derive(Clone)]
pub(crate) struct Just<In, T>(pub(crate) In, pub(crate) T);

impl<I, T> Combinator for Just<Marker<I>, T>
where
    I: Input<Item = T> + ?Sized,
    T: PartialEq + Clone + std::fmt::Debug + Send + Sync,
{
    type Input = I;
    type Output = T;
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
        if let Some(bytes) = I::Content::encode(&self.1) {
            return description.builder.literal(&Literal::new(&bytes, false), next);
        }
        description.token_of_value(&self.1, next)
    }

    #[inline(always)]
    fn run<M: Mode>(
        &self,
        cursor: &mut Cursor<'_, Self::Input>,
        _: usize,
    ) -> Option<M::Value<Self::Output>> {
        let select = |item: &T| (*item == self.1).then(|| M::make(|| item.clone()));
        cursor.item_or_phantom(select, || Some(M::make(|| self.1.clone())))
    }
}

#[derive(Clone)]
pub(crate) struct EndOfInput<In>(pub(crate) In);

impl<I: Input + ?Sized> Combinator for EndOfInput<Marker<I>> {
    type Input = I;
    type Output = ();
    type Progress = No;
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
        description.builder.token(Terminal::End, next)
    }

    #[inline(always)]
    fn run<M: Mode>(
        &self,
        cursor: &mut Cursor<'_, Self::Input>,
        _: usize,
    ) -> Option<M::Value<Self::Output>> {
        let at_end = cursor.at == cursor.tape.len;
        cursor.hungry |= at_end;
        at_end.then(|| M::make(|| ()))
    }
}

/// So many items. `P` may be `Yes` only if that is more than none.
#[derive(Clone)]
pub(crate) struct Take<In, P>(pub(crate) In, pub(crate) usize, pub(crate) P);

impl<I: Input + ?Sized, P: Progress> Combinator for Take<Marker<I>, P> {
    type Input = I;
    type Output = I::Slice;
    type Progress = P;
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
        if self.1 == 0 { next } else { description.builder.token(Terminal::Take(self.1), next) }
    }

    #[inline(always)]
    fn run<M: Mode>(
        &self,
        cursor: &mut Cursor<'_, Self::Input>,
        _: usize,
    ) -> Option<M::Value<Self::Output>> {
        let start = cursor.at;
        let Ok(end) = take(&cursor.tape, start, self.1) else {
            cursor.hungry = true;
            return None;
        };
        cursor.at = end;
        Some(M::make(|| cursor.slice_from(start)))
    }
}
