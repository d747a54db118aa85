//! A grammar as the tools see it: rules whose bodies are small expressions.

mod from_graph;
mod parts;
mod sizes;
mod terminals;

pub(super) use from_graph::Tester;
pub(crate) use parts::{Atom, Part, PartId, Production, Role, Sketch, Symbol};
pub(super) use parts::{Sentence, decode};
pub(super) use sizes::{Descent, Sizes, UNSPELT};
