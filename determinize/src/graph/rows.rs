//! Many short lists in one allocation.

use std::ops::{Index, Range};

/// Lists numbered from 0, written one after another: the edges of each node of a graph.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Rows<T> {
    bounds: Vec<u32>,
    items: Vec<T>,
}

impl<T> Rows<T> {
    pub(crate) fn new() -> Self {
        Self::with_capacity(0, 0)
    }

    pub(crate) fn with_capacity(rows: usize, items: usize) -> Self {
        let mut bounds = Vec::with_capacity(rows + 1);
        bounds.push(0);
        Self { bounds, items: Vec::with_capacity(items) }
    }

    /// Sorts `(row, item)` pairs into `rows` rows, in linear time. Items keep their order.
    pub(crate) fn grouped(rows: usize, pairs: impl Iterator<Item = (u32, T)> + Clone) -> Self
    where
        T: Clone,
    {
        // Counts go two places up, so that the write cursors end as the bounds.
        let mut bounds = vec![0u32; rows + 2];
        pairs.clone().for_each(|(row, _)| bounds[row as usize + 2] += 1);
        for row in 1..bounds.len() {
            bounds[row] += bounds[row - 1];
        }
        let total = bounds.pop().unwrap_or(0) as usize;
        let mut items = pairs.clone().next().map_or_else(Vec::new, |(_, item)| vec![item; total]);
        pairs.for_each(|(row, item)| {
            let cursor = &mut bounds[row as usize + 1];
            items[*cursor as usize] = item;
            *cursor += 1;
        });
        Self { bounds, items }
    }

    /// Adds to the open row.
    pub(crate) fn push(&mut self, item: T) {
        self.items.push(item);
    }

    pub(crate) fn extend(&mut self, items: &[T])
    where
        T: Copy,
    {
        self.items.extend_from_slice(items);
    }

    pub(crate) fn open(&self) -> &[T] {
        &self.items[self.bounds[self.len()] as usize..]
    }

    pub(crate) fn clear_open(&mut self) {
        self.items.truncate(self.bounds[self.len()] as usize);
    }

    /// The last item of the open row.
    pub(crate) fn last_open(&mut self) -> Option<&mut T> {
        let start = self.bounds[self.len()] as usize;
        self.items[start..].last_mut()
    }

    pub(crate) fn close_row(&mut self) {
        self.bounds.push(u32::try_from(self.items.len()).expect("fewer than 2^32 edges"));
    }

    /// The number of closed rows.
    pub(crate) fn len(&self) -> usize {
        self.bounds.len() - 1
    }

    pub(crate) fn items(&self) -> &[T] {
        &self.items
    }

    pub(crate) fn items_mut(&mut self) -> &mut [T] {
        &mut self.items
    }

    /// Where a row lies in [`Rows::items`].
    pub(crate) fn span(&self, row: u32) -> Range<usize> {
        self.bounds[row as usize] as usize..self.bounds[row as usize + 1] as usize
    }

    pub(crate) fn map<U>(self, f: impl FnMut(T) -> U) -> Rows<U> {
        Rows { bounds: self.bounds, items: self.items.into_iter().map(f).collect() }
    }
}

impl<T> Index<u32> for Rows<T> {
    type Output = [T];

    fn index(&self, row: u32) -> &[T] {
        &self.items[self.span(row)]
    }
}
