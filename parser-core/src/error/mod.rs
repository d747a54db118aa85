//! What can be wrong with a grammar, and with an input.

#[cfg(feature = "report")]
mod excerpt;
mod expected;
mod grammar;
mod parse;
mod repair;
#[cfg(feature = "report")]
mod report;
mod spot;
#[cfg(feature = "report")]
mod suggestion;
mod telling;
mod wording;

pub(crate) use expected::Visible;
pub use expected::{Completion, Expected};
pub use grammar::{GrammarError, GrammarErrorKind};
pub(crate) use parse::{Cause, END_OF_PART, Obstacle};
pub use parse::{Error, ErrorKind};
pub use repair::{Edit, Repair};
#[cfg(feature = "report")]
pub use report::Report;
pub(crate) use spot::Diagnosis;
pub use spot::Spot;
