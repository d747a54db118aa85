//! Text for the peers that read bytes.

/// The text of `bytes`, a part of `source`. It saves a peer from checking UTF-8 a second time.
#[inline]
pub(super) fn text_of<'i>(source: &'i str, bytes: &[u8]) -> &'i str {
    let start = bytes.as_ptr().addr() - source.as_ptr().addr();
    &source[start..start + bytes.len()]
}
