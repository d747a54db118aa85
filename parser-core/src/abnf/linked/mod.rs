//! One rule and all that it needs, with names resolved.

mod class;
mod expression;
mod facts;
mod link;

pub(super) use class::CharacterSet;
pub(super) use expression::{Expression, ExpressionId, Linked};
pub(super) use link::{Linking, link};
