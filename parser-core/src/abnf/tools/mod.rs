//! The tools on ABNF, whose text says more than its graph: names, gaps, and rules that are not used.

mod api;
mod readings;
mod sketch;
