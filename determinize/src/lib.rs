//! Cyclic graphs, subset construction and DFA algebra over any symbol.

mod automaton;
mod dfa;
mod error;
mod graph;
mod limits;
mod nfa;
mod reverse;
mod subset;
mod symbol;

pub use automaton::Automaton;
pub use dfa::{Dfa, Words};
pub use error::{Error, ErrorKind};
pub use graph::{Graph, GraphBuilder, NodeId};
pub use limits::Limits;
pub use nfa::Nfa;
pub use subset::{LazyDfa, LazyState, LazyTable, determinize, determinize_labelled};
pub use symbol::Symbol;

/// A state of an automaton. States are numbered from 0, without gaps.
pub type StateId = u32;
