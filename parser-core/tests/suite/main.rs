//! The crate's tests, in one binary.

mod laws;
mod model;
#[cfg(feature = "report")]
mod report;
