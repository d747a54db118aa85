#![doc = include_str!("../README.md")]

mod assertion;
mod class;
mod error;
mod language;
mod lexer;
mod limits;
mod nfa;
mod re;
mod regex;
mod run;
mod scan;
mod syntax;
mod text;

/// The crate whose automata [`Nfa::to_automaton`], [`Language::as_dfa`] and [`Scanner::from_dfa`]
/// give and take.
pub use determinize;

pub use assertion::Assertion;
pub use class::Class;
pub use error::{Error, ErrorKind};
pub use language::Language;
pub use lexer::{LexError, Lexer, LexerBuilder, Token, Tokens};
pub use limits::Limits;
pub use nfa::{Exit, Nfa};
pub use re::Re;
pub use regex::{
    CaptureMatches, CaptureNames, Captures, Match, Matcher, Matches, NoExpand, Regex, Replacer,
    Split, Status, escape,
};
pub use run::Groups;
pub use scan::{Scan, ScanState, Scanner};
