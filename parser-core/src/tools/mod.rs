//! Tools that look into any grammar: find an ambiguous input, generate inputs, draw diagrams.
//!
//! ```
//! use parser_core::prelude::*;
//! use parser_core::tools::Tools;
//!
//! let sum = recursive(|sum: Rule<str, i64>| {
//!     let number = regex("[0-9]").convert(|digit: String| digit.parse());
//!     (sum.clone(), literal("-"), sum).map(|(a, _, b)| a - b).or(number).label("sum")
//! });
//! let parser = HeapParser::new(sum)?;
//! let tools = Tools::new(&parser);
//!
//! assert_eq!(tools.check().ambiguity().map(|found| found.input().as_str()), Some("0-0-0"));
//! assert!(tools.generate().take(20).all(|text| parser.parse(&text).is_ok()));
//! assert!(tools.draw().starts_with("<!DOCTYPE html>"));
//! # Ok::<(), parser_core::GrammarError>(())
//! ```
//!
//! For ABNF use [`Abnf::tools`](crate::abnf::Abnf::tools), which also knows the rules that are
//! unused or undefined.

mod api;
mod draw;
mod findings;
mod generate;
mod quote;
mod search;
mod sketch;
mod trial;

pub(crate) use api::Parting;
pub use api::Tools;
pub(crate) use draw::page;
pub use findings::{Ambiguity, Findings};
pub use quote::json_string;
pub(crate) use sketch::{Atom, Part, PartId, Production, Role, Sketch, Symbol};
pub(crate) use trial::{Sampled, first_values};
