#![doc = include_str!("../README.md")]

mod att;
mod automaton;
mod compare;
mod dfa;
mod dot;
mod error;
mod graph;
mod limits;
mod nfa;
mod reverse;
mod subset;
mod symbol;

pub use att::{AttFormat, read_att, write_att};
pub use automaton::Automaton;
pub use compare::{equivalence_counterexample, inclusion_counterexample};
pub use dfa::{Dfa, Words};
pub use dot::Dot;
pub use error::{Error, ErrorKind};
pub use graph::{Graph, GraphBuilder, NodeId};
pub use limits::Limits;
pub use nfa::Nfa;
pub use subset::{LazyDfa, LazyState, LazyTable, determinize, determinize_labelled};
pub use symbol::Symbol;

/// A state of an automaton. States are numbered from 0, without gaps.
pub type StateId = u32;
