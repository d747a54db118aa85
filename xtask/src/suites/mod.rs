//! The public test suites. [`xtask::conformance`] says how to add one.

mod nfa;
mod regex;

use xtask::conformance::Suite;

pub(crate) const ALL: &[Suite] = &[nfa::SIZES, regex::MATCHES];

/// Folders that need no suite, because they hold inputs for benchmarks and no expected answers.
pub(crate) const NO_CASES: &[&str] = &["json-bench", "text"];
