//! A grammar with its analysis, and the steps from a question to an engine's script to a value.

mod answers;
mod compiled;
mod costs;
mod draft;
#[cfg(feature = "tools")]
mod inside;
mod item;
mod parses;
mod plans;
mod recovery;
mod session;

pub(crate) use compiled::{Engine, Program};
pub use costs::{Cost, Handover, Profile};

pub(crate) use item::Suspended;
pub(crate) use parses::{Lister, Successes};
pub use parses::{Parses, Prefixes};
pub(crate) use plans::Plans;
pub use recovery::Recovered;
