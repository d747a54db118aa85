//! What a combinator is: a typed value that describes itself as states, and builds its output from
//! the input and an oracle's decisions. None of it can be named outside the crate.

mod combinator;
mod comparison;
mod cursor;
mod description;
mod effects;
mod hooks;
mod host;
mod lengths;
mod mending;
mod mode;
mod names;
mod patched;
mod sequels;
mod sorter;
mod stack;
#[allow(unsafe_code)]
mod unchecked;

pub(crate) use combinator::{Combinator, Definition, Erased, Judgement, Subject};
pub(crate) use cursor::{Cursor, unhoisted};
pub(crate) use description::Description;
pub(crate) use effects::Effects;
pub(crate) use hooks::Hooks;
pub(crate) use host::{Grown, TypedHost};
pub(crate) use mending::{Mending, Phase};
pub(crate) use mode::{Keep, Mode, Out, Skip, put};
pub(crate) use unchecked::{Key, borrow_held};
