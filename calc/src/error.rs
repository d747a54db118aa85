//! Why a line has no value, and where.

use std::fmt;
use std::ops::Range;

/// Why a line has no value, and where. It displays as the message alone.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Error {
    kind: ErrorKind,
    span: Range<usize>,
    message: String,
}

/// The kinds of [`Error`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ErrorKind {
    /// The line is not an expression or an assignment.
    Syntax,
    /// A name has not been given a value.
    UnknownVariable,
    /// A divisor is zero, or zero has a negative exponent.
    DivisionByZero,
    /// An exponent is not a whole number.
    FractionalExponent,
    /// A numerator or a denominator would have more than 1,000,000 digits.
    DigitLimit,
    /// Parentheses are nested more than 10,000 deep.
    NestingLimit,
    /// The line is too long to parse, or to count the readings of.
    LengthLimit,
    /// A function or `!` has no value for its argument, as in `sqrt(-1)` or `gcd(0.5, 2)`.
    Domain,
    /// A square root is not a fraction, and is not one that may be
    /// [rounded](crate::Calculator::with_rounded_roots).
    Inexact,
    /// `powmod` would take more than a few seconds.
    WorkLimit,
    /// The calculation was [interrupted](crate::Calculator::with_interrupt).
    Interrupted,
}

impl Error {
    pub(crate) fn new(kind: ErrorKind, span: Range<usize>, message: impl Into<String>) -> Self {
        Error { kind, span, message: message.into() }
    }

    /// What kind of error this is.
    pub fn kind(&self) -> ErrorKind {
        self.kind
    }

    /// The bytes of the line that are at fault: for arithmetic, the operator.
    pub fn span(&self) -> Range<usize> {
        self.span.clone()
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.message)
    }
}

impl std::error::Error for Error {}
