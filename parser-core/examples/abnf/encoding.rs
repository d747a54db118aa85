//! Text from the bytes of a file, or the reason why there is none.

use std::ops::Range;

/// What is wrong with some bytes of a text.
pub(crate) struct Failure {
    pub(crate) span: Range<usize>,
    pub(crate) message: String,
}

pub(crate) fn decode(bytes: &[u8]) -> Result<&str, Failure> {
    refuse_wide(bytes)?;
    str::from_utf8(bytes).map_err(|error| {
        let start = error.valid_up_to();
        Failure { span: start..start + 1, message: "the text is not UTF-8".to_owned() }
    })
}

/// UTF-16 and UTF-32 are known by their byte-order marks, which UTF-8 cannot start with.
pub(crate) fn refuse_wide(bytes: &[u8]) -> Result<(), Failure> {
    let encoding = match bytes {
        [0xFF, 0xFE, 0, 0, ..] | [0, 0, 0xFE, 0xFF, ..] => "UTF-32",
        [0xFF, 0xFE, ..] | [0xFE, 0xFF, ..] => "UTF-16",
        _ => return Ok(()),
    };
    Err(Failure { span: 0..2, message: format!("the text is {encoding}; save it as UTF-8") })
}

pub(crate) fn without_mark(bytes: &[u8]) -> &[u8] {
    bytes.strip_prefix("\u{FEFF}".as_bytes()).unwrap_or(bytes)
}
