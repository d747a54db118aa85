//! The public test suites. [`xtask::conformance`] says how to add one.

mod abnf;
mod json;
mod languages;
mod nfa;
mod regex;

use xtask::conformance::Suite;

pub(crate) const ALL: &[Suite] = &[
    abnf::GRAMMARS,
    abnf::URI,
    abnf::TOML,
    abnf::JSON,
    abnf::COMMANDTALK,
    json::VERDICTS,
    json::VALUES,
    languages::TREES,
    nfa::SIZES,
    regex::MATCHES,
];

/// Folders that need no suite, because they hold inputs for benchmarks and no expected answers.
pub(crate) const NO_CASES: &[&str] = &["text"];
