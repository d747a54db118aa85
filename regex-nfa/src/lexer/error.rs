//! Input that a lexer cannot cut into tokens.

use std::fmt;

/// The input has a place at which no rule matches.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct LexError {
    offset: usize,
    /// The character there, or else the byte.
    found: Result<char, u8>,
}

impl LexError {
    #[cold]
    pub(super) fn new(input: &[u8], offset: usize) -> Self {
        let bytes = &input[offset..input.len().min(offset + 4)];
        let c = bytes.utf8_chunks().next().and_then(|chunk| chunk.valid().chars().next());
        LexError { offset, found: c.ok_or(bytes[0]) }
    }

    /// The first byte that is in no token.
    pub fn offset(&self) -> usize {
        self.offset
    }
}

impl fmt::Display for LexError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "no rule matches at offset {}, where the input has ", self.offset)?;
        match self.found {
            Ok('\u{FEFF}') => f.write_str("a byte-order mark"),
            Ok(c) => write!(f, "{c:?}"),
            Err(byte) => write!(f, "the byte {byte:#04X}, which is not UTF-8"),
        }
    }
}

impl std::error::Error for LexError {}
