//! Copies standard input to standard output, a byte at a time, in constant memory and stack.

use std::io::{self, Write};
use std::process::ExitCode;

use update_monad::indexed::{Io, getc, putc};

fn main() -> ExitCode {
    // `copy` comes after `getc`, which is progress. After `putc` alone it would not compile.
    let copy = Io::recursive(|copy| getc().bind(putc).then(copy).eof(Io::pure(())));

    match copy.run(io::stdin().lock(), io::stdout().lock()) {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            // A reader that has seen enough, such as `head`, needs no message.
            if error.kind() != io::ErrorKind::BrokenPipe {
                let _ = writeln!(io::stderr(), "copy: {error}");
            }
            ExitCode::FAILURE
        }
    }
}
