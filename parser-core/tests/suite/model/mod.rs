//! Random grammars, their combinators, and what they mean.
//!
//! `PARSER_CORE_CASES` sets how many grammars each property tries, and `PARSER_CORE_SEED` the seed of
//! the first. A failure prints its seed.

mod analysis;
mod combinators;
mod letter;
mod lexicon;
mod medium;
mod outcome;
mod random;
mod reference;
mod table;
mod target;
mod term;

pub(crate) use analysis::Recursion;
pub(crate) use combinators::{Built, build};
pub(crate) use letter::Letter;
pub(crate) use medium::Medium;
pub(crate) use outcome::Value;
pub(crate) use random::{Random, for_seeds};
pub(crate) use reference::Meaning;
pub(crate) use target::Noting;
pub(crate) use term::{ALPHABET, Frame, Spec, Term, digest};
