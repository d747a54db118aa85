//! Checks the syntax of Lua 5.4 files, by parsing each to a tree.
//!
//! `cargo run --release --example lua -- FILE...` prints `FILE: ok` or `FILE:LINE:COLUMN: message` for
//! each, and exits with 1 if any is bad. Its verdicts are those of `luac5.4 -p`, but for what that checks
//! beyond syntax: labels, `break`, `...`, attributes and its limits.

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
use parser_core::Spot;
use parser_core::prelude::*;

/// Checks the syntax of Lua 5.4 files.
#[derive(clap::Parser)]
#[command(name = "lua")]
struct Arguments {
    /// The files, which need not be UTF-8
    #[arg(required = true, value_name = "FILE")]
    files: Vec<PathBuf>,
}

fn main() -> Result<ExitCode, Box<dyn Error>> {
    let files = Arguments::parse().files;
    let sources: Vec<_> = files.iter().map(std::fs::read).collect();
    let parser = HeapParser::new(grammar::chunk())?;
    let (mut out, mut status) = (BufWriter::new(io::stdout().lock()), ExitCode::SUCCESS);
    let mut written = Ok(());
    for (index, (file, source)) in files.iter().zip(&sources).enumerate() {
        // The end of the process frees the last tree at once.
        let discard = if index + 1 == files.len() { std::mem::forget } else { drop };
        let fault = match source {
            Ok(source) => {
                parser.parse(source).map(discard).err().map(|error| complaint(source, &error))
            }
            Err(error) => Some(format!("1:1: cannot read the file: {error}")),
        };
        written = written.and_then(|()| match &fault {
            Some(fault) => writeln!(out, "{}:{fault}", file.display()),
            None => writeln!(out, "{}: ok", file.display()),
        });
        status = fault.map_or(status, |_| ExitCode::FAILURE);
    }
    match written.and_then(|()| out.flush()) {
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => Err(error.into()),
        _ => Ok(status),
    }
}

/// `LINE:COLUMN: message`
fn complaint(source: &[u8], error: &parser_core::Error) -> String {
    match source {
        [0xFF, 0xFE, ..] | [0xFE, 0xFF, ..] | [0, 1..=0x7F, 0, ..] | [1..=0x7F, 0, _, 0, ..] => {
            "1:1: the file is UTF-16, which Lua does not read; save it as UTF-8".into()
        }
        _ => {
            let place = |spot: &Spot| format!("{}:{}", spot.line(), spot.column());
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
    }
}
