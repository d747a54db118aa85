//! Exact numbers of bounded size.

mod arithmetic;
mod gcd;
mod literal;
mod lowest_terms;
mod print;
mod product;
mod value;

pub(crate) use product::Product;
pub use value::Number;
