//! Railroad diagrams of a sketch, on one page of HTML.

mod diagram;
mod page;

pub(crate) use page::page;
