//! The likely cause of a parser's error, in the user's terms.

use parser_core::{ErrorKind as Kind, Expected};

use crate::error::{Error, ErrorKind};

/// How deep parentheses may be nested.
pub(crate) const MAX_NESTING: usize = 10_000;

/// A longer number is not repeated in a message.
const QUOTED: usize = 30;

pub(crate) fn diagnose(error: &parser_core::Error, line: &str) -> Error {
    let (kind, message) = match (error.kind(), cause(error, line)) {
        (Kind::Syntax, Some(cause)) => (ErrorKind::Syntax, format!("{cause}; {}", error.message())),
        (Kind::Syntax, None) => (ErrorKind::Syntax, error.message()),
        (Kind::NestingLimit, _) => {
            (ErrorKind::NestingLimit, format!("nested deeper than the limit of {MAX_NESTING}"))
        }
        _ => (ErrorKind::LengthLimit, format!("the line is too long: {}", error.message())),
    };
    Error::new(kind, error.span(), message)
}

fn cause(error: &parser_core::Error, line: &str) -> Option<String> {
    let (before, after) = line.split_at(error.offset());
    let expects = |wanted: Expected| error.expected().contains(&wanted);
    let after_operand = expects(Expected::Label("an operator".into()));
    let after_digit = before.ends_with(is_digit);
    let cause = match after.chars().next() {
        _ if !after_operand
            && before.trim_end().ends_with('%')
            && !after.starts_with(['\u{FFFD}', '\0']) =>
        {
            return Some(percent_advice(before.trim_end().trim_end_matches('%').trim_end()));
        }
        Some(next)
            if (next.is_ascii_alphanumeric() || next == '.') && is_prefixed(before, after) =>
        {
            "`0x` takes the digits 0 to F, `0o` 0 to 7 and `0b` 0 and 1, without a point"
        }
        Some('!') if before.trim_end().ends_with('!') => {
            "there is no `!!`: write `(n!)!` if you mean that"
        }
        Some(',') if !after_operand && before.trim_end().ends_with(['(', ',']) => return None,
        Some(',') if after_digit && after[1..].starts_with(is_digit) => {
            return Some(comma_advice(before, after));
        }
        Some(',') => "a number cannot have a comma",
        Some('_') if after_digit => "`_` must stand between two digits",
        Some('.') if after_digit => "a number has one point at most, and none in its exponent",
        Some('\u{FFFD}') => "the input is not valid UTF-8 or UTF-16",
        Some('\0') => "the input is binary or UTF-32, not UTF-8 or UTF-16",
        _ if !after_operand => return None,
        Some('0'..='9') if before.trim_end().ends_with(is_digit) => {
            "an operator is missing (digits are not joined across a space)"
        }
        Some(next) if next.is_alphabetic() || is_digit(next) || "(.".contains(next) => {
            "an operator is missing"
        }
        Some(')') => "this `)` has no `(`",
        None | Some('=' | '#') if expects(Expected::Literal(")".into())) => "a `)` is missing",
        _ => return None,
    };
    Some(cause.into())
}

/// Whether the word that is cut between `before` and `after` starts with `0x`, `0o` or `0b`.
fn is_prefixed(before: &str, after: &str) -> bool {
    let word = &before[before.trim_end_matches(in_word).len()..];
    let mut start = word.chars().chain(after.chars()).map(|c| c.to_ascii_lowercase());
    !word.is_empty() && start.next() == Some('0') && start.next().is_some_and(|c| "xob".contains(c))
}

/// For a `%` that comes after `before` and has no right operand.
fn percent_advice(before: &str) -> String {
    let word = &before[before.trim_end_matches(in_word).len()..];
    let word = if word.len() <= QUOTED { word } else { "" };
    format!("`%` is the remainder: for a percentage, write `{word}/100`")
}

fn in_word(character: char) -> bool {
    character.is_alphanumeric() || "._".contains(character)
}

/// A comma groups thousands in some countries and starts the decimals in others.
fn comma_advice(before: &str, after: &str) -> String {
    let in_number = |c| is_digit(c) || ",._".contains(c);
    let whole = &before[before.trim_end_matches(in_number).len()..];
    let rest = &after[1..after.len() - after.trim_start_matches(in_number).len()];
    let plain = |part: &str| part.len() <= QUOTED && part.chars().all(is_digit);
    let advice = if plain(whole) && plain(rest) {
        let decimals = &rest[..rest.trim_end_matches('0').len().max(1)];
        format!("write {whole}{rest} or {whole}.{decimals}")
    } else {
        "group digits with `_`, and start decimals with `.`".into()
    };
    format!("a number cannot have a comma: {advice}")
}

fn is_digit(character: char) -> bool {
    character.is_ascii_digit()
}
