//! The AT&T text format for acceptors, as OpenFst, foma and HFST read and write it.

mod columns;
mod decode;
mod fields;
mod format;
mod label;
mod read;
mod write;

pub use format::AttFormat;
pub use read::read_att;
pub use write::write_att;
