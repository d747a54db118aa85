//! The input of one run, and the way from its offsets back to the caller's.

use std::borrow::Cow;
use std::cell::RefCell;
use std::ops::Range;

use super::content::Content;
use super::kinds::Input;

/// Input as the engines and the builder see it: it starts at offset 0.
pub(crate) struct View<'x, I: Input + ?Sized> {
    pub(crate) content: &'x I::Content,
    pub(crate) keeper: I::Keeper,
    pub(crate) state: Option<&'x RefCell<I::State>>,
    /// How much of the caller's input came before.
    pub(crate) base: usize,
    /// For the tokens of an earlier stage: where each came from, then where the source ends.
    /// That of a dedent ends before it starts.
    pub(crate) spans: Option<&'x [Range<usize>]>,
}

impl<'x, I: Input + ?Sized> View<'x, I> {
    #[inline]
    pub(crate) fn of(source: I::Source<'x>) -> Self
    where
        I: 'x,
    {
        let (content, keeper) = I::open(source);
        View { content, keeper, state: I::state(source), base: 0, spans: None }
    }

    pub(crate) fn skip(self, count: usize) -> Self {
        View {
            content: self.content.part(count..self.content.size()),
            keeper: I::skip(self.keeper, count),
            state: self.state,
            base: self.base + count,
            spans: self.spans,
        }
    }

    /// Where `range` lies in the caller's input.
    #[inline]
    pub(crate) fn span(&self, range: Range<usize>) -> Range<usize> {
        let (start, end) = (self.base + range.start, self.base + range.end);
        match self.spans {
            None => start..end,
            Some(spans) if start == end => spans[start].start..spans[start].start,
            Some(spans) => spans[start].start..spans[end - 1].end.max(spans[start].start),
        }
    }
}

impl<I: Input + ?Sized> Clone for View<'_, I> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<I: Input + ?Sized> Copy for View<'_, I> {}

/// Input that a lazy iterator keeps. The tokens of an earlier stage have no other owner.
pub(crate) struct Held<'x, I: Input + ?Sized> {
    pub(crate) content: Cow<'x, I::Content>,
    pub(crate) keeper: I::Keeper,
    pub(crate) state: Option<&'x RefCell<I::State>>,
    pub(crate) spans: Option<Vec<Range<usize>>>,
}

impl<'x, I: Input + ?Sized + 'x> Held<'x, I> {
    pub(crate) fn of(source: I::Source<'x>) -> Self {
        let (content, keeper) = I::open(source);
        Held { content: Cow::Borrowed(content), keeper, state: I::state(source), spans: None }
    }

    pub(crate) fn view(&self) -> View<'_, I> {
        View {
            content: &self.content,
            keeper: self.keeper,
            state: self.state,
            base: 0,
            spans: self.spans.as_deref(),
        }
    }
}
