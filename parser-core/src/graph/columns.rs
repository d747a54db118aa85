//! The columns of tokens, as the engines read them.

use std::cell::Cell;

/// Tokens without their type.
pub(crate) trait Sorted {
    /// The column of the token at `at`, which exists. It depends on that token alone.
    fn sort(&self, at: usize) -> u8;
}

/// Sorts a token when its column is asked for, so that a short item of a long buffer stays cheap.
pub(crate) struct Columns<S: ?Sized> {
    /// The last offset asked about, and its column. Several forks in a row look at one token.
    last: Cell<(usize, u8)>,
    tokens: S,
}

impl<S> Columns<S> {
    #[inline]
    pub(crate) fn new(tokens: S) -> Self {
        Columns { last: Cell::new((usize::MAX, 0)), tokens }
    }

    #[inline]
    pub(crate) fn tokens(&self) -> &S {
        &self.tokens
    }
}

impl Columns<dyn Sorted + '_> {
    #[inline]
    pub(super) fn at(&self, at: usize) -> usize {
        match self.last.get() {
            (last, column) if last == at => column.into(),
            _ => self.sort(at),
        }
    }

    #[inline(never)]
    fn sort(&self, at: usize) -> usize {
        let column = self.tokens.sort(at);
        self.last.set((at, column));
        column.into()
    }
}
