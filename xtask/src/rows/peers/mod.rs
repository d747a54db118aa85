//! The rows that only `--peers` runs: those with a peer, and the slow ones.

mod abnf;
mod att;
mod calc;
mod cliffs;
mod copy;
mod dfa;
mod footprint;
mod iguana;
mod json;
mod language;
mod lua;
mod luac;
mod project;
mod protocols;
mod regex;
mod source;
mod sums;

use xtask::bench::Row;

pub(super) fn rows() -> Vec<Row> {
    let mut rows = Vec::new();
    rows.extend(abnf::rows());
    rows.extend(att::rows());
    rows.extend(calc::rows());
    rows.extend(cliffs::rows());
    rows.extend(copy::rows());
    rows.extend(dfa::rows());
    rows.extend(footprint::rows());
    rows.extend(json::rows());
    rows.extend(language::rows());
    rows.extend(lua::rows());
    rows.extend(luac::rows());
    rows.extend(protocols::rows());
    rows.extend(sums::rows());
    rows.extend(regex::rows());
    rows
}
