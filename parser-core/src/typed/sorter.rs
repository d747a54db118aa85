//! Gives each token a column of the lookahead tables, as a byte is its own.
//!
//! A column stands for the values and kinds that the grammar names. It may stand for several, since
//! lookahead only over-estimates and a token is tested again when it is taken.

use std::cell::Cell;
use std::hash::{Hash, Hasher};

use castaway::cast;
use rustc_hash::FxHashMap;

use crate::graph::{Columns, Sorted, Tape, Window};
use crate::input::Content;

/// The column of a token that the grammar does not name.
pub(super) const UNNAMED: u8 = 0;

/// The column of a token that equals values of several columns, as a wildcard does.
pub(super) const SEVERAL: u8 = u8::MAX;

pub(crate) struct Sorter<'g, T>(Box<Sort<'g, T>>);

/// Writes a column for each token.
type Sort<'g, T> = dyn Fn(&[T], &[Cell<u8>]) + Send + Sync + 'g;

impl<'g, T> Sorter<'g, T> {
    pub(super) fn new(sort: impl Fn(&T) -> u8 + Send + Sync + 'g) -> Self {
        Sorter(Box::new(move |tokens, columns| {
            columns.iter().zip(tokens).for_each(|(column, token)| column.set(sort(token)));
        }))
    }

    /// For a grammar that names no token. It allocates nothing.
    #[inline]
    pub(super) fn blind() -> Self
    where
        T: 'g,
    {
        Sorter::new(|_| UNNAMED)
    }

    /// `content` with its columns, to make a tape of.
    #[inline]
    pub(crate) fn read<'a, C>(&'a self, content: &'a C) -> SortedContent<'a, C>
    where
        C: Content<Item = T> + ?Sized,
    {
        SortedContent { sorter: self, content, window: Window::new() }
    }
}

pub(crate) struct SortedContent<'a, C: Content + ?Sized> {
    sorter: &'a Sorter<'a, C::Item>,
    content: &'a C,
    window: Window,
}

impl<C: Content + ?Sized> SortedContent<'_, C> {
    /// `more` says whether a stream may add to it.
    #[inline]
    pub(crate) fn tape(&self, more: bool) -> Tape<'_> {
        let (content, columns) = (self.content, Columns { window: &self.window, tokens: self });
        Tape {
            bytes: content.as_bytes(),
            len: content.size(),
            unit: C::unit(),
            more,
            is_confined: false,
            columns,
        }
    }
}

impl<C: Content + ?Sized> Sorted for SortedContent<'_, C> {
    fn sort(&self, at: usize, columns: &[Cell<u8>]) {
        (self.sorter.0)(self.content.as_items().get(at..).unwrap_or_default(), columns);
    }
}

/// The column of each key.
#[derive(Default)]
pub(super) struct Keys {
    small: Vec<u8>,
    large: FxHashMap<u64, u8>,
}

impl Keys {
    const SMALL: u64 = 1 << 12;

    pub(super) fn insert(&mut self, key: u64, column: u8) {
        if key < Self::SMALL {
            self.small.resize(self.small.len().max(key as usize + 1), UNNAMED);
            self.small[key as usize] = column;
        } else {
            self.large.insert(key, column);
        }
    }

    #[inline]
    pub(super) fn column(&self, key: u64) -> u8 {
        if key < self.small.len() as u64 { self.small[key as usize] } else { self.large(key) }
    }

    #[inline(never)]
    fn large(&self, key: u64) -> u8 {
        self.large.get(&key).copied().unwrap_or(UNNAMED)
    }
}

/// The key of a token of a standard type, whose equality is known to agree with its hash.
#[inline]
pub(super) fn standard_key<T>(token: &T) -> Option<u64> {
    macro_rules! try_each {
        ($($type:ty)*) => {$(
            if let Ok(token) = cast!(token, &$type) {
                return Some(key(token));
            }
        )*};
    }
    try_each!(char u16 u32 u64 usize i8 i16 i32 i64 isize String);
    None
}

/// A hash under which a number, or a variant without data, is itself.
#[inline]
pub(super) fn key(kind: &impl Hash) -> u64 {
    let mut hasher = Plain(0);
    kind.hash(&mut hasher);
    hasher.finish()
}

struct Plain(u64);

impl Hasher for Plain {
    #[inline]
    fn write(&mut self, bytes: &[u8]) {
        bytes.iter().for_each(|&byte| self.write_u64(byte.into()));
    }

    #[inline]
    fn write_u16(&mut self, number: u16) {
        self.write_u64(number.into());
    }

    #[inline]
    fn write_u32(&mut self, number: u32) {
        self.write_u64(number.into());
    }

    #[inline]
    fn write_usize(&mut self, number: usize) {
        self.write_u64(number as u64);
    }

    #[inline]
    fn write_u64(&mut self, number: u64) {
        self.0 = self.0.wrapping_mul(0x9E37_79B9_7F4A_7C15).wrapping_add(number);
    }

    #[inline]
    fn finish(&self) -> u64 {
        self.0
    }
}
