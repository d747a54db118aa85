//! UTF-16 read as UTF-8, as it arrives.

use std::collections::VecDeque;
use std::io::{self, Read};

/// The bytes of `source` as UTF-8, whether they are that or UTF-16.
///
/// UTF-16 is known by its byte-order mark, or by a zero byte in its first character. No more than
/// that character is waited for.
pub(crate) fn as_utf8<'a>(mut source: impl Read + 'a) -> io::Result<Box<dyn Read + 'a>> {
    let mut start = Vec::new();
    source.by_ref().take(2).read_to_end(&mut start)?;
    let unit: Option<fn(_) -> _> = match start[..] {
        [0xFF, 0xFE] | [1..=255, 0] => Some(u16::from_le_bytes),
        [0xFE, 0xFF] | [0, 1..=255] => Some(u16::from_be_bytes),
        _ => None,
    };
    let source = io::Cursor::new(start).chain(source);
    Ok(match unit {
        Some(unit) => Box::new(Utf16 { source, unit, raw: Vec::new(), decoded: VecDeque::new() }),
        None => Box::new(source),
    })
}

struct Utf16<R> {
    source: R,
    unit: fn([u8; 2]) -> u16,
    /// The start of a character that the last read cut.
    raw: Vec<u8>,
    decoded: VecDeque<u8>,
}

impl<R: Read> Read for Utf16<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        while self.decoded.is_empty() {
            let count = self.source.read(buffer)?;
            if count == 0 {
                if !std::mem::take(&mut self.raw).is_empty() {
                    self.decoded.extend("\u{FFFD}".bytes());
                }
                break;
            }
            self.raw.extend(&buffer[..count]);
            let pairs = self.raw.as_chunks().0.iter();
            let mut units: Vec<u16> = pairs.map(|&pair| (self.unit)(pair)).collect();
            units.pop_if(|last| (0xD800..0xDC00).contains(last));
            self.decoded.extend(String::from_utf16_lossy(&units).bytes());
            self.raw.drain(..2 * units.len());
        }
        self.decoded.read(buffer)
    }
}
