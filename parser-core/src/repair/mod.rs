//! Finds every syntax error of an input, and for each the cheapest edits that let the parse go on.
//!
//! The search is after Diekmann and Tratt's CPCT+: edits count if three more tokens parse, and of the
//! cheapest, those win that parse furthest. It differs in that it also edits the tokens before an
//! error, and needs no lexer. An edit is tried by running the heap from a snapshot before it, over a
//! short window of the patched input. Nothing here knows the type of the input or builds a value.

mod candidate;
mod lab;
mod race;
mod rescue;
mod scan;
mod search;
mod text;
mod tidy;
mod unclosed;
mod words;

pub(crate) use candidate::Change;
pub(crate) use lab::{Jobs, Lab};
pub(crate) use scan::{Mended, Mistake};
