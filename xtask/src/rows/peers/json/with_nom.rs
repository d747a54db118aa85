//! JSON in nom, tuned: bytes, a match on the first byte, `take_while` runs and `()` for errors.

use std::borrow::Cow;

use nom::bytes::complete::{tag, take_while, take_while_m_n, take_while1};
use nom::character::complete::char;
use nom::combinator::{all_consuming, opt, recognize};
use nom::multi::separated_list0;
use nom::sequence::{delimited, preceded, separated_pair, terminated};
use nom::{AsChar, Err, Parser};

use super::lexical::{ESCAPES, NESTING, is_blank, is_plain};
use crate::rows::json::grammar::{Json, Tree, unescape};
use crate::rows::peers::source::text_of;

type Parsed<'i, T> = nom::IResult<&'i [u8], T, ()>;

pub(super) fn parse(source: &str) -> Option<Tree<'_>> {
    let mut document = all_consuming(preceded(blank, |input| value(source, 0, input)));
    document.parse_complete(source.as_bytes()).ok().map(|(_, tree)| tree)
}

fn value<'i>(source: &'i str, depth: usize, input: &'i [u8]) -> Parsed<'i, Tree<'i>> {
    let inner = |input| value(source, depth + 1, input);
    let string = |input| string(source, input);
    let mark = |mark| terminated(char(mark), blank);
    let (rest, tree) = match input.first() {
        Some(b'"') => string.map(Json::String).parse_complete(input),
        Some(b'-' | b'0'..=b'9') => {
            let number = number.map_res(|bytes| text_of(source, bytes).parse());
            number.map(Json::Number).parse_complete(input)
        }
        Some(b'[') if depth < NESTING => {
            let items = separated_list0(mark(','), inner);
            delimited(mark('['), items, char(']')).map(Json::Array).parse_complete(input)
        }
        Some(b'{') if depth < NESTING => {
            let member = separated_pair(string, (blank, mark(':')), inner);
            let members = separated_list0(mark(','), member);
            delimited(mark('{'), members, char('}')).map(Json::Object).parse_complete(input)
        }
        Some(b't') => tag("true").map(|_| Json::Bool(true)).parse_complete(input),
        Some(b'f') => tag("false").map(|_| Json::Bool(false)).parse_complete(input),
        Some(b'n') => tag("null").map(|_| Json::Null).parse_complete(input),
        _ => Err(Err::Error(())),
    }?;
    Ok((blank(rest)?.0, tree))
}

#[inline]
fn string<'i>(source: &'i str, input: &'i [u8]) -> Parsed<'i, Cow<'i, str>> {
    let inside = delimited(char('"'), recognize(characters), char('"'));
    inside.map(|bytes| unescape(text_of(source, bytes))).parse_complete(input)
}

#[inline]
fn characters(mut input: &[u8]) -> Parsed<'_, ()> {
    loop {
        input = match take_while(is_plain)(input)?.0 {
            [b'\\', b'u', rest @ ..] => take_while_m_n(4, 4, AsChar::is_hex_digit)(rest)?.0,
            [b'\\', byte, rest @ ..] if ESCAPES.contains(byte) => rest,
            rest => return Ok((rest, ())),
        };
    }
}

#[inline]
fn number(input: &[u8]) -> Parsed<'_, &[u8]> {
    let digits = || take_while1(AsChar::is_dec_digit);
    let exponent = (char('e').or(char('E')), opt(char('+').or(char('-'))), digits());
    recognize((opt(char('-')), tag("0").or(digits()), opt((char('.'), digits())), opt(exponent)))
        .parse_complete(input)
}

#[inline]
fn blank(input: &[u8]) -> Parsed<'_, &[u8]> {
    take_while(is_blank)(input)
}
