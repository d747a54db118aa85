#![doc = include_str!("../README.md")]

mod classic;
mod consumed;
mod coupdate;
mod endo;
mod flat_drop;
pub mod indexed;
mod instances;
pub mod laws;
mod lens;
mod monoid;
mod position;
mod progress;
mod update;
mod value;

pub use classic::{EndoState, Reader, State, Writer};
pub use consumed::{Consumed, Cursor};
pub use coupdate::CoUpdate;
pub use endo::Endo;
pub use instances::{Last, Log, Sum};
pub use lens::Lens;
pub use monoid::{Action, Monoid};
pub use position::{Advance, Position};
pub use progress::{Consumes, No, Progress, Yes};
pub use update::{Outcome, Update};
