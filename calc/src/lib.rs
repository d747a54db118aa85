#![doc = include_str!("../README.md")]

mod calculator;
mod diagnosis;
mod error;
mod evaluate;
mod function;
mod grammar;
mod number;
mod readings;
mod syntax;

pub use calculator::{Calculator, Engine};
pub use error::{Error, ErrorKind};
pub use number::Number;
pub use readings::{Reading, Readings};
