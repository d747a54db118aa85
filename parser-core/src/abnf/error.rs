//! Why ABNF text gives no grammar.

use std::fmt;
use std::ops::Range;
use std::sync::Arc;

use update_monad::{Action, Advance, Position};

use crate::error::Visible;

/// Why ABNF text gives no grammar, and where.
///
/// ```
/// use parser_core::abnf::{Abnf, ErrorKind};
///
/// let error = Abnf::new("pair = key \"=\" value\nkey = 1*ALPHA")?.rule::<str>("pair").err().unwrap();
/// assert_eq!(error.kind(), ErrorKind::UndefinedRule);
/// assert_eq!(error.to_string(), "line 1, column 16: the rule `value` is not defined");
/// # Ok::<(), parser_core::abnf::Error>(())
/// ```
#[derive(Clone)]
pub struct Error {
    kind: ErrorKind,
    message: String,
    place: Option<(Range<usize>, Position)>,
    text: Option<Arc<str>>,
}

/// The kinds of [`Error`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ErrorKind {
    /// The text is not ABNF.
    Syntax,
    /// A rule is needed, but neither defined nor bound.
    UndefinedRule,
    /// A rule is defined twice, or both defined and bound.
    RedefinedRule,
    /// A prose value is needed, but not bound.
    Prose,
    /// The grammar is past a limit, which the message names.
    Limit,
}

impl Error {
    pub(super) fn in_text(kind: ErrorKind, message: &str, span: Range<usize>, text: &str) -> Self {
        let before = text[..span.start].trim_start_matches('\u{FEFF}');
        let position = Advance::over(before.as_bytes()).act(Position::START);
        Error { place: Some((span, position)), ..Error::in_argument(kind, message) }
    }

    /// An error about a name that the caller gave.
    pub(super) fn in_argument(kind: ErrorKind, message: &str) -> Self {
        Error { kind, message: Visible(message).to_string(), place: None, text: None }
    }

    pub(super) fn with_text(self, text: &Arc<str>) -> Self {
        Error { text: Some(text.clone()), ..self }
    }

    /// What kind of error this is.
    pub fn kind(&self) -> ErrorKind {
        self.kind
    }

    /// The bytes of the ABNF text that are at fault. There are none if the fault is in a name given
    /// to [`rule`](super::Abnf::rule) or [`bind`](super::Abnf::bind).
    pub fn span(&self) -> Option<Range<usize>> {
        self.place.as_ref().map(|(span, _)| span.clone())
    }

    /// The ABNF text that the [`span`](Self::span) is in, which tells joined grammars apart.
    pub fn text(&self) -> Option<&str> {
        self.text.as_deref()
    }

    /// The start of the [`span`](Self::span).
    pub fn offset(&self) -> Option<usize> {
        self.span().map(|span| span.start)
    }

    /// The line of the [`span`](Self::span), from 1.
    pub fn line(&self) -> Option<usize> {
        self.place.as_ref().map(|(_, position)| position.line())
    }

    /// The column of the [`span`](Self::span), in characters, from 1.
    pub fn column(&self) -> Option<usize> {
        self.place.as_ref().map(|(_, position)| position.column())
    }

    /// The message without the position.
    pub fn message(&self) -> String {
        self.message.clone()
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Some((_, position)) = &self.place {
            write!(f, "line {}, column {}: ", position.line(), position.column())?;
        }
        f.write_str(&self.message)
    }
}

/// `unwrap` and `main` print this form, so it leads with the message.
impl fmt::Debug for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{self} ({:?} error)", self.kind)
    }
}

/// Errors are equal if they have the same kind, place and message.
impl PartialEq for Error {
    fn eq(&self, other: &Self) -> bool {
        (self.kind, &self.message, &self.place) == (other.kind, &other.message, &other.place)
    }
}

impl Eq for Error {}

impl std::error::Error for Error {}
