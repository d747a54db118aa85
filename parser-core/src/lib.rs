//! Parser combinators for any grammar: the first parse fast, or all parses in polynomial time.

pub mod abnf;
mod build;
mod combinator;
mod count;
mod engine;
mod error;
mod grammar;
mod graph;
mod input;
mod limits;
mod oracle;
mod parser;
mod pipeline;
mod program;
mod stream;

pub use combinator::{Boxed, Rule};
pub use count::Count;
#[cfg(feature = "report")]
pub use error::Report;
pub use error::{Completion, Error, ErrorKind, Expected, GrammarError, GrammarErrorKind};
pub use grammar::{
    Grammar, Guard, Number, Rules, any, big_endian, byte_literal, caseless, choice, empty, end,
    fail, guarded, just, literal, little_endian, pure, recursive, recursive_or_empty, regex,
    regex_or_empty, rules, satisfy, select, space, symbol, take,
};
pub use input::{Input, StreamInput, TextInput};
pub use limits::Limits;
pub use parser::{HeapParser, ListParser, Parser};
pub use pipeline::Pipeline;
pub use program::{Cost, Parses, Prefixes};
pub use stream::{Next, Reader, Stream};
pub use update_monad::{Consumed, Consumes, No, Progress, Yes};

/// All that most grammars need: `use parser_core::prelude::*`.
pub mod prelude {
    #[doc(no_inline)]
    pub use crate::{
        Boxed, Grammar, HeapParser, ListParser, No, Parser, Rule, Yes, any, big_endian,
        byte_literal, caseless, choice, empty, end, fail, guarded, just, literal, little_endian,
        pure, recursive, recursive_or_empty, regex, regex_or_empty, rules, satisfy, select, space,
        symbol, take,
    };
}
