//! The source of decisions for a grammar that is building its value.
//!
//! An oracle reads a script that an engine found, or else it *guesses*, which is the fast path. A
//! guess is the first viable branch in the lookahead table. If a later branch was viable too, the
//! choice stays *open*. A branch that fails may be abandoned only if each choice that it left open
//! can be shown to lead nowhere new. Otherwise the oracle gives up, and the heap takes over. So a
//! value that the fast path returns is always that of the first parse.

mod attempts;
mod gaps;
mod growth;
mod probe;
mod state;
mod trail;

pub(crate) use attempts::{Attempt, Settled};
pub(crate) use state::Oracle;
pub(crate) use state::{Context, Held};
