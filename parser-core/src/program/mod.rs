//! A grammar with its analysis, and the steps from a question to an engine's script to a value.

mod answers;
mod compiled;
mod item;
mod parses;
mod plans;
mod session;

pub use answers::Cost;
pub(crate) use compiled::{Engine, Program};

pub(crate) use item::Suspended;
pub(crate) use parses::Successes;
pub use parses::{Parses, Prefixes};
pub(crate) use plans::Plans;
