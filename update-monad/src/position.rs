//! Lines and columns, and the update that moves them over a piece of text.

use std::fmt;

use crate::monoid::{Action, Monoid};

/// A place in UTF-8 text, moved by an [`Advance`]. It displays as `line:column`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Position {
    offset: usize,
    line: usize,
    column: usize,
}

impl Position {
    /// Offset 0, line 1, column 1.
    pub const START: Self = Self { offset: 0, line: 1, column: 1 };

    /// The number of bytes before this place.
    pub const fn offset(&self) -> usize {
        self.offset
    }

    /// The line, from 1. Each `\n` ends a line, so CRLF counts once.
    pub const fn line(&self) -> usize {
        self.line
    }

    /// The column, from 1, in characters.
    pub const fn column(&self) -> usize {
        self.column
    }
}

impl Default for Position {
    fn default() -> Self {
        Self::START
    }
}

impl fmt::Display for Position {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}:{}", self.line, self.column)
    }
}

/// How far a piece of text moves a [`Position`].
///
/// The advances of the chunks of a text combine to the advance of the whole wherever it is cut,
/// even inside a character or between CR and LF. So a stream can forget what it has read.
///
/// ```
/// use update_monad::{Action, Advance, Monoid, Position};
///
/// let (front, back) = "one\r\nété".as_bytes().split_at(6);
/// let end = Advance::over(front).combine(Advance::over(back)).act(Position::START);
/// assert_eq!((end.line(), end.column(), end.offset()), (2, 4, 10));
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Advance {
    bytes: usize,
    newlines: usize,
    /// The characters that start after the last newline.
    characters: usize,
}

impl Advance {
    /// The advance over text, or over bytes of UTF-8.
    ///
    /// Any bytes are accepted: each one that is not a continuation byte counts as a character.
    pub fn over(text: impl AsRef<[u8]>) -> Self {
        Self::over_bytes(text.as_ref())
    }

    fn over_bytes(bytes: &[u8]) -> Self {
        // Walk back to the last newline. Only the bytes after it need their characters counted.
        let mut characters = 0;
        let mut unseen = bytes;
        for block in bytes.rchunks(BLOCK) {
            if count(block, is_newline) > 0 {
                let last_line = block.iter().rev().take_while(|&&byte| !is_newline(byte));
                characters += last_line.filter(|&&byte| starts_character(byte)).count();
                break;
            }
            characters += count(block, starts_character);
            unseen = &unseen[..unseen.len() - block.len()];
        }
        let newlines = unseen.chunks(BLOCK).map(|block| count(block, is_newline)).sum();
        Self { bytes: bytes.len(), newlines, characters }
    }
}

/// The largest multiple of 64 whose count fits in a byte.
const BLOCK: usize = 192;

/// Counts in a `u8`, which lets the compiler use one vector lane for each byte of the block.
#[inline]
fn count(block: &[u8], test: impl Fn(u8) -> bool) -> usize {
    block.iter().map(|&byte| u8::from(test(byte))).sum::<u8>().into()
}

fn is_newline(byte: u8) -> bool {
    byte == b'\n'
}

fn starts_character(byte: u8) -> bool {
    byte & 0xC0 != 0x80
}

impl Monoid for Advance {
    #[inline]
    fn empty() -> Self {
        Self::default()
    }

    #[inline]
    fn combine(self, next: Self) -> Self {
        let carried = if next.newlines == 0 { self.characters } else { 0 };
        Self {
            bytes: self.bytes.saturating_add(next.bytes),
            newlines: self.newlines.saturating_add(next.newlines),
            characters: carried.saturating_add(next.characters),
        }
    }
}

impl Action<Position> for Advance {
    #[inline]
    fn act(&self, position: Position) -> Position {
        let column = if self.newlines == 0 { position.column } else { 1 };
        Position {
            offset: position.offset.saturating_add(self.bytes),
            line: position.line.saturating_add(self.newlines),
            column: column.saturating_add(self.characters),
        }
    }
}
