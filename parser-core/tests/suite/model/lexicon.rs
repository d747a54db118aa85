//! One small lexicon, and the other tokens that are functions: as combinators, and by brute force.

use parser_core::prelude::*;
use parser_core::{Expected, Lexed, Lexicon, TextInput, token_fn, up_to};

use super::medium::matched;
use super::random::Random;
use super::target::Target;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Lexeme {
    Keyword(&'static str),
    Symbol(&'static str),
    Name,
    Space,
    /// `é`, as any other token.
    Other,
    UpTo(&'static str),
    /// `b`, some `a`, `b`, and as many `a` again.
    Function,
}

use Lexeme::*;

impl Lexeme {
    pub(crate) fn random(random: &mut Random) -> Self {
        let marks = [Keyword("a"), Keyword("aa"), Symbol("b"), Symbol("b"), Symbol("bb")];
        let others = [Name, Name, Space, Other, UpTo("b"), UpTo("ab"), Function];
        random.pick(&[&marks[..], &others].concat())
    }

    pub(crate) fn may_be_empty(self) -> bool {
        matches!(self, Space | UpTo(_))
    }

    /// Whether it has a part that errors do not mention.
    pub(crate) fn is_hidden(self) -> bool {
        matches!(self, Space | Other)
    }

    pub(crate) fn name(self) -> Option<Expected> {
        Some(match self {
            Keyword(text) | Symbol(text) => Expected::Literal(text.into()),
            Name => Expected::Label("a name".into()),
            UpTo(delimiter) => Expected::Label(format!("anything up to `{delimiter}`")),
            Function => Expected::Label("a token".into()),
            Space | Other => return None,
        })
    }

    /// A text that it is likely to match.
    pub(crate) fn sample(self, random: &mut Random) -> String {
        let token = match self {
            Keyword(text) | Symbol(text) => text,
            Name => random.pick(&["a", "aé", "aaa"]),
            Space => "",
            Other => "é",
            UpTo(_) => return random.pick(&["", "a", "éa"]).into(),
            Function => return random.pick(&["bb", "baba"]).into(),
        };
        token.to_owned() + random.pick(&["", "", " ", " ", "è", "b()", "#", "# \n", "b(b())"])
    }

    pub(super) fn build<I: Target + TextInput + ?Sized>(
        self,
        spell: fn(&str) -> String,
        content: fn(&str) -> &I::Content,
    ) -> Boxed<'static, I, String, No> {
        let lexicon = (Lexicon::new().blanks(&spell("[ \nè]")).words(&spell("a[aé]*")))
            .line_comment("#")
            .nested_comment("b(", ")")
            .reserved(["aa"])
            .symbols(["bb"]);
        match self {
            Keyword(word) => matched(lexicon.keyword(word)),
            Symbol(text) => matched(lexicon.symbol(text)),
            Name => matched(lexicon.name()),
            Space => matched(lexicon.space()),
            Other => matched(lexicon.token(just(I::item('é')))),
            UpTo(delimiter) => matched(up_to::<I>(content(delimiter))),
            Function => matched(token_fn(*b"b", twice)),
        }
    }

    /// How many letters at the start of `rest` are the token, and how many after those are blanks.
    pub(super) fn lengths(self, rest: &[char]) -> Option<(usize, usize)> {
        let text = |length: usize| String::from_iter(&rest[..length]);
        let starts = |start: &str| text(rest.len()).starts_with(start);
        let word = rest.iter().take_while(|letter| "aé".contains(**letter)).count();
        let length = match self {
            Keyword(keyword) => (text(word) == keyword).then_some(word)?,
            Symbol("b") if starts("bb") || starts("b(") => return None,
            Symbol(symbol) => starts(symbol).then_some(symbol.len())?,
            Name => (starts("a") && text(word) != "aa").then_some(word)?,
            Space => 0,
            Other => starts("é").then_some(1)?,
            UpTo(delimiter) => {
                let end = (0..=rest.len()).find(|&end| text(end).ends_with(delimiter))?;
                return Some((end - delimiter.len(), 0));
            }
            Function => {
                let half = (1..=rest.len() / 2)
                    .find(|&half| text(2 * half) == format!("b{}", "a".repeat(half - 1)).repeat(2));
                return Some((2 * half?, 0));
            }
        };
        Some((length, blanks(&rest[length..])))
    }
}

fn blanks(rest: &[char]) -> usize {
    let first = match rest {
        [' ' | '\n' | 'è', ..] => Some(1),
        ['#', ..] => Some(rest.iter().take_while(|&&letter| letter != '\n').count()),
        ['b', '(', ..] => (2..=rest.len()).find(|&end| {
            let text = String::from_iter(&rest[..end]);
            text.matches("b(").count() == text.matches(')').count()
        }),
        _ => None,
    };
    first.map_or(0, |first| first + blanks(&rest[first..]))
}

fn twice(rest: &[u8]) -> Lexed {
    let half = 1 + rest[1..].iter().take_while(|&&byte| byte == b'a').count();
    let agreed = rest[half..].iter().zip(&rest[..half]).take_while(|(a, b)| a == b).count();
    match half + agreed {
        length if agreed == half => Lexed::Token(length),
        length if length == rest.len() => Lexed::More(None),
        length => Lexed::Mismatch(length),
    }
}
