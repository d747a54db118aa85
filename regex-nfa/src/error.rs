//! The one error type of the crate.

use std::fmt;
use std::ops::Range;

/// How much of a rule's pattern a message quotes.
const QUOTED_CHARS: usize = 40;

/// Why a pattern was refused.
///
/// ```
/// use regex_nfa::{ErrorKind, Scanner};
///
/// let error = Scanner::new("ab(c").unwrap_err();
/// assert_eq!(error.kind(), ErrorKind::Syntax);
/// assert_eq!(error.span(), Some(2..3));
/// assert_eq!(error.to_string(), "unclosed group at line 1, column 3 of the pattern");
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Error {
    kind: ErrorKind,
    message: String,
    hint: Option<&'static str>,
    place: Option<Box<Place>>,
    /// The index and the pattern of a lexer rule.
    rule: Option<(usize, Box<str>)>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
struct Place {
    span: Range<usize>,
    line: usize,
    column: usize,
}

/// The kinds of [`Error`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ErrorKind {
    /// The pattern is not well formed.
    Syntax,
    /// The pattern nests too deeply, or is past one of the [`Limits`](crate::Limits).
    Limit,
    /// A token has a lazy repeat, which means nothing under longest match.
    LazyRepeat,
    /// The pattern has an assertion where none can be expressed.
    Assertion,
    /// A lexer rule matches the empty string.
    EmptyRule,
    /// A lexer rule can never win.
    UnreachableRule,
}

impl Error {
    pub(crate) fn new(kind: ErrorKind, message: impl Into<String>) -> Self {
        Error { kind, message: message.into(), hint: None, place: None, rule: None }
    }

    pub(crate) fn with_hint(self, hint: &'static str) -> Self {
        Error { hint: Some(hint), ..self }
    }

    pub(crate) fn at(self, span: &regex_syntax::ast::Span) -> Self {
        let place = Place {
            span: span.start.offset..span.end.offset,
            line: span.start.line,
            column: span.start.column,
        };
        Error { place: Some(Box::new(place)), ..self }
    }

    pub(crate) fn in_rule(self, rule: usize, pattern: &str) -> Self {
        Error { rule: Some((rule, pattern.into())), ..self }
    }

    pub(crate) fn past_limit(error: determinize::Error) -> Self {
        Error::new(ErrorKind::Limit, error.to_string())
    }

    /// What kind of error this is.
    pub fn kind(&self) -> ErrorKind {
        self.kind
    }

    /// The bytes of the pattern that are at fault, unless it is the pattern as a whole.
    pub fn span(&self) -> Option<Range<usize>> {
        self.place.as_ref().map(|place| place.span.clone())
    }

    /// The byte at which [`span`](Self::span) starts.
    pub fn offset(&self) -> Option<usize> {
        self.span().map(|span| span.start)
    }

    /// The line on which [`span`](Self::span) starts, from 1.
    pub fn line(&self) -> Option<usize> {
        self.place.as_ref().map(|place| place.line)
    }

    /// The column at which [`span`](Self::span) starts, in characters from 1.
    pub fn column(&self) -> Option<usize> {
        self.place.as_ref().map(|place| place.column)
    }

    /// The lexer rule at fault, as an index into the rules in the order they were added.
    pub fn rule(&self) -> Option<usize> {
        self.rule.as_ref().map(|rule| rule.0)
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Some((rule, pattern)) = &self.rule {
            write!(f, "rule {rule} (`")?;
            for c in pattern.chars().take(QUOTED_CHARS) {
                if c.is_control() { write!(f, "{}", c.escape_debug()) } else { write!(f, "{c}") }?;
            }
            let is_cut = pattern.chars().nth(QUOTED_CHARS).is_some();
            f.write_str(if is_cut { "…`): " } else { "`): " })?;
        }
        f.write_str(&self.message)?;
        if let Some(place) = &self.place {
            write!(f, " at line {}, column {} of the pattern", place.line, place.column)?;
        }
        self.hint.map_or(Ok(()), |hint| write!(f, "; {hint}"))
    }
}

impl std::error::Error for Error {}
