//! Grammars for tokens that have kinds.

use super::methods::Grammar;
use crate::combinator::{Itself, KindOf, Marker, OfKind};
use crate::input::Input;

/// One token of this kind. The parser looks ahead at kinds as it does at bytes.
///
/// ```
/// use parser_core::kind;
/// use parser_core::prelude::*;
///
/// #[derive(Clone, Debug, PartialEq, Eq, Hash)]
/// enum Kind { Word, Comma }
///
/// impl From<&&str> for Kind {
///     fn from(token: &&str) -> Kind {
///         if *token == "," { Kind::Comma } else { Kind::Word }
///     }
/// }
///
/// let words = HeapParser::new(kind::<[&str]>(Kind::Word).sep_by(kind(Kind::Comma)))?;
/// assert_eq!(words.parse(&["a", ",", "b"])?, ["a", "b"]);
/// assert_eq!(words.parse(&[","]).unwrap_err().expected()[0].to_string(), "`Word`");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn kind<I: Input + ?Sized>(kind: impl KindOf<I::Item>) -> impl Grammar<I, I::Item> {
    OfKind(Marker::NEW, kind, Itself)
}

/// One token of this [`kind`] that `select` makes a value of. It sees no token of another kind.
pub fn select_kind<I: Input + ?Sized, O>(
    kind: impl KindOf<I::Item>,
    select: impl Fn(&I::Item) -> Option<O> + Clone + Send + Sync,
) -> impl Grammar<I, O> {
    OfKind(Marker::NEW, kind, select)
}
