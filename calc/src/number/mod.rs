//! Exact numbers of bounded size.

mod arithmetic;
mod literal;
mod print;
mod product;
mod value;

pub(crate) use product::Product;
pub use value::Number;
