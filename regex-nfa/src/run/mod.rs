//! Runs an NFA as it is. That works for any symbol, and finds the capture groups.

mod backtrack;
mod input;
mod items;
mod pike;
mod trail;

pub(crate) use backtrack::Backtracker;
pub use items::Groups;
pub(crate) use pike::{Pike, Want};
pub(crate) use trail::{Keep, Mark, rounds};
