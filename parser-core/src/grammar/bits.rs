//! Numbers that are not a fixed number of whole bytes: LEB128 and bit fields.

use update_monad::Yes;

use super::items::take_some;
use super::methods::Grammar;
use crate::combinator::{Checked, Marker, Token};
use crate::error::{GrammarError, GrammarErrorKind};
use crate::input::Input;

/// A number in groups of seven bits, least significant first, as in WebAssembly, DWARF and Protocol
/// Buffers. A signed type reads signed LEB128, which is not the zigzag form.
///
/// It takes no more bytes than the type needs, and does not match a number that is too large for it.
///
/// ```
/// # use parser_core::prelude::*;
/// use parser_core::leb128;
///
/// let pair = HeapParser::new(leb128::<&[u8], u32>().then(leb128::<_, i8>()))?;
/// assert_eq!(pair.parse(b"\xE5\x8E\x26\x7F"), Ok((624_485, -1)));
/// # Ok::<(), parser_core::GrammarError>(())
/// ```
#[doc(alias = "varint")]
pub fn leb128<I: Input<Content = [u8]> + ?Sized, N: Integer>() -> impl Grammar<I, N> {
    Token::<Marker<I>, Yes>::new(N::PATTERN).map_slice(N::from_groups).label(N::NAME)
}

/// Fields of so many bits each, most significant first, as network protocols draw them. Making a
/// parser fails unless each has 1 to 64 bits, and together they fill whole bytes.
///
/// ```
/// # use parser_core::prelude::*;
/// use parser_core::big_endian_bits;
///
/// let fragment = HeapParser::new(big_endian_bits::<&[u8], 4>([1, 1, 1, 13]))?;
/// assert_eq!(fragment.parse(b"\x41\x02"), Ok([0, 1, 0, 0x102]));
/// # Ok::<(), parser_core::GrammarError>(())
/// ```
pub fn big_endian_bits<I: Input<Content = [u8]> + ?Sized, const N: usize>(
    widths: [u32; N],
) -> impl Grammar<I, [u64; N]> {
    fields(widths, |bytes, start, width| {
        let spare = bytes.len() as u32 * 8 - start - width;
        bytes.iter().fold(0, |bits, &byte| bits << 8 | u128::from(byte)) >> spare
    })
}

/// The same with the least significant bits first, as in DEFLATE and the bit fields of C on x86.
pub fn little_endian_bits<I: Input<Content = [u8]> + ?Sized, const N: usize>(
    widths: [u32; N],
) -> impl Grammar<I, [u64; N]> {
    fields(widths, |bytes, start, _| {
        bytes.iter().rfold(0, |bits, &byte| bits << 8 | u128::from(byte)) >> start
    })
}

/// `lower` is given the bytes that a field touches, the bit of the first at which it starts, and its
/// width. It moves the field to the lowest bits.
fn fields<I: Input<Content = [u8]> + ?Sized, const N: usize>(
    widths: [u32; N],
    lower: impl Fn(&[u8], u32, u32) -> u128 + Clone + Send + Sync,
) -> impl Grammar<I, [u64; N]> {
    let total: usize = widths.iter().map(|&width| width.min(64) as usize).sum();
    let is_sound = N > 0 && total.is_multiple_of(8) && widths.iter().all(|w| (1..=64).contains(w));
    let fault = (!is_sound).then(|| {
        let message =
            format!("the bit fields {widths:?} must fill whole bytes, with 1 to 64 bits each");
        Box::new(GrammarError::new(GrammarErrorKind::Format, message))
    });
    let split = move |bytes: &[u8]| {
        // After a repair, the slice lacks what was inserted.
        if bytes.len() < total / 8 {
            return [0; N];
        }
        let mut end = 0;
        widths.map(|width| {
            let start = end;
            end += width as usize;
            let bits = lower(&bytes[start / 8..end.div_ceil(8)], start as u32 % 8, width);
            bits as u64 & u64::MAX >> (64 - width)
        })
    };
    Checked(take_some::<I>(total / 8).map_slice(split), fault)
}

/// The integers from 8 to 128 bits. The trait is sealed.
pub trait Integer: FromGroups {}

pub trait FromGroups: Sized {
    const PATTERN: &str;
    const NAME: &str;

    fn from_groups(bytes: &[u8]) -> Self;
}

/// Each type with the most bytes that can come before its last, one fewer, and what the last can be
/// after the most: its spare bits are zeros, or copies of the sign.
macro_rules! integers {
    ($($integer:ident $more:literal $fewer:literal $last:literal;)*) => {$(
        impl Integer for $integer {}

        impl FromGroups for $integer {
            const PATTERN: &str = concat!(
                r"[\x80-\xFF]{0,", $fewer, r"}[\x00-\x7F]|[\x80-\xFF]{", $more, "}[", $last, "]"
            );
            const NAME: &str = concat!("a LEB128 ", stringify!($integer));

            #[inline]
            fn from_groups(bytes: &[u8]) -> Self {
                let is_negative = Self::MIN != 0 && bytes.last().is_some_and(|last| last & 0x40 != 0);
                let sign = if is_negative { !0 } else { 0 };
                bytes.iter().rfold(sign, |number, &byte| number << 7 | (byte & 0x7F) as Self)
            }
        }
    )*};
}

integers! {
    u8 1 0 r"\x00-\x01";
    u16 2 1 r"\x00-\x03";
    u32 4 3 r"\x00-\x0F";
    u64 9 8 r"\x00-\x01";
    u128 18 17 r"\x00-\x03";
    i8 1 0 r"\x00\x7F";
    i16 2 1 r"\x00-\x01\x7E-\x7F";
    i32 4 3 r"\x00-\x07\x78-\x7F";
    i64 9 8 r"\x00\x7F";
    i128 18 17 r"\x00-\x01\x7E-\x7F";
}
