//! What a grammar could have taken at some place.

use std::fmt::{self, Write};

/// One thing that a grammar could have taken at some place.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum Expected {
    /// This text, or the token that prints so with `Debug`.
    Literal(String),
    /// These bytes, which are not UTF-8, or are control codes in binary input.
    Bytes(Vec<u8>),
    /// Something with this [label](crate::Grammar::label), or a description such as `any byte`.
    Label(String),
    /// A match of this regex, which has no label.
    Pattern(String),
    /// The end of the input.
    End,
}

impl fmt::Display for Expected {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Expected::Literal(text) => write!(f, "`{}`", Visible(text)),
            Expected::Bytes(bytes) => write!(f, "`{}`", bytes.escape_ascii()),
            Expected::Label(label) => Visible(label).fmt(f),
            Expected::Pattern(pattern) => write!(f, "/{}/", Visible(pattern)),
            Expected::End => f.write_str("end of input"),
        }
    }
}

/// Something that may come next, from [`expected_after`](crate::Parser::expected_after).
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub struct Completion {
    /// Where it starts: at the end of the prefix, or earlier if the prefix ends inside it.
    pub offset: usize,
    /// What it is.
    pub expected: Expected,
}

/// Text with escapes for whatever a terminal would obey or not show.
pub(crate) struct Visible<'a>(pub(crate) &'a str);

impl fmt::Display for Visible<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.chars().try_for_each(|character| match character {
            '\\' | '"' | '\'' => f.write_char(character),
            _ => character.escape_debug().fmt(f),
        })
    }
}
