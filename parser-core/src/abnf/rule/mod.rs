//! Linked rules as one combinator.

mod describe;
mod loaded;
mod run;
mod slots;

pub(super) use loaded::Loaded;
