//! Makes inputs from a sketch, and looks among them for an ambiguous one.

mod aims;
mod alphabet;
mod ambiguity;
mod derive;
mod enumerate;
mod survey;

pub(super) use aims::Aim;
pub(super) use ambiguity::{AmbiguitySearch, Coverage};
pub(super) use derive::{Deriver, Manner};
pub(super) use survey::{Dice, LONGEST, Survey};
