//! Regular expressions over any symbol, with lexers, streaming and set operations.

mod assertion;
mod class;
mod error;
mod lexer;
mod limits;
mod nfa;
mod re;
mod scan;
mod syntax;

pub use assertion::Assertion;
pub use class::Class;
pub use error::{Error, ErrorKind};
pub use lexer::{LexError, Lexer, LexerBuilder, Token, Tokens};
pub use limits::Limits;
pub use nfa::{Exit, Nfa};
pub use re::Re;
pub use scan::{Scan, ScanState, Scanner};
