//! The columns of tokens, as the engines read them.

use std::cell::Cell;

/// Tokens without their type.
pub(crate) trait Sorted {
    /// The column of the token at `at`, which exists. It depends on that token alone.
    fn sort(&self, at: usize) -> u8;
}

/// Sorts a token when its column is asked for, so that a short item of a long buffer stays cheap.
#[derive(Clone, Copy)]
pub(crate) struct Columns<'x> {
    pub(crate) last: &'x Last,
    /// It notes each answer in `last`.
    pub(crate) tokens: &'x dyn Sorted,
}

/// The last offset that was sorted, and its column. Several forks in a row look at one token.
pub(crate) type Last = Cell<(usize, u8)>;

impl Columns<'_> {
    #[inline(always)]
    pub(super) fn at(&self, at: usize) -> u8 {
        match self.last.get() {
            (last, column) if last == at => column,
            _ => self.tokens.sort(at),
        }
    }
}
