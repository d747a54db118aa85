//! JSON in winnow, tuned: bytes, `dispatch!`, `take_while` runs and an empty error type.

use std::borrow::Cow;

use winnow::combinator::{
    alt, delimited, dispatch, empty, fail, opt, peek, separated, separated_pair, terminated,
};
use winnow::error::EmptyError;
use winnow::prelude::*;
use winnow::stream::{AsChar, Stateful};
use winnow::token::{any, one_of, take_while};

use super::lexical::{ESCAPES, NESTING, is_blank, is_plain};
use crate::rows::json::grammar::{Json, Tree, unescape};
use crate::rows::peers::source::text_of;

#[derive(Debug)]
struct State<'i> {
    source: &'i str,
    depth: usize,
}

type Input<'i> = Stateful<&'i [u8], State<'i>>;
type Parsed<T> = Result<T, EmptyError>;

pub(super) fn parse(source: &str) -> Option<Tree<'_>> {
    let mut input = Input { input: source.as_bytes(), state: State { source, depth: 0 } };
    let (_, tree) = (blank, value).parse_next(&mut input).ok()?;
    input.is_empty().then_some(tree)
}

fn value<'i>(input: &mut Input<'i>) -> Parsed<Tree<'i>> {
    let value = dispatch! {peek(any);
        b'"' => string.map(Json::String),
        b'-' | b'0'..=b'9' => number.map(Json::Number),
        b'[' | b'{' => container,
        b't' => b"true".map(|_| Json::Bool(true)),
        b'f' => b"false".map(|_| Json::Bool(false)),
        b'n' => b"null".map(|_| Json::Null),
        _ => fail,
    };
    terminated(value, blank).parse_next(input)
}

fn container<'i>(input: &mut Input<'i>) -> Parsed<Tree<'i>> {
    if input.state.depth == NESTING {
        return Err(EmptyError);
    }
    input.state.depth += 1;
    let member = || separated_pair(string, (blank, b':', blank), value);
    let tree = dispatch! {terminated(any, blank);
        b'[' => terminated(separated(0.., value, (b',', blank)), b']').map(Json::Array),
        _ => terminated(separated(0.., member(), (b',', blank)), b'}').map(Json::Object),
    }
    .parse_next(input);
    input.state.depth -= 1;
    tree
}

#[inline]
fn string<'i>(input: &mut Input<'i>) -> Parsed<Cow<'i, str>> {
    let inside = delimited(b'"', characters.take(), b'"').parse_next(input)?;
    Ok(unescape(text_of(input.state.source, inside)))
}

#[inline]
fn characters(input: &mut Input<'_>) -> Parsed<()> {
    loop {
        take_while(0.., is_plain).parse_next(input)?;
        if opt(b'\\').parse_next(input)?.is_none() {
            return Ok(());
        }
        dispatch! {any;
            b'u' => take_while(4, AsChar::is_hex_digit).void(),
            byte if ESCAPES.contains(&byte) => empty,
            _ => fail,
        }
        .parse_next(input)?;
    }
}

#[inline]
fn number(input: &mut Input<'_>) -> Parsed<f64> {
    let digits = || take_while(1.., AsChar::is_dec_digit);
    let whole = alt((b'0'.void(), digits().void()));
    let exponent = (one_of([b'e', b'E']), opt(one_of([b'+', b'-'])), digits());
    let bytes =
        (opt(b'-'), whole, opt((b'.', digits())), opt(exponent)).take().parse_next(input)?;
    text_of(input.state.source, bytes).parse().map_err(|_| EmptyError)
}

#[inline]
fn blank(input: &mut Input<'_>) -> Parsed<()> {
    take_while(0.., is_blank).void().parse_next(input)
}
