//! The subset construction, eager and lazy.

mod bits;
mod cache;
mod closure;
mod cycles;
mod eager;
mod flat;
mod large;
mod lazy;
mod list;
mod small;
mod sweep;
mod table;

pub(crate) use closure::{Closure, accepts};
pub use eager::{determinize, determinize_labelled};
pub(crate) use flat::FlatNfa;
pub use lazy::LazyDfa;
pub(crate) use list::{SubsetId, Subsets};
pub(crate) use sweep::Sweep;
pub use table::{LazyState, LazyTable};
