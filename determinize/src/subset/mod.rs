//! The subset construction, eager and lazy.

mod automaton;
mod eager;
mod flat;
mod lazy;
mod table;

pub use automaton::Automaton;
pub use eager::{determinize, determinize_labelled};
pub(crate) use flat::accepts;
pub use lazy::LazyDfa;
pub use table::{LazyState, LazyTable};
