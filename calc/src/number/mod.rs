//! Exact numbers of bounded size.

mod arithmetic;
mod literal;
mod print;
mod value;

pub use value::Number;
