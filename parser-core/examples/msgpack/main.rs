//! Parses one MessagePack value to a borrowed tree, and counts what is in it:
//! `cargo run --release --example msgpack -- FILE`.

mod grammar;
#[cfg(test)]
mod tests;

use std::io::{self, Write};
use std::process::ExitCode;

use parser_core::prelude::*;
use parser_core::{Error, Limits, ParserCache};

use grammar::Value;

/// The tree is counted and dropped by recursion, so it gets a stack that holds this depth.
const DEPTH: usize = 1_000_000;
const FRAME: usize = if cfg!(debug_assertions) { 1024 } else { 256 };

fn parse(bytes: &[u8]) -> Result<Value<'_>, Error> {
    static CACHE: ParserCache = ParserCache::new();
    let limits = Limits::default().nesting(DEPTH).memory(256 << 20);
    CACHE.parser(grammar::value())?.with_limits(limits).parse(bytes)
}

fn count(bytes: &[u8]) -> Result<usize, Error> {
    // A value is no deeper than its input is long.
    let stack = FRAME * bytes.len().min(DEPTH) + (1 << 20);
    stacker::grow(stack, || parse(bytes).map(|value| value.count()))
}

fn main() -> ExitCode {
    let arguments: Vec<_> = std::env::args_os().skip(1).collect();
    let [path] = &arguments[..] else {
        eprintln!("usage: msgpack FILE");
        return ExitCode::from(2);
    };
    match std::fs::read(path).map(|bytes| count(&bytes)) {
        Ok(Ok(count)) => match writeln!(io::stdout(), "{count} values") {
            Err(error) if error.kind() != io::ErrorKind::BrokenPipe => {
                eprintln!("cannot write the count: {error}");
                ExitCode::from(2)
            }
            _ => ExitCode::SUCCESS,
        },
        Ok(Err(error)) => {
            eprintln!("{error}");
            ExitCode::FAILURE
        }
        Err(error) => {
            eprintln!("{}: {error}", path.display());
            ExitCode::from(2)
        }
    }
}
