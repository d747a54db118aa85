//! What parsers read: text, bytes and tokens, borrowed or not.

mod buffer;
mod content;
mod kinds;
mod patch;
mod stateful;
mod view;

pub(crate) use buffer::Buffer;
pub use buffer::StreamInput;
pub(crate) use content::{Content, Unit};
pub use kinds::{Input, TextInput};
pub(crate) use patch::{Patch, Phantom, Splice};
pub use stateful::{Emitting, Stateful};
pub(crate) use stateful::{HasState, HasUpdates};
pub(crate) use view::{Held, View};
