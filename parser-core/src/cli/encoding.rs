//! Text from the bytes of a file, or the reason why there is none.

use std::ops::Range;

use parser_core::{Error, ErrorKind};

use super::outcome::Status;

/// What is wrong with some bytes of a text.
pub(super) struct BadBytes {
    pub(super) span: Range<usize>,
    pub(super) message: String,
    pub(super) status: Status,
    /// The parser's, if the text got that far.
    pub(super) error: Option<Error>,
}

impl BadBytes {
    fn of_encoding(span: Range<usize>, message: String) -> Self {
        BadBytes { span, message, status: Status::Refused, error: None }
    }
}

impl From<Error> for BadBytes {
    fn from(error: Error) -> Self {
        use ErrorKind::{ItemSizeLimit, MemoryLimit, NestingLimit, WorkLimit};
        let status = match error.kind() {
            NestingLimit | MemoryLimit | WorkLimit | ItemSizeLimit => Status::Limit,
            _ => Status::Refused,
        };
        BadBytes { span: error.span(), message: error.message(), status, error: Some(error) }
    }
}

pub(super) fn decode(bytes: &[u8]) -> Result<&str, BadBytes> {
    refuse_wide(bytes)?;
    str::from_utf8(bytes).map_err(|error| {
        let start = error.valid_up_to();
        BadBytes::of_encoding(start..start + 1, "the text is not UTF-8".to_owned())
    })
}

/// UTF-16 and UTF-32 are known by their byte-order marks, which UTF-8 cannot start with.
pub(super) fn refuse_wide(bytes: &[u8]) -> Result<(), BadBytes> {
    let encoding = match bytes {
        [0xFF, 0xFE, 0, 0, ..] | [0, 0, 0xFE, 0xFF, ..] => "UTF-32",
        [0xFF, 0xFE, ..] | [0xFE, 0xFF, ..] => "UTF-16",
        _ => return Ok(()),
    };
    Err(BadBytes::of_encoding(0..2, format!("the text is {encoding}; save it as UTF-8")))
}

/// A grammar's text, if it is UTF-16. Without a mark, a zero byte in its first character tells.
pub(super) fn from_utf16(bytes: &[u8]) -> Option<Result<String, &'static str>> {
    let unit = match bytes {
        [_, _, 0, 0, ..] => return None,
        [0xFF, 0xFE, ..] | [1..=255, 0, ..] => u16::from_le_bytes,
        [0xFE, 0xFF, ..] | [0, 1..=255, ..] => u16::from_be_bytes,
        _ => return None,
    };
    let (pairs, rest) = bytes.as_chunks();
    let text = char::decode_utf16(pairs.iter().map(|&pair| unit(pair))).collect::<Result<_, _>>();
    Some(text.ok().filter(|_| rest.is_empty()).ok_or("the text starts as UTF-16, but is not"))
}

pub(super) fn has_mark(bytes: &[u8]) -> bool {
    refuse_wide(bytes).is_err() || without_mark(bytes).len() < bytes.len()
}

pub(super) fn without_mark(bytes: &[u8]) -> &[u8] {
    bytes.strip_prefix("\u{FEFF}".as_bytes()).unwrap_or(bytes)
}
