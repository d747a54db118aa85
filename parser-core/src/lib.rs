//! Parser combinators for any grammar: the first parse fast, or all parses in polynomial time.
//!
//! A [`Grammar`] is a value that describes a language. Write it as its specification has it, with left
//! recursion, overlapping alternatives or ambiguity. [`HeapParser::new`] analyses it once, and the
//! methods of [`Parser`] run it on text, bytes or tokens. A loop that cannot end does not compile.
//!
//! ```
//! use parser_core::prelude::*;
//!
//! fn setting<'i>() -> impl Grammar<&'i str, (&'i str, Vec<u16>)> {
//!     let name = regex("[a-z]+").token().label("name");
//!     let number = regex("[0-9]+").convert(str::parse).token().label("number");
//!     name.skip(symbol("=")).then(number.sep_by1(symbol(",")))
//! }
//!
//! let parser = HeapParser::new(setting())?;
//! assert_eq!(parser.parse("ports = 80, 443")?, ("ports", vec![80, 443]));
//!
//! let error = parser.parse("ports = 80, x").unwrap_err();
//! assert_eq!(error.to_string(), "line 1, column 13: expected number, found `x`");
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! Every grammar must name its [`Input`] once: in a return type as above, or as `regex::<&str>(…)`.
//! Calling `parse` does not name it.
//!
//! # Combinators
//!
//! | for | use |
//! |---|---|
//! | text | [`literal`], [`caseless`], [`regex`], [`regex_or_empty`], [`language`] |
//! | whitespace | [`symbol`], [`space`], [`token`](Grammar::token), [`after_space`](Grammar::after_space) |
//! | keywords, names, symbols, comments | [`Lexicon`] |
//! | raw text | [`up_to`], [`token_fn`] |
//! | characters, bytes or tokens | [`any`], [`just`], [`satisfy`], [`select`], [`take`] |
//! | tokens with kinds | [`kind`], [`select_kind`] |
//! | binary data | [`byte_literal`], [`big_endian`], [`little_endian`], [`leb128`], [`big_endian_bits`], [`little_endian_bits`], [`counted`](Grammar::counted), [`confined`](Grammar::confined), [`switch`](Grammar::switch), [`switch_or`](Grammar::switch_or), [`bind`](Grammar::bind) |
//! | no input | [`empty`], [`pure`], [`end`], [`fail`] |
//! | sequence | a tuple, [`then`](Grammar::then), [`skip`](Grammar::skip), [`ignore_then`](Grammar::ignore_then), [`delimited_by`](Grammar::delimited_by) |
//! | choice | [`or`](Grammar::or), [`choice`], [`alt`], [`optional`](Grammar::optional) |
//! | repetition | [`many`](Grammar::many), [`many1`](Grammar::many1), [`repeat`](Grammar::repeat), [`times`](Grammar::times), [`sep_by`](Grammar::sep_by), [`sep_by1`](Grammar::sep_by1), [`sep_end_by`](Grammar::sep_end_by), [`sep_end_by1`](Grammar::sep_end_by1) |
//! | folds and operators | [`Operators`], [`fold_many`](Grammar::fold_many), [`foldl`](Grammar::foldl), [`chainl1`](Grammar::chainl1), [`chainr1`](Grammar::chainr1) |
//! | recursion | [`recursive`], [`recursive_or_empty`], [`rules`], [`guarded`] |
//! | values | [`map`](Grammar::map), [`to`](Grammar::to), [`convert`](Grammar::convert), [`slice`](Grammar::slice), [`map_slice`](Grammar::map_slice), [`span`](Grammar::span), [`spanned`](Grammar::spanned) |
//! | state and updates | [`Stateful`], [`map_with_state`](Grammar::map_with_state), [`convert_with_state`](Grammar::convert_with_state), [`Emitting`], [`emit`](Grammar::emit), [`with_updates`](Grammar::with_updates) |
//! | ruling parses out | [`filter`](Grammar::filter), [`filter_map`](Grammar::filter_map), [`first`](Grammar::first), [`longest`](Grammar::longest), [`committed_or`](Grammar::committed_or), [`peek`](Grammar::peek), [`not`](Grammar::not), [`not_followed_by`](Grammar::not_followed_by) |
//! | errors | [`label`](Grammar::label), [`placeholder`](Grammar::placeholder) |
//! | types | [`boxed`](Grammar::boxed), [`consuming`](Grammar::consuming), [`non_empty`](Grammar::non_empty) |
//!
//! [`or`](Grammar::or) keeps both alternatives and a repeat gives back, so their order decides which
//! parse is first, and never whether there is one.
//!
//! # Running a grammar
//!
//! | for | use |
//! |---|---|
//! | the first parse, or the only one | [`parse`](Parser::parse), [`parse_unique`](Parser::parse_unique) |
//! | the longest prefix | [`parse_prefix`](Parser::parse_prefix), [`parse_partial`](Parser::parse_partial) |
//! | every parse | [`parse_all`](Parser::parse_all), [`count`](Parser::count), [`prefixes`](Parser::prefixes) |
//! | all the errors, and a value all the same | [`recover`](Parser::recover) |
//! | a verdict | [`is_match`](Parser::is_match), [`validate`](Parser::validate) |
//! | a function whose result borrows from its argument | [`ParserCache`] |
//! | completion | [`expected_after`](Parser::expected_after) |
//! | an error for a person | [`headline`](Error::headline), [`culprit`](Error::culprit), [`token_start`](Error::token_start), [`opener`](Error::opener) |
//! | input in chunks | [`stream`](Parser::stream), [`read`](Parser::read) |
//! | a lexer, then a parser | [`Pipeline`] |
//! | tokens from any lexer | [`Tokens`] |
//! | blocks by indentation | [`Indentation`] |
//! | a grammar from an RFC | [`abnf`] |
//! | why it is slow | [`profile`](Parser::profile), [`measure`](Parser::measure) |
//! | untrusted input | [`Limits`] |
//!
//! # Features
//!
//! `report`, on by default, adds `Error::report`, which shows an error under its line of the source.
//!
//! `tools` adds the module of that name, which searches a grammar for an ambiguous input, generates
//! inputs and draws diagrams. `cli` builds the `abnf` command.

pub mod abnf;
mod cache;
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
mod repair;
mod sort;
mod stream;
#[cfg(feature = "tools")]
pub mod tools;
mod typed;

pub use cache::ParserCache;
pub use combinator::{Boxed, KindOf, Rule};
pub use count::Count;
#[cfg(feature = "report")]
pub use error::Report;
pub use error::{Completion, Error, ErrorKind, Expected, GrammarError, GrammarErrorKind, Spot};
pub use error::{Edit, Repair};
pub use grammar::{Alternatives, alt, kind, select_kind};
pub use grammar::{
    Grammar, Guard, Number, Rules, any, big_endian, byte_literal, caseless, choice, empty, end,
    fail, guarded, just, literal, little_endian, pure, recursive, recursive_or_empty, regex,
    regex_or_empty, rules, satisfy, select, space, symbol, take,
};
pub use grammar::{Integer, big_endian_bits, leb128, little_endian_bits};
pub use grammar::{Lexicon, Operators, language, token_fn, up_to};
pub use graph::Lexed;
pub use input::{Emitting, Input, Stateful, StreamInput, TextInput};
pub use limits::Limits;
pub use parser::{HeapParser, ListParser, Parser};
pub use pipeline::{Indentation, Pipeline, Tokens};
pub use program::{Cost, Handover, Parses, Prefixes, Profile, Recovered};
pub use stream::{Next, Reader, Stream};
pub use update_monad::{Action, Consumed, Consumes, Monoid, No, Progress, Yes};

/// All that most grammars need: `use parser_core::prelude::*`.
pub mod prelude {
    #[doc(hidden)]
    pub use crate::grammar::{LongTuple as _, MixedTuple as _};
    #[doc(no_inline)]
    pub use crate::{
        Boxed, Grammar, HeapParser, ListParser, No, Parser, Rule, Yes, any, big_endian,
        byte_literal, caseless, choice, empty, end, fail, guarded, just, literal, little_endian,
        pure, recursive, recursive_or_empty, regex, regex_or_empty, rules, satisfy, select, space,
        symbol, take,
    };
}

#[cfg(doctest)]
#[doc = include_str!("../README.md")]
struct Readme;
