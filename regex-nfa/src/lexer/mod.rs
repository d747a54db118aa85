//! Many token patterns as one minimal DFA.

mod builder;
mod compiled;
mod dead_ends;
mod error;
mod tokens;

pub use builder::LexerBuilder;
pub use compiled::Lexer;
pub use error::LexError;
pub use tokens::{Token, Tokens};
