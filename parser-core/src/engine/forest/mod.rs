//! The shared forest: every parse, as back links between decisions.

mod ambiguity;
mod count;
mod dead_ends;
mod links;
mod single;
mod walk;

pub(crate) use links::EndId;
pub(super) use links::{End, EndKind, Forest, NONE, NodeId, START, Via};
pub(crate) use walk::Walker;
