//! Runs benchmarks, prints one table, and writes JSON and plots under `target/bench`.
//!
//! # Adding a row
//!
//! Write a `rows()` function in a file under `src/rows`, and add a line to `rows::all`. A row that
//! is slow or has a peer goes under `src/rows/peers`, and the peer's crate is an optional dependency
//! listed in the `peers` feature.
//!
//! ```
//! use xtask::bench::{Race, Row, figure, time};
//!
//! let row = Row::new("text/words", |bench| {
//!     // This closure runs only if the row is chosen, once for each size.
//!     let text = bench.text("text/sherlock.txt", |rng| "a b ".repeat(rng.usize(900..999)))?;
//!     let text = text.repeat(bench.size());
//!     bench.figure("bytes", text.len() as f64);
//!     // A contestant is a name, the work to time, and how to make its result comparable.
//!     Race::new()
//!         .enter("ours", || text.split_ascii_whitespace().count(), |count| count)
//!         .enter("peer", || text.split_whitespace().collect::<Vec<_>>(), |words| words.len())
//!         .run(bench)
//! })
//! .sizes("copies", [1, 10])
//! .target(time("ours").over(time("peer")).at_most(1.5).at_size(1))
//! .target(figure("bytes").growth().at_most(11.0));
//! ```
//!
//! - The first contestant is the one that the table's ratios compare the others with.
//! - Sizes `[1, 10]` show the time at ten times the size. Three sizes or more also give a plot.
//!   A contestant that is too slow for a size can be left out of it, or [skipped](Race::skip).
//! - [`Race::program`] enters an external command, and [`crate::cargo`] builds ours.
//! - A row may have only [figures](Bench::figure), and no race.
//!
//! # How it measures
//!
//! Each size of each row has a process to itself, so that no row inherits another's heap. Every
//! contestant first runs once, for its answer, its peak memory and its allocations. If the answers
//! agree, the contestants take turns under criterion with memory counting off, and the time is the
//! median of the samples. Dropping the result is part of the time.
//!
//! A wrong answer or a crash fails the run. A missed target is reported and does not.

mod context;
mod driver;
mod heap;
mod job;
mod plot;
mod program;
mod race;
mod results;
mod row;
mod table;
mod target;
#[cfg(test)]
mod tests;
mod timing;
mod units;

pub use context::Bench;
pub use driver::{Options, run};
pub use heap::{HeapUse, heap_use};
pub use job::Job;
pub use program::{Program, watch};
pub use race::Race;
pub use row::Row;
pub use target::{Quantity, Target, allocations, figure, peak, time};
