//! The only update that a parser makes to its input: dropping some of the front.

use crate::monoid::{Action, Monoid};

/// How much input was consumed: items of a slice, or bytes of text.
///
/// It acts on slices, and on text through a [`Cursor`]. Sums saturate and acting stops at the end,
/// so the laws hold for every value.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Consumed(pub usize);

impl Monoid for Consumed {
    #[inline]
    fn empty() -> Self {
        Self(0)
    }

    #[inline]
    fn combine(self, next: Self) -> Self {
        Self(self.0.saturating_add(next.0))
    }
}

impl<'a, T> Action<&'a [T]> for Consumed {
    #[inline]
    fn act(&self, items: &'a [T]) -> &'a [T] {
        &items[self.0.min(items.len())..]
    }
}

/// Text with a byte offset into it, for [`Consumed`] to act on.
///
/// A `&str` cannot start inside a character, and rounding after each step would make two steps of
/// one byte differ from one step of two. A cursor keeps the exact offset and rounds only its views:
/// a character counts as consumed once its first byte is.
///
/// ```
/// use update_monad::{Action, Consumed, Cursor};
///
/// let inside = Consumed(1).act(Cursor::new("été"));
/// assert_eq!((inside.offset(), inside.consumed(), inside.rest()), (1, "é", "té"));
/// assert_eq!(Consumed(1).act(inside).rest(), "té");
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Cursor<'a> {
    text: &'a str,
    offset: usize,
}

impl<'a> Cursor<'a> {
    /// A cursor at the start of `text`.
    pub const fn new(text: &'a str) -> Self {
        Self { text, offset: 0 }
    }

    /// The exact number of bytes consumed, at most the length of the text.
    pub const fn offset(&self) -> usize {
        self.offset
    }

    /// The characters that start before the cursor.
    pub fn consumed(&self) -> &'a str {
        &self.text[..self.boundary()]
    }

    /// The characters that start at the cursor or after it.
    pub fn rest(&self) -> &'a str {
        &self.text[self.boundary()..]
    }

    fn boundary(&self) -> usize {
        (self.offset..self.text.len())
            .find(|&offset| self.text.is_char_boundary(offset))
            .unwrap_or(self.text.len())
    }
}

impl<'a> Action<Cursor<'a>> for Consumed {
    #[inline]
    fn act(&self, cursor: Cursor<'a>) -> Cursor<'a> {
        let offset = cursor.offset.saturating_add(self.0).min(cursor.text.len());
        Cursor { offset, ..cursor }
    }
}
