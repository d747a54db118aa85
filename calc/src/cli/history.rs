//! The file of earlier lines, in rustyline's format. Its own code for that needs Rust 1.89.

use std::fs::{self, OpenOptions};
use std::io::{self, Write};
use std::path::Path;

pub(crate) const MAX_ENTRIES: usize = 1000;

/// The first line of a file whose entries are escaped. Without it, each line is as it was typed.
const HEADER: &str = "#V2\n";

/// The entries, oldest first. It leaves the file fit to [`append`] to.
pub(crate) fn load(path: &Path) -> io::Result<Vec<String>> {
    let bytes = fs::read(path)?;
    let text = String::from_utf8_lossy(&bytes);
    let lines = text.trim_start_matches('\u{FEFF}').lines();
    let mut lines = lines.filter(|line| !line.is_empty()).peekable();
    let is_escaped = lines.next_if_eq(&HEADER.trim_end()).is_some();
    let mut entries: Vec<_> =
        lines.map(if is_escaped { unescape } else { str::to_owned }).collect();
    let dropped = entries.drain(..entries.len().saturating_sub(MAX_ENTRIES)).count();
    if dropped > 0 || !is_escaped || !text.ends_with('\n') {
        // A file that cannot be written still has its entries.
        let _ = fs::write(path, entries.iter().fold(HEADER.to_owned(), |all, e| all + &escape(e)));
    }
    Ok(entries)
}

/// Adds an entry in one write, so that those of two prompts do not mix.
pub(crate) fn append(path: &Path, entry: &str) -> io::Result<()> {
    let mut options = OpenOptions::new();
    #[cfg(unix)]
    std::os::unix::fs::OpenOptionsExt::mode(&mut options, 0o600);
    let mut file = options.append(true).create(true).open(path)?;
    let header = if file.metadata()?.len() == 0 { HEADER } else { "" };
    file.write_all((header.to_owned() + &escape(entry)).as_bytes())
}

fn escape(entry: &str) -> String {
    entry.replace('\\', r"\\").replace('\n', r"\n") + "\n"
}

fn unescape(line: &str) -> String {
    line.split(r"\\").map(|part| part.replace(r"\n", "\n")).collect::<Vec<_>>().join("\\")
}
