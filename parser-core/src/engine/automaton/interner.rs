//! Gives equal values one number.

use std::hash::Hash;
use std::ops::Index;

use indexmap::{Equivalent, IndexSet};
use rustc_hash::FxBuildHasher;

pub(super) struct Interner<T>(IndexSet<T, FxBuildHasher>);

impl<T> Default for Interner<T> {
    fn default() -> Self {
        Interner(IndexSet::default())
    }
}

impl<T: Hash + Eq> Interner<T> {
    #[inline]
    pub(super) fn find(&self, value: &(impl Hash + Equivalent<T> + ?Sized)) -> Option<u32> {
        self.0.get_index_of(value).map(|index| index as u32)
    }

    /// New values get the next number.
    #[inline]
    pub(super) fn add(&mut self, value: T) -> u32 {
        self.0.insert_full(value).0 as u32
    }

    pub(super) fn len(&self) -> usize {
        self.0.len()
    }

    /// Clearing takes time for the whole table, so one crowded use must not tax the rest.
    pub(super) fn clear(&mut self) {
        if self.0.capacity() > 256 + 16 * self.0.len() {
            self.0 = IndexSet::default();
        }
        self.0.clear();
    }
}

impl<T> Index<u32> for Interner<T> {
    type Output = T;

    #[inline]
    fn index(&self, id: u32) -> &T {
        &self.0[id as usize]
    }
}
