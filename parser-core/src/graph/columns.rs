//! The columns of tokens, as the engines read them.

use std::cell::Cell;

/// The most tokens that are sorted at once, and the least.
const WIDEST: usize = 64;
const NARROWEST: usize = 4;

/// Tokens without their type.
pub(crate) trait Sorted {
    /// Writes the columns of the tokens from `at` on, as far as both go. Each depends on its token alone.
    fn sort(&self, at: usize, columns: &[Cell<u8>]);
}

/// Sorts tokens when their columns are asked for, so that a short item of a long buffer stays cheap.
#[derive(Clone, Copy)]
pub(crate) struct Columns<'x> {
    pub(crate) window: &'x Window,
    pub(crate) tokens: &'x dyn Sorted,
}

/// The columns that were sorted last. It widens while the input is read in order.
pub(crate) struct Window {
    start: Cell<usize>,
    width: Cell<usize>,
    columns: [Cell<u8>; WIDEST],
}

impl Window {
    #[inline]
    pub(crate) fn new() -> Self {
        Window {
            start: Cell::new(0),
            width: Cell::new(0),
            columns: [const { Cell::new(0) }; WIDEST],
        }
    }

    /// The column at `at`, if it is here.
    #[inline(always)]
    pub(crate) fn get(&self, at: usize) -> Option<u8> {
        let index = at.wrapping_sub(self.start.get());
        (index < self.width.get()).then(|| self.columns[index % WIDEST].get())
    }
}

impl Columns<'_> {
    /// The column at `at`, which is before `len`.
    #[inline(always)]
    pub(super) fn at(&self, at: usize, len: usize) -> u8 {
        self.window.get(at).unwrap_or_else(|| self.move_to(at, len))
    }

    #[inline(never)]
    fn move_to(&self, at: usize, len: usize) -> u8 {
        let Window { start, width, columns } = self.window;
        let is_in_order = at.wrapping_sub(start.get()) < 2 * width.get();
        let wanted = if is_in_order { 2 * width.get() } else { 0 };
        start.set(at);
        width.set(wanted.clamp(NARROWEST, WIDEST).min(len - at));
        self.tokens.sort(at, &columns[..width.get()]);
        columns[0].get()
    }
}
