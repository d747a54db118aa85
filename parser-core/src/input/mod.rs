//! What parsers read: text, bytes and tokens, borrowed or not.

mod buffer;
mod content;
mod kinds;
mod view;

pub(crate) use buffer::Buffer;
pub use buffer::StreamInput;
pub(crate) use content::{Content, Unit};
pub use kinds::{Input, TextInput};
pub(crate) use view::{Held, View};
