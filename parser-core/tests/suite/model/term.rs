//! Grammars as data. Every value is a string that records how it was parsed.

use parser_core::Expected;

use super::letter::Class;
use super::lexicon::Lexeme;
use super::table::Operator;

/// Two of the letters share their first byte in UTF-8.
pub(crate) const ALPHABET: [char; 7] = ['a', 'a', 'a', 'b', 'b', 'é', 'è'];

/// Rules by number. The whole grammar is `start`.
#[derive(Clone, Debug)]
pub(crate) struct Spec {
    pub(crate) start: Term,
    pub(crate) rules: Vec<Term>,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Term {
    Fail,
    Empty,
    End,
    Any,
    Just(char),
    NotJust(char),
    /// Any letter of the same [`Class`].
    Kind(char),
    Take(usize),
    Literal(&'static str),
    Caseless(&'static str),
    /// An index into [`PATTERNS`].
    Regex(usize),
    Lexeme(Lexeme),
    /// The atom, which consumes.
    Table(Box<Term>, Vec<Operator>),
    Call(usize),
    Then(Box<Term>, Box<Term>),
    /// Three in a row, with the value of the middle one.
    Between(Box<[Term; 3]>),
    /// A chain of `or`s, if it has two or three branches.
    Or(Vec<Term>),
    Choice(Vec<Term>),
    Optional(Box<Term>),
    Times(Box<Term>, usize),
    /// The item, which consumes, and the least and most rounds.
    Repeat(Box<Term>, usize, Option<usize>),
    /// The item, and the separator, which consumes.
    List(ListKind, Box<Term>, Box<Term>),
    Committed(Box<Term>, Box<Term>),
    First(Box<Term>),
    Longest(Box<Term>),
    Peek(Box<Term>),
    Not(Box<Term>),
    NonEmpty(Box<Term>),
    Label(&'static str, Box<Term>),
    Slice(Box<Term>),
    Spanned(Box<Term>),
    /// Rejects the values that are not [`is_liked`].
    Filter(Box<Term>),
    /// Fails on the values that are not [`is_liked`].
    Convert(Box<Term>),
    /// The [`digest`] of the value picks what comes next.
    Bind(Box<Term>, Vec<Term>),
    /// A subject that consumes, whose [`number`] says how to go on. The value is that of the rest.
    Framed(Frame, Box<Term>, Vec<Term>),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Frame {
    /// So many of the one part, which consumes.
    Counted,
    /// The one part, on so many letters.
    Confined,
    /// The part with that index, if there is one.
    Switch,
    /// The same, or else the last.
    SwitchOr,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum ListKind {
    SepBy,
    SepBy1,
    SepEndBy,
    SepEndBy1,
    ChainLeft,
    ChainRight,
}

impl Term {
    pub(crate) fn parts(&self) -> Vec<&Term> {
        use Term::*;
        match self {
            Kind(_) => Vec::new(),
            Fail | Empty | End | Any | Just(_) | NotJust(_) | Take(_) | Literal(_)
            | Caseless(_) | Regex(_) | Call(_) => Vec::new(),
            Optional(a)
            | Times(a, _)
            | Repeat(a, ..)
            | First(a)
            | Longest(a)
            | Peek(a)
            | Not(a)
            | NonEmpty(a)
            | Label(_, a)
            | Slice(a)
            | Spanned(a)
            | Filter(a)
            | Convert(a) => vec![a],
            Then(a, b) | List(_, a, b) | Committed(a, b) => vec![a, b],
            Lexeme(_) => Vec::new(),
            Table(atom, all) => [&**atom].into_iter().chain(all.iter().map(|o| &o.term)).collect(),
            Between(parts) => parts.iter().collect(),
            Or(parts) | Choice(parts) => parts.iter().collect(),
            Bind(a, next) | Framed(_, a, next) => [&**a].into_iter().chain(next).collect(),
        }
    }

    /// What an error in text calls it, if it has a name of its own.
    pub(crate) fn name(&self) -> Option<Expected> {
        Some(match self {
            Term::End => Expected::End,
            Term::Just(letter) => Expected::Literal(letter.to_string()),
            Term::Literal(text) | Term::Caseless(text) => Expected::Literal(text.to_string()),
            Term::Regex(index) => Expected::Pattern(PATTERNS[*index].0.into()),
            Term::Kind(letter) => Expected::Literal(format!("{:?}", Class::from(letter))),
            Term::Lexeme(lexeme) => lexeme.name()?,
            Term::Any => Expected::Label("any character".into()),
            Term::NotJust(_) => Expected::Label("a different character".into()),
            Term::Take(1) => Expected::Label("1 character".into()),
            Term::Take(count @ 2..) => Expected::Label(format!("{count} characters")),
            Term::Call(rule) => Expected::Label(format!("r{rule}")),
            Term::Label(label, _) => Expected::Label(label.to_string()),
            _ => return None,
        })
    }

    fn has(&self, test: fn(&Term) -> bool) -> bool {
        test(self) || self.parts().iter().any(|part| part.has(test))
    }
}

impl Spec {
    pub(crate) fn has(&self, test: fn(&Term) -> bool) -> bool {
        self.rules.iter().chain([&self.start]).any(|term| term.has(test))
    }

    pub(crate) fn tests_values(&self) -> bool {
        self.has(|term| matches!(term, Term::Filter(_) | Term::Bind(..) | Term::Framed(..)))
    }

    /// Whether what parses may depend on a span.
    pub(crate) fn tests_spans(&self) -> bool {
        use Term::*;
        const HAS_SPAN: fn(&Term) -> bool = |term| matches!(term, Spanned(_) | Table(..));
        self.has(HAS_SPAN)
            && self.has(|term| match term {
                Filter(subject) | Bind(subject, _) | Framed(_, subject, _) => {
                    subject.has(|part| HAS_SPAN(part) || matches!(part, Call(_)))
                }
                _ => false,
            })
    }

    pub(crate) fn is_context_free(&self) -> bool {
        use Term::*;
        !self.tests_values()
            && !self.has(|term| {
                matches!(term, Peek(_) | Not(_) | End | First(_) | Longest(_) | Committed(..))
            })
    }

    /// The same grammar without its empty successes, as streams need it.
    pub(crate) fn non_empty(&self) -> Spec {
        Spec { start: Term::NonEmpty(Box::new(self.start.clone())), rules: self.rules.clone() }
    }
}

/// A regex, a text that it matches, and a test for all such texts.
pub(crate) type Pattern = (&'static str, &'static str, fn(&str) -> bool);

/// Only the first can match nothing.
pub(crate) const PATTERNS: [Pattern; 5] = [
    ("b*", "b", |text| text.chars().all(|c| c == 'b')),
    ("a+", "aa", |text| !text.is_empty() && text.chars().all(|c| c == 'a')),
    ("a|aba", "aba", |text| text == "a" || text == "aba"),
    ("[bé]è?", "éè", |text| ["b", "é", "bè", "éè"].contains(&text)),
    ("ba*é", "baé", |text| {
        text.strip_prefix('b').is_some_and(|s| s.trim_start_matches('a') == "é")
    }),
];

pub(crate) fn digest(value: &str) -> usize {
    let mix = |hash: u32, byte| (hash ^ u32::from(byte)).wrapping_mul(0x0100_0193).rotate_left(9);
    value.bytes().fold(7, mix) as usize
}

pub(crate) fn number(value: &str) -> usize {
    digest(value) / 4 % 3
}

pub(crate) fn is_liked(value: &str) -> bool {
    !digest(value).is_multiple_of(3)
}

pub(crate) fn tagged(branch: usize, value: &str) -> String {
    format!("{branch}({value})")
}

pub(crate) fn listed(values: Vec<String>) -> String {
    format!("[{}]", values.join(","))
}

pub(crate) fn grouped(left: String, operator: String, right: String) -> String {
    format!("<{left} {operator} {right}>")
}
