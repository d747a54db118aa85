//! What can be wrong with a grammar, and with an input.

#[cfg(feature = "report")]
mod excerpt;
mod expected;
mod grammar;
mod parse;
#[cfg(feature = "report")]
mod report;
mod spot;
mod telling;
mod wording;

pub(crate) use expected::Visible;
pub use expected::{Completion, Expected};
pub use grammar::{GrammarError, GrammarErrorKind};
pub(crate) use parse::{Cause, END_OF_PART, Obstacle};
pub use parse::{Error, ErrorKind};
#[cfg(feature = "report")]
pub use report::Report;
pub(crate) use spot::Diagnosis;
pub use spot::Spot;
