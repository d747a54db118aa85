//! Deterministic automata, and what can be done with them.

mod live;
mod minimize;
mod partition;
mod sparse;

pub use sparse::Dfa;
pub(crate) use sparse::push_merged;
