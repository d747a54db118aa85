//! Grammars in ABNF (RFC 5234 and RFC 7405), run as published.
//!
//! ABNF's choice is unordered and its repeats give back, and so they do here. A loaded rule is an
//! ordinary [`Grammar`](crate::Grammar) whose value is a [`Tree`].
//!
//! ```
//! use parser_core::abnf::Abnf;
//! use parser_core::prelude::*;
//!
//! let abnf = Abnf::new(r#"
//!     address = host [ ":" port ]
//!     host    = *( label "." ) label
//!     label   = 1*( ALPHA / DIGIT )
//!     port    = 1*5DIGIT
//! "#)?;
//! let parser = HeapParser::new(abnf.rule::<str>("address")?)?;
//!
//! let text = "example.org:8080";
//! let host = parser.parse(text)?.find("host").map(|host| &text[host.span()]);
//! assert_eq!(host, Some("example.org"));
//!
//! let error = parser.validate("example.org:http").unwrap_err();
//! assert_eq!(error.to_string(), "line 1, column 13: expected port, found `h`");
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod api;
mod error;
mod linked;
mod rule;
mod text;
#[cfg(feature = "tools")]
mod tools;
mod tree;

pub use api::Abnf;
pub use error::{Error, ErrorKind};
pub use tree::{Node, Tree};
