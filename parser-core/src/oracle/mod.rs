//! The source of decisions for a grammar that is building its value.
//!
//! An oracle reads a script that an engine found, or else it *guesses*, which is the fast path. A
//! guess is the first viable branch in the lookahead table. If a later branch was viable too, the
//! choice stays *open*. A branch that fails may be abandoned only if each choice that it left open
//! leads nowhere new. Where that is in doubt, the nearest fork or round is handed over to the heap,
//! and built from the script that it finds. So a value that the fast path returns is always that of
//! the first parse. When such detours cost more than the heap would, it gives up.

mod attempts;
mod bookmark;
mod detours;
mod framing;
mod gaps;
mod growth;
mod hold;
mod record;
mod retries;
mod reuse;
mod state;
mod text;
mod trail;

pub(crate) use attempts::{Attempt, Settled};
pub(crate) use bookmark::Bookmark;
pub(crate) use detours::{Blame, Guessed};
pub(crate) use hold::{HeldRule, Hold};
pub(crate) use reuse::Passage;
pub(crate) use state::{Oracle, Setting};
