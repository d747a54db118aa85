//! The subset construction, eager and lazy.

mod eager;
mod flat;
mod lazy;
mod table;

pub use eager::{determinize, determinize_labelled};
pub(crate) use flat::accepts;
pub use lazy::LazyDfa;
pub use table::{LazyState, LazyTable};
