//! Lua's tokens, from section 3.1 of its manual.

use std::sync::LazyLock;

use parser_core::prelude::*;
use parser_core::{Lexed, Lexicon, token_fn};

use super::tree::Text;

const RESERVED: &str = "and break do else elseif end false for function goto if in local nil not or \
                        repeat return then true until while";

/// `[[` and `[=` start a long bracket, so neither is a `[`.
const SYMBOLS: &str = "// << >> == ~= <= >= :: .. ... [[ [=";

pub(super) static LUA: LazyLock<Lexicon> = LazyLock::new(|| {
    let comments = Lexicon::new().comment_fn("--", long_comment).line_comment("--");
    comments.reserved(RESERVED.split(' ')).symbols(SYMBOLS.split(' '))
});

pub(super) fn mark<'i>(text: &str) -> impl Grammar<Text<'i>, Text<'i>> + use<'i> {
    LUA.symbol(text)
}

pub(super) fn keyword<'i>(word: &str) -> impl Grammar<Text<'i>, Text<'i>> + use<'i> {
    LUA.keyword(word)
}

/// What Lua skips before it reads a file: a byte-order mark, and a first line such as `#!/bin/lua`.
pub(super) fn preamble<'i>() -> impl Grammar<Text<'i>, Text<'i>, No> {
    LUA.token(regex_or_empty(r"(\xEF\xBB\xBF)?(#[^\n]*)?").label(""))
}

/// A numeral that touches a letter or a dot is malformed.
pub(super) fn numeral<'i>() -> impl Grammar<Text<'i>, Text<'i>> {
    let decimal = r"([0-9]+\.?[0-9]*|\.[0-9]+)(e[-+]?[0-9]+)?";
    let hexadecimal = r"0x([0-9a-f]+\.?[0-9a-f]*|\.[0-9a-f]+)(p[-+]?[0-9]+)?";
    let numeral = regex(&format!("(?i){decimal}|{hexadecimal}")).label("a number");
    LUA.token(numeral.not_followed_by(regex("[A-Za-z_.]")))
}

pub(super) fn string<'i>() -> impl Grammar<Text<'i>, Text<'i>> {
    let code = r"[01][0-9]{2}|2[0-4][0-9]|25[0-5]|x[[:xdigit:]]{2}|u\{0*[0-7]?[[:xdigit:]]{1,7}\}";
    let escape = format!(r#"\\([abfnrtv\\"']|\n\r?|\r\n?|z\s*|{code})"#);
    // No digit follows a code of fewer than three digits: it would be part of the code.
    let short = r"(\\[0-9]{1,2})*";
    let quoted = |q| format!(r"{q}([0-9]|{short}([^{q}\\\n\r0-9]|{escape}))*{short}{q}");
    let quoted = regex(&format!("{}|{}", quoted('"'), quoted('\'')));
    LUA.token(quoted.label("a string").or(token_fn(*b"[", long_bracket).label("a string")))
}

/// `[==[`, and all up to a `]==]` with as many `=`.
fn long_bracket(rest: &[u8]) -> Lexed {
    let level = level(rest);
    match rest.get(level + 1) {
        Some(b'[') => {}
        Some(_) => return Lexed::Mismatch(level + 1),
        None => return Lexed::More(None),
    }
    let closes = |rest: &[u8]| self::level(rest) == level && rest.get(level + 1) == Some(&b']');
    let close = memchr::memchr_iter(b']', rest).find(|&at| closes(&rest[at..]));
    close.map_or(Lexed::More(None), |at| Lexed::Token(at + level + 2))
}

/// A long bracket after `--`. If the input ends before it has opened, it is a short comment so far.
fn long_comment(rest: &[u8]) -> Lexed {
    let is_open = rest.starts_with(b"[") && rest.get(level(rest) + 1) == Some(&b'[');
    if is_open { long_bracket(rest) } else { Lexed::Mismatch(0) }
}

/// How many `=` follow the bracket at the start.
fn level(rest: &[u8]) -> usize {
    rest[1..].iter().take_while(|&&byte| byte == b'=').count()
}
