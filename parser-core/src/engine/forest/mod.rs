//! The shared forest: every parse, as back links between decisions.

mod ambiguity;
mod count;
mod dead_ends;
mod links;
mod single;
mod walk;

pub(super) use links::{End, EndId, EndKind, Forest, NONE, NodeId, START, Via};
pub(super) use walk::{Allowance, Walker};
