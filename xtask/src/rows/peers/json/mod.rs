//! The JSON example's grammar beside other libraries' parsers, which build the same tree.

mod build_time;
mod lexical;
mod small;
mod stream;
mod tree;
mod with_chumsky;
mod with_nom;
mod with_winnow;

use xtask::bench::Row;

pub(super) fn rows() -> Vec<Row> {
    [tree::rows(), small::rows(), stream::rows(), build_time::rows()]
        .into_iter()
        .flatten()
        .collect()
}
