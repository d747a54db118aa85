//! Runs lines, and prints their results and errors.

use std::borrow::Cow;
use std::io::{self, BufWriter, Read, StdoutLock, Write};
use std::ops::Range;
use std::process::ExitCode;

use calc::{Calculator, Number, Readings};
use parser_core::Report;

use crate::lines::{Line, Lines, MAX_LENGTH};
use crate::options::Options;
use crate::utf16::as_utf8;

const READINGS_SHOWN: usize = 20;

/// Why a session ends before its input does.
pub(crate) enum Stop {
    Read(io::Error),
    Write(io::Error),
}

pub(crate) struct Session<'o> {
    calculator: Calculator,
    pub(crate) printer: Printer<'o>,
}

pub(crate) struct Printer<'o> {
    options: &'o Options,
    out: BufWriter<StdoutLock<'static>>,
    /// Whether a fraction also shows its approximate value.
    pub(crate) approximates: bool,
    line_number: usize,
    failed: bool,
}

impl<'o> Session<'o> {
    pub(crate) fn new(options: &'o Options) -> Self {
        let out = BufWriter::with_capacity(64 << 10, io::stdout().lock());
        Session {
            calculator: Calculator::new().with_engine(options.parser),
            printer: Printer { options, out, approximates: false, line_number: 0, failed: false },
        }
    }

    /// Runs every line of `source`. All results so far are out before it waits for more.
    pub(crate) fn run(&mut self, source: impl Read) -> Result<(), Stop> {
        let mut source = as_utf8(source).map_err(Stop::Read)?;
        let (mut lines, mut chunk) = (Lines::default(), vec![0; 64 << 10]);
        loop {
            let count = match source.read(&mut chunk) {
                Err(error) if error.kind() == io::ErrorKind::Interrupted => continue,
                count => count.map_err(Stop::Read)?,
            };
            lines.push(&chunk[..count], |line| self.run_line(line)).map_err(Stop::Write)?;
            self.printer.out.flush().map_err(Stop::Write)?;
            if count == 0 {
                return Ok(());
            }
        }
    }

    fn run_line(&mut self, line: Line<'_>) -> io::Result<()> {
        let printer = &mut self.printer;
        printer.line_number += 1;
        let Some(line) = line else {
            let message = format!("the line is longer than the limit of {MAX_LENGTH} bytes");
            return printer.error("", 0..0, &message);
        };
        // Bytes that are not UTF-8 do no harm in a comment, and are an error anywhere else.
        let line = str::from_utf8(line).map_or_else(|_| String::from_utf8_lossy(line), Cow::from);
        // Files that were joined have byte-order marks on later lines too.
        let line = line.trim_start_matches('\u{FEFF}');
        if printer.options.readings {
            match self.calculator.readings(line) {
                Ok(Some(readings)) => return printer.readings(readings),
                Ok(None) => {}
                Err(error) => return printer.error(line, error.span(), &error.to_string()),
            }
        }
        match self.calculator.evaluate(line) {
            Ok(Some(value)) => printer.value(&value),
            Ok(None) => Ok(()),
            Err(error) => printer.error(line, error.span(), &error.to_string()),
        }
    }

    /// Says why the session stopped, if that is news, and gives the exit status.
    pub(crate) fn finish(self, outcome: Result<(), Stop>) -> ExitCode {
        let (status, message) = match (outcome, self.printer.options.file()) {
            (Err(Stop::Read(error)), Some(path)) => (2, format!("cannot read {path:?}: {error}")),
            (Err(Stop::Read(error)), None) => (1, format!("cannot read the input: {error}")),
            (Err(Stop::Write(error)), _) if error.kind() != io::ErrorKind::BrokenPipe => {
                (1, format!("cannot write the results: {error}"))
            }
            _ => return u8::from(self.printer.failed).into(),
        };
        // If standard error is closed too, the status is all that is left.
        let _ = writeln!(io::stderr(), "error: {message}");
        status.into()
    }
}

impl Printer<'_> {
    fn value(&mut self, value: &Number) -> io::Result<()> {
        if let Some(places) = self.options.digits {
            writeln!(self.out, "{}", value.rounded(places as usize))
        } else if let Some(near) = self.approximates.then(|| value.approximation()).flatten() {
            writeln!(self.out, "{value} ≈ {near}")
        } else {
            writeln!(self.out, "{value}")
        }
    }

    fn readings(&mut self, readings: Readings<'_>) -> io::Result<()> {
        let total = readings.total().to_string();
        writeln!(self.out, "{total} reading{}", if total == "1" { "" } else { "s" })?;
        for reading in readings.take(READINGS_SHOWN) {
            match reading.value {
                Ok(value) => {
                    write!(self.out, "{} = ", reading.text).and_then(|()| self.value(&value))
                }
                Err(error) => writeln!(self.out, "{}: {error}", reading.text),
            }?;
        }
        Ok(())
    }

    fn error(&mut self, line: &str, span: Range<usize>, message: &str) -> io::Result<()> {
        // The results before it come first, also where both streams go to one place.
        self.out.flush()?;
        self.failed = true;
        let report = Report::new(line, span, message).first_line(self.line_number);
        match self.options.file() {
            Some(path) => report.file(path.display()).eprint(),
            None => report.eprint(),
        }
        Ok(())
    }
}
