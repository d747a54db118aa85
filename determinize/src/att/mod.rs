//! The AT&T text format for acceptors, as OpenFst reads and writes it.

mod decode;
mod label;
mod read;
mod write;

pub use read::read_att;
pub use write::write_att;
