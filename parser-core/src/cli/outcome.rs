//! How the command ends, and what it says on the way.

use std::io::{self, Write};
use std::process::ExitCode;

use parser_core::Report;

/// The exit code. Of several, the highest counts.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Status {
    Fine = 0,
    /// A text does not match, or a grammar is ambiguous.
    Refused = 1,
    /// A bad grammar, file or usage.
    Trouble = 2,
    Limit = 3,
}

/// Why the command cannot go on.
pub(super) enum Complaint {
    Io(io::Error),
    Plain(String),
    /// With a line to follow it.
    Shown(Box<Report>, Option<&'static str>),
}

impl From<io::Error> for Complaint {
    fn from(error: io::Error) -> Self {
        Complaint::Io(error)
    }
}

pub(super) fn finish(result: Result<(), Complaint>, status: Status) -> ExitCode {
    match result {
        Ok(()) => return ExitCode::from(status as u8),
        Err(Complaint::Io(error)) if error.kind() == io::ErrorKind::BrokenPipe => {
            return ExitCode::from(status as u8);
        }
        Err(Complaint::Io(error)) => say(&format!("error: {error}")),
        Err(Complaint::Plain(message)) => say(&format!("error: {message}")),
        Err(Complaint::Shown(report, note)) => {
            report.eprint();
            note.into_iter().for_each(say);
        }
    }
    ExitCode::from(Status::Trouble as u8)
}

pub(super) fn say(message: &str) {
    // There is nowhere left to say that standard error is closed.
    let _ = writeln!(io::stderr(), "{message}");
}
