//! What an NFA runs on.

use crate::assertion::Assertion;
use crate::class::Class;
use crate::text::Side;

/// A sequence of items that symbols of type `S` are tested against.
pub(crate) trait Input<S> {
    type Item: Copy;

    /// The item at an offset, and the offset after it.
    fn item(&self, at: usize) -> Option<(Self::Item, usize)>;

    fn matches(&self, symbol: &S, item: Self::Item) -> bool;

    fn holds(&self, assertion: Assertion, at: usize) -> bool;
}

impl Input<Class> for str {
    type Item = char;

    #[inline]
    fn item(&self, at: usize) -> Option<(char, usize)> {
        match *self.as_bytes().get(at)? {
            byte @ ..0x80 => Some((byte.into(), at + 1)),
            _ => self[at..].chars().next().map(|c| (c, at + c.len_utf8())),
        }
    }

    #[inline]
    fn matches(&self, class: &Class, c: char) -> bool {
        class.contains(c)
    }

    #[inline]
    fn holds(&self, assertion: Assertion, at: usize) -> bool {
        assertion == Assertion::ALWAYS || {
            let (before, after) = self.split_at(at);
            Side::of(before.chars().next_back()).allows(assertion, Side::of(after.chars().next()))
        }
    }
}

/// A slice, and the test of a symbol against one of its items.
pub(super) struct Items<'a, T, F>(pub(super) &'a [T], pub(super) F);

impl<'a, S, T, F: Fn(&S, &T) -> bool> Input<S> for Items<'a, T, F> {
    type Item = &'a T;

    fn item(&self, at: usize) -> Option<(&'a T, usize)> {
        Some((self.0.get(at)?, at + 1))
    }

    fn matches(&self, symbol: &S, item: &T) -> bool {
        self.1(symbol, item)
    }

    fn holds(&self, assertion: Assertion, at: usize) -> bool {
        let side = |is_edge| if is_edge { Side::Edge } else { Side::Other };
        side(at == 0).allows(assertion, side(at == self.0.len()))
    }
}
