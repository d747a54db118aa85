//! One rule and all that it needs, with names resolved, as both the combinator and the automata
//! read it.

mod class;
mod expression;
mod facts;
mod link;

pub(super) use class::Class;
pub(super) use expression::{Expression, ExpressionId, Linked};
pub(super) use link::link;
