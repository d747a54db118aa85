//! Composition: the items of one parser are the tokens of the next.

mod compose;
mod indentation;
mod stage;
mod tokens;

pub use compose::Pipeline;
pub use indentation::Indentation;
pub use tokens::Tokens;
