//! The combinators' types. Users cannot name them, apart from the two kinds of rule.
//!
//! The methods of `Grammar` return them by name all the same. If a chain of methods returned
//! `impl Grammar`, rustc 1.95 would run out of memory reporting that an input type is missing.

#![expect(missing_debug_implementations, reason = "they hold closures, and users cannot name them")]

mod action;
mod choice;
mod confined;
mod counted;
mod effect;
mod enclosed;
mod filter_map;
mod item;
mod kind;
mod lexeme;
mod list;
mod map;
mod marker;
mod operators;
mod placeholder;
mod repeat;
mod rule;
mod sequence;
mod subject;
mod switch;
mod text;

pub(crate) use action::{Call, Constant, GroupRight, Present, PushOperand, Second, Start};
pub(crate) use choice::{Choice, Committed, Or};
pub(crate) use confined::Confined;
pub(crate) use counted::Counted;
pub(crate) use effect::{ConvertState, Effectful, Emit, MapState, WithUpdates};
pub(crate) use enclosed::{First, Labelled, Longest, NonEmpty, Not, Peek};
pub(crate) use filter_map::{FilterMap, Unwrapped};
pub(crate) use item::{EndOfInput, Fail, Just, Nothing, Select, Take, nothing};
pub use kind::KindOf;
pub(crate) use kind::{Itself, OfKind};
pub(crate) use lexeme::{Called, Fault, Lexeme};
pub(crate) use list::{List, list};
pub(crate) use map::{Checked, Convert, Map, MapSlice, Slice, Spanned};
pub(crate) use marker::Marker;
pub(crate) use operators::{Applied, Fixity, Table};
pub(crate) use placeholder::Placeholder;
pub(crate) use repeat::{AtLeast, Chain, ChainRight, Fold, FoldLeft, Rounds};
pub use rule::{Boxed, Rule};
pub(crate) use rule::{Group, Shared};
pub(crate) use sequence::{Around, Ignored};
pub(crate) use subject::{Bind, Filter};
pub(crate) use switch::{Closed, Switch};
pub(crate) use text::{Fixed, Space, Token, compile, hidden_space};
