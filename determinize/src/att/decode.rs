//! From a file's bytes to its text.

use std::borrow::Cow;

use crate::error::{Error, ErrorKind};

/// The text of a file in UTF-8, or in UTF-16 with a byte-order mark.
pub(super) fn decode(bytes: &[u8]) -> Result<Cow<'_, str>, Error> {
    match bytes {
        [0xFF, 0xFE, 0, 0, ..] | [0, 0, 0xFE, 0xFF, ..] => {
            Err(error_after("", "the text is UTF-32"))
        }
        [0xFF, 0xFE, rest @ ..] => utf16(rest, u16::from_le_bytes),
        [0xFE, 0xFF, rest @ ..] => utf16(rest, u16::from_be_bytes),
        [0, ..] | [_, 0, ..] => {
            Err(error_after("", "a NUL byte: this is binary, or UTF-16 without a byte-order mark"))
        }
        [0xEF, 0xBB, 0xBF, rest @ ..] | rest => str::from_utf8(rest).map(Cow::from).map_err(|_| {
            error_after(
                rest.utf8_chunks().next().map_or("", |chunk| chunk.valid()),
                "invalid UTF-8",
            )
        }),
    }
}

fn utf16(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> Result<Cow<'static, str>, Error> {
    let (pairs, odd_byte) = bytes.as_chunks();
    let mut text = String::with_capacity(pairs.len());
    for decoded in char::decode_utf16(pairs.iter().copied().map(unit)) {
        text.push(decoded.map_err(|_| error_after(&text, "invalid UTF-16"))?);
    }
    match odd_byte {
        [] => Ok(text.into()),
        _ => Err(error_after(&text, "the UTF-16 text is cut short")),
    }
}

fn error_after(valid: &str, cause: &str) -> Error {
    Error::new(ErrorKind::Encoding, format!("{cause}; save the file as UTF-8 text")).after(valid)
}
