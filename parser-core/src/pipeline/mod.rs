//! Composition: the items of one parser are the tokens of the next.

mod compose;
mod stage;

pub use compose::Pipeline;
