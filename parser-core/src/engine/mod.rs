//! The recognisers. They see only the graph, and find *scripts*: the decisions of a parse, from
//! which the typed grammar builds its value.

mod forest;
mod heap;
mod host;
mod layers;
mod list;

pub(crate) use forest::{EndId, Walker};
pub(crate) use heap::{Heap, Purpose};
pub(crate) use host::{Host, Verdict};
pub(crate) use list::{Found, List};
