//! The combinators' types. Users meet them only as `impl Grammar`, apart from the two kinds of rule.

mod choice;
mod enclosed;
mod item;
mod map;
mod marker;
mod repeat;
mod rule;
mod sequence;
mod subject;
mod text;

pub(crate) use choice::{Choice, Committed, Or};
pub(crate) use enclosed::{First, Labelled, NonEmpty, Not, Peek};
pub(crate) use item::{End, Fail, Just, Make, Select, Take, nothing};
pub(crate) use map::{Convert, Map, MapSlice, Slice, Spanned};
pub(crate) use marker::Marker;
pub(crate) use repeat::{AtLeast, Chain, Fold, Rounds, chain_right, list};
pub use rule::{Boxed, Rule};
pub(crate) use rule::{Group, Shared};
pub(crate) use sequence::{Around, Ignored};
pub(crate) use subject::{Bind, Filter};
pub(crate) use text::{Fixed, Token};
