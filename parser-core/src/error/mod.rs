//! What can be wrong with a grammar, and with an input.

mod expected;
mod grammar;
mod parse;

pub use expected::{Completion, Expected};
pub use grammar::{GrammarError, GrammarErrorKind};
pub(crate) use parse::Cause;
pub use parse::{Error, ErrorKind};
