//! The JSON example's grammar beside other libraries' parsers, which build the same tree.

mod lexical;
mod small;
mod tree;
mod with_chumsky;
mod with_nom;
mod with_winnow;

use xtask::bench::Row;

pub(super) fn rows() -> Vec<Row> {
    [tree::rows(), small::rows()].into_iter().flatten().collect()
}
