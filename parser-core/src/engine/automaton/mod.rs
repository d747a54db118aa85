//! The heap, determinized: all threads that began at one offset are one state of a DFA, which is
//! made as the input needs it and kept.
//!
//! It is the credit card transform applied to the heap of successes, and close to Aycock and
//! Horspool's form of Earley's parser. A state knows who else began at its offset, so every return to
//! those callers is part of a cached transition: levels of precedence, common starts and left
//! recursion are one look-up.

mod cache;
mod closure;
mod explore;
mod interner;
mod places;
mod regular;
mod sets;
mod trace;

pub(super) use cache::{Automaton, Cell, Class, ClosureId, Lookup};
pub(super) use closure::{Closure, Leaf};
pub(super) use explore::{Entrance, Marks, Test};
pub(super) use places::{Context, ContextId, Move, Place};
pub(crate) use regular::Regular;
pub(super) use sets::{KernelId, NO_THREADS, ReturnedId, Sets, WaitingId};
pub(super) use trace::NodeIndex;
