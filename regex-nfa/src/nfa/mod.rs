//! The NFA without epsilon edges, and its compiler.

mod automaton;
mod compile;
mod dot;
mod export;
mod lists;

pub use automaton::{Exit, Nfa};
