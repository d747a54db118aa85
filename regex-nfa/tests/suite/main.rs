//! Tests of the public API.

mod lexer;
mod random;
mod scanner;
