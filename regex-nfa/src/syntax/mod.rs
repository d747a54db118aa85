//! Text patterns, as regex-syntax reads them.

mod lower;
mod pattern;

pub(crate) use lower::Unit;
pub(crate) use pattern::{Mode, Pattern};
