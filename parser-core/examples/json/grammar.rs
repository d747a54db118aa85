//! JSON, as RFC 8259 has it.

use std::borrow::Cow;

use parser_core::prelude::*;
use parser_core::{Limits, TextInput};

/// A JSON value whose strings are `S`.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Json<S> {
    Null,
    Bool(bool),
    Number(f64),
    String(S),
    Array(Vec<Json<S>>),
    Object(Vec<(S, Json<S>)>),
}

/// A tree that borrows each string that has no escapes.
pub(crate) type Tree<'i> = Json<Cow<'i, str>>;

/// A tree is dropped by recursion, so its depth needs a bound.
pub(crate) fn limits() -> Limits {
    Limits::default().nesting(1024)
}

/// One value, with any whitespace around it.
pub(crate) fn document<'i>() -> impl Grammar<&'i str, Tree<'i>> {
    let string = string().map(|quoted: &str| unescape(&quoted[1..quoted.len() - 1]));
    let value = scalar(string.clone()).or(container(string)).label("value");
    value.delimited_by(blank(), blank())
}

/// One value of a stream, or the whitespace between two. Its strings are their spans.
pub(crate) fn stream_item() -> impl Grammar<str, Option<Json<std::ops::Range<usize>>>> {
    let string = string().span();
    // `01` is not two values.
    let scalar = scalar(string.clone()).not_followed_by(regex("[-+.0-9A-Za-z]"));
    let gap = regex("[ \t\n\r]+").label("").map(|_| None);
    scalar.or(container(string)).label("value").map(Some).or(gap)
}

fn blank<I: TextInput + ?Sized>() -> impl Grammar<I, I::Slice, No> {
    regex_or_empty("[ \t\n\r]*").label("")
}

fn string<I: TextInput + ?Sized>() -> impl Grammar<I, I::Slice> {
    regex(r#""([^"\\\x00-\x1F]|\\["\\/bfnrt]|\\u[0-9A-Fa-f]{4})*""#).label("string")
}

fn scalar<I, S>(string: impl Grammar<I, S>) -> impl Grammar<I, Json<S>>
where
    I: TextInput<Content = str> + ?Sized,
{
    let number = regex(r"-?(0|[1-9][0-9]*)(\.[0-9]+)?([eE][-+]?[0-9]+)?");
    (string.map(Json::String))
        .or(number.map_slice(str::parse).convert(|number| number.map(Json::Number)))
        .or(literal("true").map_slice(|_| Json::Bool(true)))
        .or(literal("false").map_slice(|_| Json::Bool(false)))
        .or(literal("null").map_slice(|_| Json::Null))
}

fn container<'g, I, S: 'g>(string: impl Grammar<I, S> + 'g) -> Boxed<'g, I, Json<S>>
where
    I: TextInput<Content = str> + ?Sized + 'g,
{
    let blank = blank();
    let mark = |text| literal(text).skip(blank.clone());
    recursive(|container| {
        let value = scalar(string.clone()).or(container).label("value").skip(blank.clone());
        let member = string.skip(blank.clone()).skip(mark(":")).then(value.clone());
        let array = value.sep_by(mark(",")).delimited_by(mark("["), literal("]"));
        let object = member.sep_by(mark(",")).delimited_by(mark("{"), literal("}"));
        array.map(Json::Array).or(object.map(Json::Object))
    })
}

/// The text that the inside of a string token stands for. A lone surrogate becomes U+FFFD.
#[inline]
pub(crate) fn unescape(text: &str) -> Cow<'_, str> {
    if !text.as_bytes().contains(&b'\\') {
        return Cow::Borrowed(text);
    }
    let (mut units, mut rest) = (Vec::new(), text);
    while let Some((plain, escape)) = rest.split_once('\\') {
        units.extend(plain.encode_utf16());
        let (unit, length) = match escape.as_bytes()[0] {
            b'u' => (u16::from_str_radix(&escape[1..5], 16).unwrap_or(0xFFFD), 5),
            b'b' => (8, 1),
            b'f' => (12, 1),
            b'n' => (10, 1),
            b'r' => (13, 1),
            b't' => (9, 1),
            itself => (itself.into(), 1),
        };
        units.push(unit);
        rest = &escape[length..];
    }
    units.extend(rest.encode_utf16());
    Cow::Owned(String::from_utf16_lossy(&units))
}

impl<S> Json<S> {
    /// Every scalar, array and object in it. Keys are not values.
    pub(crate) fn count(&self) -> usize {
        1 + match self {
            Json::Array(items) => items.iter().map(Json::count).sum(),
            Json::Object(members) => members.iter().map(|(_, value)| value.count()).sum(),
            _ => 0,
        }
    }
}
