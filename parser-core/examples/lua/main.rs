//! Checks the syntax of Lua 5.4 files, by parsing each to a tree.
//!
//! `cargo run --release --example lua -- FILE...` prints `FILE: ok` or `FILE:LINE:COLUMN: message` for
//! each, and exits with 1 if any is bad. Its verdicts are those of `luac5.4 -p`, but for what that checks
//! beyond syntax: labels, `break`, `...`, attributes and its limits. With `--recover` it prints a line for
//! every error.

mod grammar;
#[cfg(test)]
mod tests;
mod tokens;
mod tree;

use std::error::Error;
use std::io::{self, BufWriter, Write};
use std::path::PathBuf;
use std::process::ExitCode;

use clap::Parser as _;
use parser_core::prelude::*;
use parser_core::{Recovered, Spot};
use update_monad::{Action, Advance, Position};

/// Checks the syntax of Lua 5.4 files.
#[derive(clap::Parser)]
#[command(name = "lua")]
struct Arguments {
    /// The files, which need not be UTF-8
    #[arg(required = true, value_name = "FILE")]
    files: Vec<PathBuf>,
    /// Go on after an error, and print a line for each, with the edit that mends it
    #[arg(long)]
    recover: bool,
}

fn main() -> Result<ExitCode, Box<dyn Error>> {
    let Arguments { files, recover } = Arguments::parse();
    let sources: Vec<_> = files.iter().map(std::fs::read).collect();
    let parser = HeapParser::new(grammar::chunk())?;
    let (mut out, mut status) = (BufWriter::new(io::stdout().lock()), ExitCode::SUCCESS);
    let mut written = Ok(());
    for (index, (file, source)) in files.iter().zip(&sources).enumerate() {
        // The end of the process frees the last tree at once.
        let discard = if index + 1 == files.len() { std::mem::forget } else { drop };
        let faults = match source {
            Ok(source) if recover && !is_utf16(source) => {
                complaints(source, parser.recover(source))
            }
            Ok(source) => {
                let error = parser.parse(source).map(discard).err();
                Vec::from_iter(error.map(|error| complaint(source, &error)))
            }
            Err(error) => vec![format!("1:1: cannot read the file: {error}")],
        };
        for fault in &faults {
            written = written.and_then(|()| writeln!(out, "{}:{fault}", file.display()));
            status = ExitCode::FAILURE;
        }
        if faults.is_empty() {
            written = written.and_then(|()| writeln!(out, "{}: ok", file.display()));
        }
    }
    match written.and_then(|()| out.flush()) {
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => Err(error.into()),
        _ => Ok(status),
    }
}

/// A line for each error. It ends with the repair, and says where if that is at an earlier token
/// or line.
fn complaints<O>(source: &[u8], recovered: Recovered<'_, O>) -> Vec<String> {
    let line = |error: &parser_core::Error| match error.repair() {
        Some(repair) => {
            let start = repair.edits().first().map_or(error.offset(), |edit| edit.span.start);
            let between = |end| source.get(start..end).unwrap_or_default().trim_ascii();
            let is_earlier = !between(error.offset()).is_empty()
                || between(error.culprit().span().start).contains(&b'\n');
            let at =
                if is_earlier { format!("at {}, ", place(source, start)) } else { String::new() };
            format!("{}; {at}{repair}", complaint(source, error))
        }
        None => complaint(source, error),
    };
    let mut lines = Vec::from_iter(recovered.errors.iter().map(line));
    if let Some(last) = lines.last_mut().filter(|_| !recovered.is_complete) {
        *last += " (stopped here; there may be more)";
    }
    lines
}

/// `LINE:COLUMN: message`
fn complaint(source: &[u8], error: &parser_core::Error) -> String {
    if is_utf16(source) {
        return "1:1: the file is UTF-16, which Lua does not read; save it as UTF-8".into();
    }
    let place = |spot: &Spot| place(source, spot.span().start);
    let note = match (error.token_start(), error.opener()) {
        (Some(start), _) => format!(" that starts at {}", place(&start)),
        (_, Some(opener)) => {
            let text = source[opener.span()].escape_ascii();
            format!("; the `{text}` at {} is still open", place(&opener))
        }
        _ => String::new(),
    };
    format!("{}: {}{note}", place(&error.culprit()), error.headline())
}

/// `LINE:COLUMN`, as an editor counts: a byte-order mark takes no column.
fn place(source: &[u8], offset: usize) -> String {
    let before = &source[..offset];
    let before = before.strip_prefix(b"\xEF\xBB\xBF").unwrap_or(before);
    Advance::over(before).act(Position::START).to_string()
}

fn is_utf16(source: &[u8]) -> bool {
    matches!(
        source,
        [0xFF, 0xFE, ..] | [0xFE, 0xFF, ..] | [0, 1..=0x7F, 0, ..] | [1..=0x7F, 0, _, 0, ..]
    )
}
