//! The input types that can come in chunks, and where their chunks collect.

use std::fmt::Debug;

use super::kinds::Input;

/// An [`Input`] that a [`Stream`](crate::Stream) can collect: `str` or `[T]`.
#[diagnostic::on_unimplemented(
    message = "a grammar that reads `{Self}` borrows from its input, which a stream does not keep",
    note = "write the grammar for `str` or `[T]`, without the `&`"
)]
pub trait StreamInput: Input {
    /// What chunks are made of: `u8` for text, `T` for `[T]`.
    type Unit;

    #[doc(hidden)]
    type Buffer: Buffer<Self::Unit, Self::Content>;

    #[doc(hidden)]
    const KEEPER: Self::Keeper;
}

impl StreamInput for str {
    type Unit = u8;
    type Buffer = Utf8;
    const KEEPER: () = ();
}

impl<T: Clone + Debug> StreamInput for [T] {
    type Unit = T;
    type Buffer = Vec<T>;
    const KEEPER: () = ();
}

#[allow(unreachable_pub, reason = "`StreamInput` names it in a bound, which Rust 1.88 overlooks")]
pub trait Buffer<U, C: ?Sized>: Default {
    fn content(&self) -> &C;

    fn append(&mut self, chunk: &[U]);

    fn drop_front(&mut self, count: usize);

    /// All that was appended and lies after the offset `start`.
    fn into_rest(self, start: usize) -> Vec<U>;

    /// The bytes after the content, if they can never become part of it.
    fn fault(&self, _closed: bool) -> Option<&[u8]> {
        None
    }
}

impl<T: Clone> Buffer<T, [T]> for Vec<T> {
    fn content(&self) -> &[T] {
        self
    }

    fn append(&mut self, chunk: &[T]) {
        self.extend_from_slice(chunk);
    }

    fn drop_front(&mut self, count: usize) {
        self.drain(..count);
    }

    fn into_rest(mut self, start: usize) -> Vec<T> {
        self.drop_front(start);
        self
    }
}

#[derive(Debug, Default)]
pub struct Utf8 {
    text: String,
    /// The start of a character, or all from the first bytes that are not UTF-8.
    rest: Vec<u8>,
    broken: bool,
}

impl Buffer<u8, str> for Utf8 {
    fn content(&self) -> &str {
        &self.text
    }

    fn append(&mut self, mut chunk: &[u8]) {
        // Finish a character that the last chunk cut.
        while let (false, false, [byte, after @ ..]) = (self.rest.is_empty(), self.broken, chunk) {
            let mut character = std::mem::take(&mut self.rest);
            character.push(*byte);
            self.decode(&character);
            chunk = after;
        }
        if self.rest.is_empty() {
            self.decode(chunk);
        } else {
            self.rest.extend_from_slice(chunk);
        }
    }

    fn drop_front(&mut self, count: usize) {
        self.text.drain(..count);
    }

    fn into_rest(self, start: usize) -> Vec<u8> {
        let mut bytes = self.text.into_bytes().into_rest(start);
        bytes.extend(self.rest);
        bytes
    }

    fn fault(&self, closed: bool) -> Option<&[u8]> {
        (self.broken || closed && !self.rest.is_empty()).then_some(&self.rest)
    }
}

impl Utf8 {
    fn decode(&mut self, bytes: &[u8]) {
        match std::str::from_utf8(bytes) {
            Ok(text) => self.text.push_str(text),
            Err(error) => {
                let (valid, rest) = bytes.split_at(error.valid_up_to());
                self.decode(valid);
                self.rest.extend_from_slice(rest);
                self.broken = error.error_len().is_some();
            }
        }
    }
}
