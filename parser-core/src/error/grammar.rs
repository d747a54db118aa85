//! Faults of a grammar, found when a parser is made from it.

use std::fmt;

use super::expected::Visible;

/// Why a grammar cannot become a parser.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct GrammarError {
    kind: GrammarErrorKind,
    message: String,
}

/// The kinds of [`GrammarError`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum GrammarErrorKind {
    /// A rule was declared and never defined, or used after its grammar was dropped.
    UndefinedRule,
    /// A rule was defined twice.
    RedefinedRule,
    /// A regex cannot be a token, or a keyword is no word of its [`Lexicon`](crate::Lexicon).
    Pattern,
    /// Something typed as consuming can match nothing.
    MayBeEmpty,
    /// A repeat has a minimum above its maximum.
    Repeat,
    /// A rule is left-recursive where that has no meaning, or on the list parser.
    LeftRecursion,
    /// State is used, or an update emitted, where a value is tested.
    Effect,
    /// Bit fields do not fill whole bytes, or two cases have the same tag.
    Format,
    /// Too many levels of a table of [`Operators`](crate::Operators) do not group.
    Operators,
}

impl GrammarError {
    pub(crate) fn new(kind: GrammarErrorKind, message: impl AsRef<str>) -> Self {
        GrammarError { kind, message: Visible(message.as_ref()).to_string() }
    }

    /// What kind of error this is.
    pub fn kind(&self) -> GrammarErrorKind {
        self.kind
    }
}

impl fmt::Display for GrammarError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.message)
    }
}

impl std::error::Error for GrammarError {}
