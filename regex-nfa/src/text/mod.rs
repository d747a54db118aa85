//! Text patterns as automata for `determinize`, with their assertions compiled away.

mod alphabet;
mod program;
mod side;

pub(crate) use alphabet::{Alphabet, Letter};
pub(crate) use program::{Goal, Program, Reading};
pub(crate) use side::Side;
