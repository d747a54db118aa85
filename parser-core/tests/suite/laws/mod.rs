//! The laws of the design, on random grammars.

mod parsers;
mod parses;
mod streams;
