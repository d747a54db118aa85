//! MessagePack, format for format as its specification lists them, to a tree that borrows.

use std::ops::RangeInclusive;

use parser_core::Number;
use parser_core::prelude::*;

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Value<'i> {
    Nil,
    Boolean(bool),
    Unsigned(u64),
    Signed(i64),
    Float(f64),
    /// It should be UTF-8, but the specification asks that other bytes be handed on.
    Text(&'i [u8]),
    Binary(&'i [u8]),
    Extension(i8, &'i [u8]),
    Array(Vec<Value<'i>>),
    Map(Vec<(Value<'i>, Value<'i>)>),
}

impl Value<'_> {
    /// Every scalar, array and map in it, keys included.
    pub(crate) fn count(&self) -> usize {
        1 + match self {
            Value::Array(items) => items.iter().map(Value::count).sum(),
            Value::Map(pairs) => pairs.iter().map(|(key, value)| key.count() + value.count()).sum(),
            _ => 0,
        }
    }
}

/// `marker`, then a number of the type `N`.
fn after<'i, N: Number + Into<T>, T>(marker: u8) -> impl Grammar<&'i [u8], T> {
    just(marker).ignore_then(big_endian().map(N::into))
}

/// One of `markers`, as its distance from the first.
fn small<'i>(markers: RangeInclusive<u8>) -> impl Grammar<&'i [u8], u32> {
    let (first, last) = markers.into_inner();
    select(move |&byte: &u8| (first..=last).contains(&byte).then(|| u32::from(byte - first)))
}

/// A size in 16 bits after the marker `first`, or in 32 after the next.
fn wide<'i>(first: u8) -> impl Grammar<&'i [u8], u32> {
    after::<u16, _>(first).or(after::<u32, _>(first + 1))
}

/// A size in 8, 16 or 32 bits, after one of three markers in a row.
fn sized<'i>(first: u8) -> impl Grammar<&'i [u8], u32> {
    after::<u8, _>(first).or(wide(first + 1))
}

pub(crate) fn value<'i>() -> impl Grammar<&'i [u8], Value<'i>> {
    let unsigned = (small(0x00..=0x7F).map(u64::from))
        .or(after::<u8, _>(0xCC))
        .or(after::<u16, _>(0xCD))
        .or(after::<u32, _>(0xCE))
        .or(after::<u64, _>(0xCF));
    let signed = (small(0xE0..=0xFF).map(|above| i64::from(above) - 32))
        .or(after::<i8, _>(0xD0))
        .or(after::<i16, _>(0xD1))
        .or(after::<i32, _>(0xD2))
        .or(after::<i64, _>(0xD3));
    let bytes = |length: u32| take(length as usize);
    let extension = (small(0xD4..=0xD8).map(|power| 1 << power).or(sized(0xC7)))
        .then(big_endian().label("an extension type"))
        .bind(move |(length, kind)| bytes(length).map(move |data| Value::Extension(kind, data)));

    recursive(|value| {
        let pair = value.clone().then(value.clone());
        (small(0xA0..=0xBF).or(sized(0xD9)).bind(bytes).map(Value::Text))
            .or(unsigned.map(Value::Unsigned))
            .or(signed.map(Value::Signed))
            .or(after::<f32, _>(0xCA).or(after::<f64, _>(0xCB)).map(Value::Float))
            .or(just(0xC0).map(|_| Value::Nil))
            .or(small(0xC2..=0xC3).map(|bit| Value::Boolean(bit == 1)))
            .or(small(0x90..=0x9F).or(wide(0xDC)).counted(value).map(Value::Array))
            .or(small(0x80..=0x8F).or(wide(0xDE)).counted(pair).map(Value::Map))
            .or(sized(0xC4).bind(bytes).map(Value::Binary))
            .or(extension)
            .label("a value")
    })
}
