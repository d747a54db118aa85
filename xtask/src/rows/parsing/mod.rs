//! `parser-core` on its own: the list against the heap, and how the heap's work grows.

mod ambiguous;
mod duel;
mod growth;
mod ordinary;
pub(super) mod sums;

use xtask::bench::Row;

pub(super) fn rows() -> Vec<Row> {
    [ambiguous::rows(), ordinary::rows(), growth::rows()].into_iter().flatten().collect()
}
