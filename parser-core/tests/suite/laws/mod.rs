//! The laws of the design, on random grammars.

mod algebra;
mod common_starts;
mod effects;
mod long;
mod parsers;
mod parses;
mod pipelines;
mod prefixes;
mod repairs;
mod streams;
