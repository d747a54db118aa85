//! The crate's tests, through its public API.

mod algebra;
mod article;
mod att;
mod compare;
mod dot;
mod graph;
mod model;
mod scale;
mod subsets;
