//! What a library or a protocol asks of a parser: short inputs, borrowed values, state, and input
//! that is cut short.

mod csv;
mod http;
mod lua;
mod media_type;
mod msgpack;
mod state;

use xtask::bench::Row;

pub(super) fn rows() -> Vec<Row> {
    let all = [media_type::rows, lua::rows, state::rows, http::rows, msgpack::rows, csv::rows];
    all.into_iter().flat_map(|rows| rows()).collect()
}
