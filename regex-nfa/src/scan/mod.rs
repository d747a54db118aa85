//! Longest match on a minimal DFA over bytes: the engine of [`Scanner`] and of the lexer.

mod build;
mod machine;
mod rows;
mod scanner;
mod shift;
mod simd;
mod table;
mod utf8;

pub use scanner::{Scan, ScanState, Scanner};

pub(crate) use build::Rules;
pub(crate) use machine::Machine;
pub(crate) use rows::Dash;
pub(crate) use simd::WideSet;
pub(crate) use table::{DEAD, Progress, REJECT};
