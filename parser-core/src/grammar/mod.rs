//! The vocabulary of grammars: one trait of methods, and the functions that start a chain.

mod alternatives;
mod binary;
mod bits;
mod delimited;
mod items;
mod kinds;
mod lexicon;
mod methods;
mod misuse;
mod operators;
mod recursion;
mod text;

pub use alternatives::{Alternatives, alt};
pub use binary::{Number, big_endian, byte_literal, little_endian};
pub use bits::{Integer, big_endian_bits, leb128, little_endian_bits};
pub use delimited::{token_fn, up_to};
pub use items::{any, choice, empty, end, fail, just, pure, satisfy, select, take};
pub use kinds::{kind, select_kind};
pub use lexicon::Lexicon;
pub use methods::Grammar;
pub use misuse::{LongTuple, MixedTuple};
pub use operators::Operators;
pub use recursion::{Guard, Rules, guarded, recursive, recursive_or_empty, rules};
pub use text::{caseless, language, literal, regex, regex_or_empty, space, symbol};
