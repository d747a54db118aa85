//! The `abnf` command. The example of that name is this code too.

mod answer;
mod encoding;
mod grammar;
mod matching;
mod outcome;

use std::process::ExitCode;

use clap::Parser;

pub(crate) fn main() -> ExitCode {
    let mut status = outcome::Status::Fine;
    let result = matching::run(&matching::Options::parse(), &mut status);
    outcome::finish(result, status)
}
