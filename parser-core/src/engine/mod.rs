//! The recognisers. They see only the graph, and find *scripts*: the decisions of a parse, from
//! which the typed grammar builds its value.

mod automaton;
mod forest;
mod heap;
mod host;
mod layers;
mod list;
mod prepared;
mod search;

pub(crate) use heap::{Finish, Loan, Outcome, Prospect, Rigour, Snapshot};
pub(crate) use host::{Host, Verdict};
pub(crate) use list::Backtracker;
pub(crate) use prepared::{Prepared, Verdicts};
pub(crate) use search::{Explanation, Found, Job, Search, Spent};
