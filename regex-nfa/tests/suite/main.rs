//! Tests of the public API.

mod against_regex;
mod bad_patterns;
mod cases;
mod language;
mod lexer;
mod matcher;
mod nfa;
mod random;
mod reference;
mod scanner;
