//! Monoid actions, update monads and a type-level progress index.

mod consumed;
mod monoid;
mod position;
mod progress;

pub use consumed::{Consumed, Cursor};
pub use monoid::{Action, Monoid};
pub use position::{Advance, Position};
pub use progress::{Consumes, No, Progress, Yes};
