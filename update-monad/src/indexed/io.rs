//! Indexed input and output: reading is progress and writing is not.

use std::io::{self, BufRead, BufReader, BufWriter, Read, Write};

use super::computation::{Choice, Computation};
use super::form::{Form, Primitives};
use super::machine::{self, OnMachine, World};
use crate::progress::{No, Progress, Yes};
use crate::value::Value;

/// A computation that reads and writes bytes.
///
/// Its one way to fail is [`getc`] at the end of the input, which [`eof`](Self::eof) handles and
/// which ends a [`many`](Self::many). Nothing read or written is ever taken back.
///
/// ```
/// use update_monad::indexed::{Io, getc, putc};
///
/// let shout = Io::recursive(|shout| {
///     getc().bind(|byte| putc(byte.to_ascii_uppercase())).then(shout).eof(putc(b'!'))
/// });
/// let mut output = Vec::new();
/// shout.run(&b"hello"[..], &mut output)?;
/// assert_eq!(output, b"HELLO!");
/// # Ok::<(), std::io::Error>(())
/// ```
///
/// A loop like this one runs in constant memory: its recursion comes last, under at most one `eof`,
/// which is not built inside a `bind`. Other recursion takes heap in proportion to its depth.
pub type Io<A, P, G = Yes> = Computation<IoForm, A, P, G>;

/// The [`Form`] of [`Io`].
#[derive(Debug)]
pub struct IoForm(());

impl OnMachine for IoForm {}

impl Form for IoForm {}

/// Reads one byte, which is progress.
pub fn getc() -> Io<u8, Yes> {
    Io::from_code(machine::take())
}

/// Writes one byte, which is not progress.
pub fn putc(byte: u8) -> Io<(), No> {
    Io::from_code(machine::put(byte))
}

impl<A, P: Progress, G: Progress> Io<A, P, G> {
    /// Runs `self`, and goes on with `handler` if it meets the end of the input. It progresses only
    /// if both do. An error of the reader or the writer is not the end, and is not handled.
    pub fn eof<Q: Progress, H: Progress>(
        self,
        handler: Io<A, Q, H>,
    ) -> Choice<IoForm, A, P, G, Q, H> {
        Io::from_code(IoForm::or::<A>(self.code, handler.code))
    }
}

impl<A, P: Progress> Io<A, P> {
    /// Runs the computation, buffering both sides.
    ///
    /// Output is flushed before each wait for input, and at the end. Input is read ahead: to keep
    /// what the computation leaves, use [`run_buffered`](Self::run_buffered).
    ///
    /// # Errors
    ///
    /// The first error of `input` or `output`, except that interrupted calls are tried again; or
    /// [`UnexpectedEof`](io::ErrorKind::UnexpectedEof) if nothing handles the end of the input.
    pub fn run(&self, input: impl Read, output: impl Write) -> io::Result<A> {
        self.run_buffered(BufReader::new(input), output)
    }

    /// Like [`run`](Self::run), but it takes from `input` only the bytes that [`getc`] gives.
    ///
    /// # Errors
    ///
    /// Those of [`run`](Self::run).
    pub fn run_buffered(&self, input: impl BufRead, output: impl Write) -> io::Result<A> {
        let mut streams = Streams { input, output: BufWriter::new(output), ready: 0, ended: false };
        let result = machine::run(&self.code, &mut streams)?;
        retry(|| streams.output.flush())?;
        result.ok_or_else(|| {
            io::Error::new(io::ErrorKind::UnexpectedEof, "the input ended and no `eof` handled it")
        })
    }
}

struct Streams<R, W: Write> {
    input: R,
    output: BufWriter<W>,
    /// The bytes that `input` can give without waiting.
    ready: usize,
    /// A terminal gives more after an end of file, but the end of a shrinking state is final.
    ended: bool,
}

impl<R: BufRead, W: Write> World for Streams<R, W> {
    type Mark = ();
    type Error = io::Error;
    const REWINDS: bool = false;

    fn take(&mut self) -> io::Result<Option<Value>> {
        if self.ended {
            return Ok(None);
        }
        if self.ready == 0 {
            // Whoever writes the input may be waiting to see a prompt.
            retry(|| self.output.flush())?;
        }
        let first = retry(|| {
            let buffer = self.input.fill_buf()?;
            Ok(buffer.split_first().map(|(&byte, rest)| (byte, rest.len())))
        })?;
        let Some((byte, ready)) = first else {
            self.ended = true;
            return Ok(None);
        };
        self.input.consume(1);
        self.ready = ready;
        Ok(Some(Box::new(byte)))
    }

    fn put(&mut self, byte: u8) -> io::Result<()> {
        self.output.write_all(&[byte])
    }

    fn mark(&self) {}

    fn rewind(&mut self, (): ()) {}
}

fn retry<T>(mut call: impl FnMut() -> io::Result<T>) -> io::Result<T> {
    loop {
        match call() {
            Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
            settled => return settled,
        }
    }
}
