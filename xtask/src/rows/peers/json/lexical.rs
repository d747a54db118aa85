//! What the peers' JSON parsers have in common.

/// The example's limit.
pub(super) const NESTING: usize = 1024;

/// The bytes that may follow a backslash, but for `u`.
pub(super) const ESCAPES: [u8; 8] = *b"\"\\/bfnrt";

#[inline]
pub(super) fn is_blank(byte: u8) -> bool {
    matches!(byte, b' ' | b'\t' | b'\n' | b'\r')
}

/// Whether a byte stands for itself in a string.
#[inline]
pub(super) fn is_plain(byte: u8) -> bool {
    byte >= 0x20 && byte != b'"' && byte != b'\\'
}
