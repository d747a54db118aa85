//! Seeded mistakes in Lua: a token deleted, doubled, or replaced by another of the same file.

use std::ops::Range;

use fastrand::Rng;

/// The symbols of several bytes, longest first.
const SYMBOLS: [&str; 10] = ["...", "..", "==", "~=", "<=", ">=", "<<", ">>", "//", "::"];

/// A part of a text, and what takes its place.
pub(super) type Mistake = (Range<usize>, String);

/// A valid chunk and its tokens, found without the parser that is measured.
pub(super) struct Lexed<'t> {
    text: &'t str,
    pub(super) tokens: Vec<Range<usize>>,
}

impl<'t> Lexed<'t> {
    pub(super) fn new(text: &'t str) -> Self {
        let (mut tokens, mut at) = (Vec::new(), 0);
        while let Some(skipped) = text[at..].find(|c: char| !c.is_ascii_whitespace()) {
            let (start, rest) = (at + skipped, &text[at + skipped..]);
            if let Some(body) = rest.strip_prefix("--") {
                at = start + 2 + long_bracket(body).or(body.find('\n')).unwrap_or(body.len());
            } else {
                at = start + token(rest);
                tokens.push(start..at);
            }
        }
        Lexed { text, tokens }
    }

    /// A mistake at one of these tokens. Spaces keep its neighbours from joining.
    pub(super) fn mistake(&self, among: Range<usize>, rng: &mut Rng) -> Mistake {
        let span = self.tokens[rng.usize(among)].clone();
        let text = match rng.u8(..3) {
            0 => " ".to_owned(),
            1 => format!("{0} {0}", &self.text[span.clone()]),
            _ => format!(" {} ", &self.text[self.tokens[rng.usize(..self.tokens.len())].clone()]),
        };
        (span, text)
    }

    /// The text with mistakes, which are in order.
    pub(super) fn with(&self, mistakes: &[Mistake]) -> String {
        let mut text = self.text.to_owned();
        mistakes.iter().rev().for_each(|(span, new)| text.replace_range(span.clone(), new));
        text
    }
}

fn token(rest: &str) -> usize {
    let bytes = rest.as_bytes();
    let run = |goes_on: &dyn Fn(usize) -> bool| (1..bytes.len()).find(|&at| !goes_on(at));
    let is_letter = |at: usize| bytes[at].is_ascii_alphanumeric() || bytes[at] == b'_';
    let end = match *bytes {
        [b'0'..=b'9', ..] | [b'.', b'0'..=b'9', ..] => {
            let exponent = if matches!(bytes, [b'0', b'x' | b'X', ..]) { b'p' } else { b'e' };
            let is_sign = |at: usize| b"+-".contains(&bytes[at]) && bytes[at - 1] | 32 == exponent;
            run(&|at| is_letter(at) || bytes[at] == b'.' || is_sign(at))
        }
        [quote @ (b'"' | b'\''), ..] => {
            let slashes =
                |at: usize| bytes[..at].iter().rev().take_while(|&&it| it == b'\\').count();
            run(&|at| bytes[at] != quote || slashes(at) % 2 == 1).map(|at| at + 1)
        }
        _ if is_letter(0) => run(&is_letter),
        _ => long_bracket(rest)
            .or(SYMBOLS.iter().find(|&it| rest.starts_with(it)).map(|it| it.len()))
            .or(rest.chars().next().map(char::len_utf8)),
    };
    end.unwrap_or(bytes.len())
}

fn long_bracket(rest: &str) -> Option<usize> {
    let level = rest.strip_prefix('[')?.bytes().take_while(|&byte| byte == b'=').count();
    rest[level + 1..].strip_prefix('[')?;
    let closer = format!("]{}]", "=".repeat(level));
    rest[level + 2..].find(&closer).map(|at| at + 2 * closer.len())
}
