//! JSON in chumsky, tuned: bytes and an empty error type. It grows its stack, and limits no depth.

use chumsky::prelude::*;

use super::lexical::{ESCAPES, is_blank, is_plain};
use crate::rows::json::grammar::{Json, Tree, unescape};
use crate::rows::peers::source::text_of;

/// A parser for the bytes of `source`.
pub(super) fn parser<'i>(source: &'i str) -> impl Parser<'i, &'i [u8], Tree<'i>> {
    let blank = any().filter(|byte: &u8| is_blank(*byte)).repeated();
    let mark = move |mark: u8| just(mark).then_ignore(blank);

    let digits = any().filter(u8::is_ascii_digit).repeated().at_least(1);
    let exponent = one_of(b"eE").then(one_of(b"+-").or_not()).then(digits);
    let number = (just(b'-').or_not())
        .then(just(b'0').ignored().or(digits))
        .then(just(b'.').then(digits).or_not())
        .then(exponent.or_not())
        .to_slice()
        .map(|bytes| text_of(source, bytes).parse())
        .unwrapped();

    let unit = just(b'u').ignore_then(any().filter(u8::is_ascii_hexdigit).repeated().exactly(4));
    let escape = just(b'\\').then(one_of(ESCAPES).ignored().or(unit));
    let plain = any().filter(|byte: &u8| is_plain(*byte)).repeated();
    let string = (plain.then(escape.then(plain).repeated()))
        .to_slice()
        .delimited_by(just(b'"'), just(b'"'))
        .map(|bytes| unescape(text_of(source, bytes)));

    blank.ignore_then(recursive(|value| {
        let member = string.then_ignore(blank.then(mark(b':'))).then(value.clone());
        let array = value.separated_by(mark(b',')).collect().delimited_by(mark(b'['), just(b']'));
        let object = member.separated_by(mark(b',')).collect().delimited_by(mark(b'{'), just(b'}'));
        choice((
            string.map(Json::String),
            number.map(Json::Number),
            array.map(Json::Array),
            object.map(Json::Object),
            just(b"true").map(|_| Json::Bool(true)),
            just(b"false").map(|_| Json::Bool(false)),
            just(b"null").map(|_| Json::Null),
        ))
        .then_ignore(blank)
    }))
}
