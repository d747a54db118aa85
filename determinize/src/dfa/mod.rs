//! Deterministic automata, and what can be done with them.

mod acyclic;
mod compare;
mod count;
mod live;
mod minimize;
mod pair;
mod partition;
mod product;
mod sparse;
mod words;

pub use sparse::Dfa;
pub(crate) use sparse::{Edges, push_merged};
pub use words::Words;
