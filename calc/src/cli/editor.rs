//! Lines from a terminal that can edit them.

use std::env;
use std::path::PathBuf;

use rustyline::completion::Completer;
use rustyline::highlight::Highlighter;
use rustyline::hint::Hinter;
use rustyline::history::MemHistory;
use rustyline::validate::Validator;
use rustyline::{Behavior, CompletionType, Config, Context, Helper, Result};

use crate::history;

pub(crate) struct Editor {
    inner: rustyline::Editor<TabAsSpace, MemHistory>,
    /// A calculator works without its history, so a failure to load or save that is ignored.
    path: Option<PathBuf>,
}

impl Editor {
    pub(crate) fn new() -> Result<Self> {
        let mut inner = with_history(MemHistory::with_config(&config()?))?;
        let path = env::home_dir().map(|home| home.join(".calc_history"));
        for entry in path.iter().flat_map(|path| history::load(path).unwrap_or_default()) {
            inner.add_history_entry(entry)?;
        }
        Ok(Editor { inner, path })
    }

    /// One line, or all those of a paste.
    pub(crate) fn read(&mut self, prompt: &str) -> Result<String> {
        let text = self.inner.readline(prompt)?;
        if let (true, Some(path)) = (self.inner.add_history_entry(&text)?, &self.path) {
            let _ = history::append(path, &text);
        }
        Ok(text)
    }

    /// Forgets the input that has been read ahead.
    pub(crate) fn reset(&mut self) -> Result<()> {
        self.inner = with_history(std::mem::take(self.inner.history_mut()))?;
        Ok(())
    }
}

fn config() -> Result<Config> {
    // The prompt stays on the terminal when the results go to a file.
    let config = Config::builder().behavior(Behavior::PreferTerm);
    Ok(config.completion_type(CompletionType::List).max_history_size(history::MAX_ENTRIES)?.build())
}

fn with_history(history: MemHistory) -> Result<rustyline::Editor<TabAsSpace, MemHistory>> {
    let mut editor = rustyline::Editor::with_history(config()?, history)?;
    editor.set_helper(Some(TabAsSpace));
    Ok(editor)
}

/// Otherwise a tab is dropped, and the pasted columns `1` and `2` become `12`.
struct TabAsSpace;

impl Completer for TabAsSpace {
    type Candidate = &'static str;

    fn complete(&self, _: &str, at: usize, _: &Context<'_>) -> Result<(usize, Vec<&'static str>)> {
        Ok((at, vec![" "]))
    }
}

impl Hinter for TabAsSpace {
    type Hint = String;
}

impl Highlighter for TabAsSpace {}

impl Validator for TabAsSpace {}

impl Helper for TabAsSpace {}
