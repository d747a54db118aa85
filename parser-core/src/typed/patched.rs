//! A patched input as a tape, and as a cursor reads it. Values are cut from the real input.

use std::cell::Cell;
use std::ops::Range;

use super::cursor::Cursor;
use super::hooks::Hooks;
use super::host::TypedHost;
use super::mending::{Mending, Phase};
use crate::graph::{Columns, Sorted, Tape};
use crate::input::{Content, Input, Patch, View};
use crate::oracle::{Oracle, Setting};

struct PatchedTokens<'a> {
    patch: &'a Patch<'a>,
    real: &'a dyn Sorted,
}

impl Sorted for PatchedTokens<'_> {
    fn sort(&self, at: usize, columns: &[Cell<u8>]) {
        for (at, column) in (at..).zip(columns) {
            match self.patch.phantom(at) {
                Ok(phantom) => column.set(phantom.column),
                Err(at) => self.real.sort(at, std::slice::from_ref(column)),
            }
        }
    }
}

/// Shows `look` the item of a patched input at `at`, unless it is a phantom or there is none.
pub(super) fn patched_item<C: Content + ?Sized, R>(
    (real, patch): (&C, &Patch<'_>),
    at: usize,
    look: impl FnOnce(&C::Item) -> R,
) -> Option<(R, usize)> {
    match C::decode(patch.bytes.get(at..).unwrap_or_default()) {
        Some((item, size)) => Some((look(&item), at + size)),
        None if at >= patch.len => None,
        None => Some((real.item(patch.phantom(at).err()?, look)?.0, at + 1)),
    }
}

impl<I: Input + ?Sized> Hooks<'_, I> {
    pub(crate) fn with_patched_tape<T>(
        &self,
        (real, patch): (&I::Content, &Patch<'_>),
        more: bool,
        work: impl FnOnce(Tape<'_>) -> T,
    ) -> T {
        let reading = self.sorter.read(real);
        let tape = reading.tape(more);
        let tokens = &PatchedTokens { patch, real: tape.columns.tokens };
        let columns = Columns { tokens, ..tape.columns };
        work(Tape { bytes: &patch.bytes, len: patch.len, columns, ..tape })
    }

    /// Runs `build` with a cursor that follows the script of a patched input.
    pub(crate) fn with_mending_cursor<T>(
        &self,
        context: Setting<'_>,
        mending: &Mending<'_, I>,
        build: impl FnOnce(&mut Cursor<'_, I>) -> T,
    ) -> T {
        let Mending { real, patch, script, .. } = *mending;
        let mut host =
            TypedHost { context, fixed: self, grown: &mut None, view: real, patch: Some(patch) };
        self.with_patched_tape((real.content, patch), false, |tape| {
            // With no content, each item takes the path that valid input takes only at its end.
            let view = View { content: real.content.part(0..0), ..real };
            let mut cursor = Cursor::new(Oracle::new(context, tape, &mut host, Some(script)), view);
            cursor.mending = Some(mending);
            build(&mut cursor)
        })
    }
}

impl<'x, I: Input + ?Sized> Mending<'x, I> {
    /// The part of the real input that a value is made of, in place of `range`.
    fn source(&self, range: Range<usize>) -> Range<usize> {
        let real = self.patch.real_range(range.clone());
        if self.stage.get() != Phase::Judge {
            return real;
        }
        let lookalike = self.patch.lookalike(range);
        self.is_inexact.set(self.is_inexact.get() || lookalike.is_none());
        lookalike.unwrap_or(real)
    }

    #[cold]
    #[inline(never)]
    pub(super) fn slice(&self, range: Range<usize>) -> I::Slice {
        I::slice(self.real.keeper, self.real.content, self.source(range))
    }

    #[cold]
    #[inline(never)]
    pub(super) fn content(&self, range: Range<usize>) -> &'x I::Content {
        self.real.content.part(self.source(range))
    }

    #[cold]
    #[inline(never)]
    pub(super) fn span(&self, range: Range<usize>) -> Range<usize> {
        self.real.span(self.patch.real_range(range))
    }
}

impl<I: Input + ?Sized> Cursor<'_, I> {
    /// Takes an item where the content has none. `phantom` gives the value of an inserted token.
    #[cold]
    #[inline(never)]
    pub(super) fn item_past_content<T>(
        &mut self,
        select: impl FnOnce(&I::Item) -> Option<T>,
        phantom: impl FnOnce() -> Option<T>,
    ) -> Option<T> {
        self.hungry = true;
        let Mending { real, patch, .. } = *self.mending.filter(|_| self.at < self.tape.len)?;
        let (selected, end) = match patch.phantom(self.at) {
            Ok(_) => (phantom(), self.at + 1),
            Err(_) => patched_item((real.content, patch), self.at, select)?,
        };
        self.at = end;
        selected
    }
}
