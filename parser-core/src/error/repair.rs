//! The edits that let a parse go on after an error.

use std::fmt;
use std::ops::Range;

use super::expected::{Expected, Visible};

/// How [`recover`](crate::Parser::recover) went on after an error. It displays as advice, such as
/// ``insert `then` ``.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Repair {
    pub(crate) edits: Vec<Edit>,
    pub(crate) is_skip: bool,
}

/// One token inserted, deleted or replaced, or a stretch of input skipped.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Edit {
    /// What goes, in the offsets of [`Error::span`](crate::Error::span). It is empty for an insertion.
    pub span: Range<usize>,
    /// The token that comes in its place.
    pub inserted: Option<Expected>,
    /// The bytes that come in its place, with any space that keeps two tokens apart. For a name or a
    /// number they are an example. Tokens have none.
    pub text: Vec<u8>,
    /// What goes, as a message quotes it.
    pub(crate) removed: Option<String>,
    pub(crate) is_skip: bool,
}

impl Repair {
    /// The edits, in order. They may start a few tokens before the error.
    pub fn edits(&self) -> &[Edit] {
        &self.edits
    }

    /// Whether no small edit worked, so that input was skipped or the rest given up.
    pub fn is_skip(&self) -> bool {
        self.is_skip
    }
}

impl fmt::Display for Repair {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        /// A file that is cut short can need any number.
        const NAMED: usize = 6;
        if self.edits.is_empty() {
            return f.write_str("no edit completes the input");
        }
        for (index, edit) in self.edits.iter().enumerate().take(NAMED) {
            match index {
                0 => write!(f, "{edit}"),
                _ if index + 1 == self.edits.len() => write!(f, " and {edit}"),
                _ => write!(f, ", {edit}"),
            }?;
        }
        match self.edits.len().saturating_sub(NAMED) {
            0 => Ok(()),
            more => write!(f, " and {more} more"),
        }
    }
}

impl fmt::Display for Edit {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let removed = Visible(self.removed.as_deref().unwrap_or(""));
        match (&self.inserted, &self.removed) {
            _ if self.is_skip => write!(f, "skip `{removed}`"),
            (Some(new), None) => write!(f, "insert {new}"),
            (Some(new), Some(_)) => write!(f, "replace `{removed}` with {new}"),
            (None, _) => write!(f, "delete `{removed}`"),
        }
    }
}
