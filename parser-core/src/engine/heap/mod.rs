//! The heap of successes: all threads advance together, least consumed first, and those that meet
//! are gathered into one.

mod alone;
mod explain;
mod frames;
mod machine;
mod questions;
mod queue;
mod run;
mod step;
mod subjects;
mod tokens;

pub(crate) use machine::{Heap, Purpose};
