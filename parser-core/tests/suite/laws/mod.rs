//! The laws of the design, on random grammars.

mod algebra;
mod long;
mod parsers;
mod parses;
mod pipelines;
mod streams;
