//! Grammars for bytes.

use super::items::take_some;
use super::methods::Grammar;
use crate::combinator::{Fixed, Marker};
use crate::graph::Literal;
use crate::input::Input;

/// These bytes, which must not be empty.
pub fn byte_literal<I: Input<Content = [u8]> + ?Sized>(
    bytes: &[u8],
) -> impl Grammar<I, I::Slice> + use<I> {
    Fixed(Marker::NEW, Literal::new(bytes, false))
}

/// A number of fixed width, most significant byte first.
///
/// ```
/// # use parser_core::prelude::*;
/// let record = big_endian::<&[u8], u16>().bind(|length| take(length.into()));
/// assert_eq!(HeapParser::new(record)?.parse(b"\0\x02hi"), Ok(&b"hi"[..]));
/// # Ok::<(), parser_core::GrammarError>(())
/// ```
pub fn big_endian<I: Input<Content = [u8]> + ?Sized, N: Number>() -> impl Grammar<I, N> {
    take_some::<I>(size_of::<N>()).map_slice(|bytes| N::from_bytes(bytes, true))
}

/// A number of fixed width, least significant byte first.
pub fn little_endian<I: Input<Content = [u8]> + ?Sized, N: Number>() -> impl Grammar<I, N> {
    take_some::<I>(size_of::<N>()).map_slice(|bytes| N::from_bytes(bytes, false))
}

/// The integers from 8 to 128 bits, `f32` and `f64`. The trait is sealed.
pub trait Number: FromBytes {}

pub trait FromBytes: Sized {
    fn from_bytes(bytes: &[u8], big_endian: bool) -> Self;
}

macro_rules! numbers {
    ($($number:ty)*) => {$(
        impl Number for $number {}

        impl FromBytes for $number {
            #[inline]
            fn from_bytes(bytes: &[u8], big_endian: bool) -> Self {
                // After a repair, the slice lacks what was inserted.
                let bytes = bytes.first_chunk().copied().unwrap_or_default();
                if big_endian { Self::from_be_bytes(bytes) } else { Self::from_le_bytes(bytes) }
            }
        }
    )*};
}

numbers!(u8 u16 u32 u64 u128 i8 i16 i32 i64 i128 f32 f64);
