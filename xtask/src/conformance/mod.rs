//! Runs public test suites, each a folder of the data directory.
//!
//! # Adding a suite
//!
//! Write a function in a file under `src/suites`, and list it in `suites::ALL`:
//!
//! ```
//! use std::path::Path;
//! use xtask::conformance::{Suite, Tally, read_cases};
//!
//! fn verdicts(folder: &Path, tally: &mut Tally) -> anyhow::Result<()> {
//!     for case in read_cases(&folder.join("cases.jsonl"))? {
//!         tally.check(case.label(), || case.verdict(str::from_utf8(&case.input()?).is_ok()));
//!     }
//!     Ok(())
//! }
//!
//! const UTF8: Suite = Suite { name: "utf-8 verdicts", folder: "utf-8", run: verdicts };
//! ```

mod cases;
mod runner;
#[cfg(test)]
mod tests;

pub use cases::{Case, read_cases};
pub use runner::{Options, Suite, Tally, run};
