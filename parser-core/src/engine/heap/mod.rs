//! The heap of successes: all threads advance together, least consumed first, and those that meet
//! are gathered into one.
//!
//! Threads move as the sets of the [automaton](super::automaton). An offset holds a few *pairs* of a
//! frame and such a set. The pairs are the *chart*, from which parses are read backwards. A run that
//! wants no parse forgets all but the frames that are still alive.

mod answers;
mod chart;
mod explain;
mod frontier;
mod glimpse;
mod machine;
mod parses;
mod pool;
mod questions;
mod reentry;
mod regions;
mod run;
mod sequels;
mod subjects;
mod sweep;
mod telling;
mod trial;
mod upkeep;

pub(crate) use pool::{Heaps, Loan};
pub(crate) use regions::{Finish, Prospect};
pub(crate) use trial::{Outcome, Rigour, Snapshot};
