//! The subset construction, eager and lazy.

mod bits;
mod cache;
mod closure;
mod eager;
mod flat;
mod large;
mod lazy;
mod small;
mod sweep;
mod table;

pub(crate) use closure::accepts;
pub use eager::{determinize, determinize_labelled};
pub use lazy::LazyDfa;
pub use table::{LazyState, LazyTable};
