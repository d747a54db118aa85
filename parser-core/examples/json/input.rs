//! What is done to the bytes before a parser sees them.

use std::io::{self, Cursor, Read};

use parser_core::{Error, Report};

/// `source` without a byte-order mark, or a [`Report`] if it is UTF-16.
pub(crate) fn without_mark(mut source: impl Read) -> Result<impl Read, Box<dyn std::error::Error>> {
    let mut start = Vec::new();
    source.by_ref().take(3).read_to_end(&mut start)?;
    match start[..] {
        [0xEF, 0xBB, 0xBF] => start.clear(),
        // JSON starts with ASCII, so UTF-16 without a mark shows by a zero byte.
        [0xFF, 0xFE, ..] | [0xFE, 0xFF, ..] | [1..0x80, 0, ..] | [0, 1..0x80, ..] => {
            return Err(Report::new(&start, 0..2, "the input is UTF-16, not UTF-8").into());
        }
        _ => {}
    }
    Ok(Cursor::new(start).chain(source))
}

/// A reader that keeps the last bytes it gave, since a stream does not keep the line of an error.
pub(crate) struct Recent<R> {
    source: R,
    kept: Vec<u8>,
    forgotten: usize,
}

impl<R> Recent<R> {
    const KEPT: usize = 64 << 10;

    pub(crate) fn new(source: R) -> Self {
        Recent { source, kept: Vec::new(), forgotten: 0 }
    }

    /// The error with its line, or without if the start of the line is forgotten.
    pub(crate) fn report(&self, error: &Error) -> Report {
        let snippet = || {
            let culprit = error.culprit();
            let at = culprit.span().start.checked_sub(self.forgotten)?;
            let newline = self.kept[..at].iter().rposition(|&byte| byte == b'\n');
            let start = newline.map(|at| at + 1).or((self.forgotten == 0).then_some(0))?;
            let span = at - start..at - start + culprit.span().len();
            Some(Report::new(&self.kept[start..], span, culprit.label()).first_line(culprit.line()))
        };
        snippet().unwrap_or_else(|| error.report(""))
    }
}

impl<R: Read> Read for Recent<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let count = self.source.read(buffer)?;
        if self.kept.len() > 8 * Self::KEPT {
            self.forgotten += self.kept.drain(..self.kept.len() - Self::KEPT).len();
        }
        self.kept.extend_from_slice(&buffer[..count]);
        Ok(count)
    }
}
