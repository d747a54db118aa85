//! The machinery behind `cargo xtask`. What it runs is in the binary's `rows` and `suites`.
//!
//! | command | module |
//! |---|---|
//! | `cargo xtask bench [--peers] [--data DIR] [--lua DIR] [--once] [FILTER]` | [`mod@bench`] |
//! | `cargo xtask conformance --data DIR [FILTER]` | [`conformance`] |
//! | `cargo xtask ci` | [`ci`] |

pub mod bench;
pub mod cargo;
pub mod ci;
mod columns;
pub mod conformance;
#[cfg(doctest)]
mod manual;
