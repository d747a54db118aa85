//! The benchmarks. [`xtask::bench`] says how to add one.

pub(crate) mod json;
pub(crate) mod languages;
pub(crate) mod lua;
mod parsing;
#[cfg(feature = "peers")]
mod peers;
mod update;

use xtask::bench::Row;

/// The quick rows, and with `peers` all the others that this build has.
pub(crate) fn all(peers: bool) -> Vec<Row> {
    let mut rows = Vec::new();
    rows.extend(languages::rows());
    rows.extend(lua::rows());
    rows.extend(parsing::rows());
    rows.extend(update::rows());
    if peers {
        #[cfg(feature = "peers")]
        rows.extend(peers::rows());
    }
    rows
}
