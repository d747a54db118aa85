//! Indexed IO on real readers and writers.

use std::cell::RefCell;
use std::collections::VecDeque;
use std::io::{self, ErrorKind, Read, Write};

use update_monad::No;
use update_monad::indexed::{Io, getc, putc};

use crate::check;

fn copy() -> Io<(), No> {
    Io::recursive(|copy| getc().bind(move |byte| putc(byte).then(copy.clone())).eof(Io::pure(())))
}

fn output<A>(program: &Io<A, No>, input: impl Read) -> (Result<A, ErrorKind>, Vec<u8>) {
    let mut output = Vec::new();
    (program.run(input, &mut output).map_err(|error| error.kind()), output)
}

/// A reader that gives one scripted answer to each call.
struct Script(VecDeque<Result<&'static str, ErrorKind>>);

impl Read for Script {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.0.pop_front().expect("read past the script")?.as_bytes().read(buffer)
    }
}

#[test]
fn copy_is_exact() {
    check((|bytes| output(&copy(), &bytes[..]) == (Ok(()), bytes)) as fn(Vec<u8>) -> bool);
    let long: Vec<u8> = (0..=255).cycle().take(200_000).collect();
    assert_eq!(output(&copy(), &long[..]), (Ok(()), long));
}

#[test]
fn a_read_error_is_not_the_end_and_earlier_output_is_kept() {
    let script =
        || Script([Ok("a"), Err(ErrorKind::Interrupted), Ok("b"), Err(ErrorKind::TimedOut)].into());
    assert_eq!(output(&copy(), script()), (Err(ErrorKind::TimedOut), b"ab".into()));
    assert_eq!(output(&getc().many(), script()).0, Err(ErrorKind::TimedOut));
}

#[test]
fn a_write_error_is_reported_even_at_the_last_flush() {
    assert_eq!(putc(1).run(io::empty(), &mut [0; 0][..]).unwrap_err().kind(), ErrorKind::WriteZero);
    assert_eq!(
        copy().run(io::repeat(1), &mut [0; 9][..]).unwrap_err().kind(),
        ErrorKind::WriteZero
    );
}

#[test]
fn the_end_is_final_and_an_error_if_unhandled() {
    let program = copy().then(getc()).weaken();
    let script = Script([Ok("a"), Ok(""), Ok("late")].into());
    assert_eq!(output(&program, script), (Err(ErrorKind::UnexpectedEof), b"a".into()));
}

#[test]
fn a_handler_that_meets_the_end_passes_it_to_each_outer_round() {
    let program = Io::recursive(|again| getc().then(again).eof(putc(b'.').then(getc())));
    assert_eq!(output(&program.eof(Io::pure(0)), &b"abc"[..]), (Ok(0), b"....".into()));
}

#[test]
fn recursion_that_does_not_come_last_needs_no_stack() {
    let reverse = Io::recursive(|reverse| {
        getc().zip(reverse).bind(|(byte, ())| putc(byte)).eof(Io::pure(()))
    });
    let long: Vec<u8> = (0..=250).cycle().take(100_000).collect();
    assert_eq!(output(&reverse, &long[..]), (Ok(()), long.into_iter().rev().collect()));
}

#[test]
fn a_prompt_is_written_before_its_answer_is_awaited() {
    /// Reads back what has been written so far.
    struct Echo<'a>(&'a RefCell<VecDeque<u8>>);
    impl Read for Echo<'_> {
        fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
            self.0.borrow_mut().read(buffer)
        }
    }
    impl Write for Echo<'_> {
        fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
            self.0.borrow_mut().write(bytes)
        }

        fn flush(&mut self) -> io::Result<()> {
            Ok(())
        }
    }
    let line = RefCell::default();
    let ask = |prompt| putc(prompt).then(getc());
    assert_eq!(ask(1).zip(ask(2)).run(Echo(&line), Echo(&line)).unwrap(), (1, 2));
}

#[test]
fn a_buffered_reader_keeps_what_was_not_read() {
    let mut input = &b"abc"[..];
    assert_eq!(getc().run_buffered(&mut input, io::sink()).unwrap(), b'a');
    assert_eq!(input, b"bc");
}
