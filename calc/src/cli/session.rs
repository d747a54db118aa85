//! Runs lines, and prints their results and errors.

use std::borrow::Cow;
use std::io::{self, BufWriter, Read, StdoutLock, Write};
use std::ops::Range;
use std::process::ExitCode;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use calc::{Calculator, ErrorKind, Number, Readings};
use parser_core::Report;

use crate::lines::{Line, Lines, MAX_LENGTH};
use crate::options::Options;
use crate::percent;
use crate::utf16::as_utf8;

const READINGS_SHOWN: usize = 20;

/// Why a session ends before its input does.
pub(crate) enum Stop {
    Read(io::Error),
    Write(io::Error),
}

pub(crate) struct Session<'o> {
    calculator: Calculator,
    /// While it is set, the calculation under way stops and no line runs.
    pub(crate) interrupt: Arc<AtomicBool>,
    pub(crate) printer: Printer<'o>,
}

pub(crate) struct Printer<'o> {
    options: &'o Options,
    out: BufWriter<StdoutLock<'static>>,
    /// Whether a fraction also shows its approximate value.
    pub(crate) approximates: bool,
    line_number: usize,
    pub(crate) failed: bool,
}

impl<'o> Session<'o> {
    pub(crate) fn new(options: &'o Options) -> Self {
        let out = BufWriter::with_capacity(64 << 10, io::stdout().lock());
        let interrupt = Arc::default();
        let mut calculator =
            Calculator::new().with_engine(options.parser).with_interrupt(Arc::clone(&interrupt));
        if let Some(places) = options.digits {
            calculator = calculator.with_rounded_roots(places as usize);
        }
        Session {
            calculator,
            interrupt,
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
        if self.interrupt.load(Ordering::Relaxed) {
            return Ok(());
        }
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
                Ok(Some(readings)) => {
                    return printer.warn(line).and_then(|()| printer.readings(readings));
                }
                Ok(None) => {}
                Err(error) => return printer.error(line, error.span(), &error.to_string()),
            }
        }
        let outcome = self.calculator.evaluate(line);
        if !outcome.as_ref().is_err_and(|error| error.kind() == ErrorKind::Syntax) {
            printer.warn(line)?;
        }
        match outcome {
            Ok(Some(value)) => printer.value(&value),
            Ok(None) => Ok(()),
            Err(error) if error.kind() == ErrorKind::Interrupted => Ok(()),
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
        tell(&format!("error: {message}"));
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
                Err(error) if error.kind() == ErrorKind::Interrupted => break,
                Err(error) => writeln!(self.out, "{}: {error}", reading.text),
            }?;
        }
        Ok(())
    }

    /// Warns of what may not mean what it seems to, in a line that was parsed.
    fn warn(&mut self, line: &str) -> io::Result<()> {
        if let Some(span) = percent::doubtful(line) {
            self.report(line, span, percent::WARNING)?.warning().eprint();
        }
        Ok(())
    }

    fn error(&mut self, line: &str, span: Range<usize>, message: &str) -> io::Result<()> {
        self.report(line, span, message)?.eprint();
        self.failed = true;
        Ok(())
    }

    fn report(&mut self, line: &str, span: Range<usize>, message: &str) -> io::Result<Report> {
        // The results before it come first, also where both streams go to one place.
        self.out.flush()?;
        let report = Report::new(line, span, message).first_line(self.line_number);
        Ok(match self.options.file() {
            Some(path) => report.file(path.display()),
            None => report,
        })
    }
}

/// Writes a line to standard error. If that is closed, there is nowhere left to say so.
pub(crate) fn tell(message: &str) {
    let _ = writeln!(io::stderr(), "{message}");
}
