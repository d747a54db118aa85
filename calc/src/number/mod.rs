//! Exact numbers of bounded size.

mod arithmetic;
mod functions;
mod gcd;
mod literal;
mod lowest_terms;
mod modular;
mod print;
mod product;
mod root;
mod value;

pub(crate) use product::Product;
pub use value::Number;
pub(crate) use value::{Fault, MAX_DIGITS};
