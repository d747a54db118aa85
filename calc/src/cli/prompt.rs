//! The prompt on a terminal.

use std::env;
use std::fs::{File, OpenOptions};
use std::io::{self, BufRead, IsTerminal, Write};
use std::sync::Arc;
use std::sync::atomic::Ordering;

use rustyline::error::ReadlineError;

use crate::editor::Editor;
use crate::session::{Session, Stop, tell};

const PROMPT: &str = "> ";

/// On these, rustyline edits nothing, and writes its prompt among the results.
const PLAIN_TERMINALS: [&str; 3] = ["dumb", "cons25", "emacs"];

/// Runs lines until Ctrl-D.
pub(crate) fn run(session: &mut Session<'_>) -> Result<(), Stop> {
    signal_hook::flag::register(signal_hook::consts::SIGINT, Arc::clone(&session.interrupt))
        .map_err(Stop::Read)?;
    session.printer.approximates = true;
    let terminal = OpenOptions::new().write(true).open("/dev/tty").ok();
    let kind = env::var("TERM").unwrap_or_default().to_ascii_lowercase();
    let can_draw = !cfg!(unix) || terminal.is_some() || io::stdout().is_terminal();
    if can_draw && !PLAIN_TERMINALS.contains(&&*kind) {
        with_editor(session)
    } else {
        plain(session, terminal)
    }
}

fn with_editor(session: &mut Session<'_>) -> Result<(), Stop> {
    let unreadable = |error| Stop::Read(io::Error::other(error));
    let mut editor = Editor::new().map_err(unreadable)?;
    loop {
        match editor.read(PROMPT) {
            Ok(text) => {
                if !run_lines(session, (text + "\n").as_bytes())? {
                    // The terminal has dropped its share of what was typed ahead.
                    editor.reset().map_err(unreadable)?;
                }
            }
            Err(ReadlineError::Interrupted) => {}
            Err(ReadlineError::Eof) => return Ok(()),
            Err(ReadlineError::Io(error)) if error.kind() == io::ErrorKind::InvalidData => {
                // rustyline has dropped what it read ahead, so the rest may start within a line.
                #[cfg(unix)]
                let _ =
                    nix::sys::termios::tcflush(io::stdin(), nix::sys::termios::FlushArg::TCIFLUSH);
                session.printer.failed = true;
                tell(
                    "error: the input is not valid UTF-8; this line and any pasted after it were dropped",
                );
            }
            Err(error) => return Err(unreadable(error)),
        }
    }
}

fn plain(session: &mut Session<'_>, mut terminal: Option<File>) -> Result<(), Stop> {
    loop {
        // Lines can be read without a prompt.
        let _ = match &mut terminal {
            Some(terminal) => terminal.write_all(PROMPT.as_bytes()),
            None if io::stderr().is_terminal() => io::stderr().write_all(PROMPT.as_bytes()),
            None => Ok(()),
        };
        let mut line = Vec::new();
        if io::stdin().lock().read_until(b'\n', &mut line).map_err(Stop::Read)? == 0 {
            return Ok(());
        }
        // A Ctrl-C while the line was typed has cleared it, and that is all.
        session.interrupt.store(false, Ordering::Relaxed);
        run_lines(session, &line)?;
    }
}

/// Tells whether the lines ran to their end, without a Ctrl-C.
fn run_lines(session: &mut Session<'_>, lines: &[u8]) -> Result<bool, Stop> {
    session.run(lines)?;
    let interrupted = session.interrupt.swap(false, Ordering::Relaxed);
    if interrupted {
        tell("\ninterrupted");
    }
    Ok(!interrupted)
}
