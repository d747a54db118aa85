//! The prompt on a terminal.

use std::{env, io};

use rustyline::error::ReadlineError;
use rustyline::{Behavior, Config, DefaultEditor};

use crate::session::{Session, Stop};

/// Runs lines until Ctrl-D.
pub(crate) fn run(session: &mut Session<'_>) -> Result<(), Stop> {
    let unreadable = |error| Stop::Read(io::Error::other(error));
    // The prompt stays on the terminal when the results go to a file.
    let config = Config::builder().behavior(Behavior::PreferTerm).auto_add_history(true);
    let config = config.max_history_size(1000).map_err(unreadable)?.build();
    let mut editor = DefaultEditor::with_config(config).map_err(unreadable)?;
    // A calculator works without its history, so a failure to load or save that is ignored.
    let history = env::home_dir().map(|home| home.join(".calc_history"));
    history.as_ref().map(|path| editor.load_history(path));
    session.printer.approximates = true;
    loop {
        match editor.readline("> ") {
            Ok(text) => {
                history.as_ref().map(|path| editor.append_history(path));
                // A paste can hold several lines.
                session.run((text + "\n").as_bytes())?;
            }
            Err(ReadlineError::Interrupted) => {}
            Err(ReadlineError::Eof) => return Ok(()),
            Err(error) => return Err(unreadable(error)),
        }
    }
}
