//! A grammar as the tools see it: rules whose bodies are small expressions.

mod from_graph;
mod parts;
mod sizes;
mod terminals;

pub(super) use from_graph::Tester;
pub(crate) use parts::{Leaf, Part, PartId, Production, Role, Sketch, Symbol};
pub(super) use parts::{Word, decode};
pub(super) use sizes::{Sizes, Step, UNSPELT};
