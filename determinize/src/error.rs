//! The crate's one error type.

use std::fmt;

/// Why an automaton could not be built or read.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Error {
    kind: ErrorKind,
    message: String,
    line_and_column: Option<(usize, usize)>,
}

/// The cause of an [`Error`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ErrorKind {
    /// More states were needed than [`Limits::states`](crate::Limits::states) allows.
    StateLimit,
    /// More memory was needed than [`Limits::memory`](crate::Limits::memory) allows.
    MemoryLimit,
    /// More steps were needed than [`Limits::work`](crate::Limits::work) allows.
    WorkLimit,
    /// The bytes are neither UTF-8 nor UTF-16 with a byte-order mark.
    Encoding,
    /// A line of AT&T text is malformed, or has an unknown label.
    Syntax,
}

impl Error {
    pub(crate) fn new(kind: ErrorKind, message: String) -> Self {
        Self { kind, message, line_and_column: None }
    }

    /// Places the error just past the text `before`, whose lines end with LF, CRLF or CR.
    pub(crate) fn after(mut self, before: &str) -> Self {
        let lines = before.split("\r\n").flat_map(|part| part.split(['\r', '\n']));
        let last = (1..).zip(lines).last();
        self.line_and_column = last.map(|(number, line)| (number, line.chars().count() + 1));
        self
    }

    /// The cause.
    pub fn kind(&self) -> ErrorKind {
        self.kind
    }

    /// For an error in a text, its line, from 1.
    pub fn line(&self) -> Option<usize> {
        self.line_and_column.map(|(line, _)| line)
    }

    /// For an error in a text, its column, in characters from 1.
    pub fn column(&self) -> Option<usize> {
        self.line_and_column.map(|(_, column)| column)
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Some((line, column)) = self.line_and_column {
            write!(f, "line {line}, column {column}: ")?;
        }
        f.write_str(&self.message)
    }
}

impl std::error::Error for Error {}
