//! The `abnf` command. The example of that name is this code too.

mod answer;
mod encoding;
mod grammar;
mod matching;
mod outcome;
#[cfg(feature = "tools")]
mod tools;

use std::process::ExitCode;

use clap::Parser;

pub(crate) fn main() -> ExitCode {
    let mut status = outcome::Status::Fine;
    #[cfg(feature = "tools")]
    if tools::is_wanted() {
        let result = tools::run(&tools::Tool::parse(), &mut status);
        return outcome::finish(result, status);
    }
    let result = matching::run(&matching::Options::parse(), &mut status);
    outcome::finish(result, status)
}
