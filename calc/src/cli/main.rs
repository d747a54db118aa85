//! The `calc` command.

mod editor;
mod history;
mod lines;
mod options;
mod percent;
mod prompt;
mod session;
mod utf16;

use std::fs::File;
use std::io::{self, IsTerminal};
use std::process::ExitCode;

use options::Options;
use session::{Session, Stop};

fn main() -> ExitCode {
    let options = Options::from_arguments(std::env::args_os());
    let mut session = Session::new(&options);
    let outcome = run(&options, &mut session);
    session.finish(outcome)
}

fn run(options: &Options, session: &mut Session<'_>) -> Result<(), Stop> {
    if let Some(path) = options.file() {
        session.run(File::open(path).map_err(Stop::Read)?)
    } else if !options.expression.is_empty() {
        session.run(options.expression.join(" ").as_bytes())
    } else if io::stdin().is_terminal() {
        prompt::run(session)
    } else {
        session.run(io::stdin().lock())
    }
}
