//! The grammar of ABNF (RFC 5234 and RFC 7405), in the crate's own combinators.
//!
//! Pasted grammars are indented in every way, so here a line break is one more blank, and a rule
//! ends where `name =` starts the next. `layout` checks the lines afterwards.

use std::fmt;
use std::ops::Range;
use std::sync::LazyLock;

use update_monad::No;

use super::syntax::{Clause, Element, Form};
use super::{hints, list};
use crate::abnf::error::{Error, ErrorKind};
use crate::combinator::Rule;
use crate::grammar::{Grammar, caseless, choice, literal, recursive, regex, regex_or_empty};
use crate::limits::Limits;
use crate::parser::{HeapParser, Parser};

/// The most brackets around an element. It bounds all recursion over elements.
const NESTING: usize = 200;

/// Blanks and comments. Web pages and joined files add no-break spaces and byte-order marks.
const GAP: &str = r"([ \t\r\n\f\u{A0}\u{FEFF}]|;[^\r\n]*[\r\n])*";
const NAME: &str = "[A-Za-z][A-Za-z0-9-]*";

pub(super) fn read(text: &str) -> Result<Vec<Clause>, Error> {
    static READER: LazyLock<HeapParser<str, Vec<Clause>, No>> = LazyLock::new(|| {
        let reader = HeapParser::new(rule_list()).expect("the grammar of ABNF is sound");
        reader.with_limits(Limits::default().nesting(NESTING))
    });
    READER.parse(text).map_err(|error| {
        if error.found() == Some("\0") {
            let message = "unexpected NUL; if the text is UTF-16, save it as UTF-8";
            return Error::in_text(ErrorKind::Syntax, message, error.span(), text);
        }
        let kind = match error.kind() {
            _ if error.inner().is_some_and(|inner| inner.is::<TooLarge>()) => ErrorKind::Limit,
            crate::ErrorKind::Syntax | crate::ErrorKind::Convert => ErrorKind::Syntax,
            _ => ErrorKind::Limit,
        };
        let hint = hints::for_syntax(text, error.offset()).filter(|_| error.inner().is_none());
        let message = error.message() + &hint.map_or(String::new(), |hint| format!("; {hint}"));
        Error::in_text(kind, &message, error.span(), text)
    })
}

fn rule_list() -> impl Grammar<str, Vec<Clause>, No> {
    let gap = regex_or_empty(&format!(r"{GAP}(;[^\r\n]*)?")).to(()).label("");
    let defined_as = literal("=/").to(true).or(literal("=").to(false)).first();
    let name = regex(NAME).span().label("rule name");
    let definition =
        (name.skip(gap.clone()), defined_as.skip(gap.clone()), alternation(gap.clone()))
            .map(|(name, is_incremental, body)| Clause { name, is_incremental, body });
    gap.ignore_then(definition.many())
}

fn alternation(gap: impl Grammar<str, (), No> + 'static) -> impl Grammar<str, Element> {
    recursive(|alternation: Rule<str, Element>| {
        let inside = gap.clone().ignore_then(alternation);
        let group = inside.clone().delimited_by(literal("("), literal(")"));
        let option = inside.delimited_by(literal("["), literal("]")).map(|item| Form::Repeat {
            item: Box::new(item),
            min: 0,
            max: Some(1),
        });
        let next_rule = regex(&format!("{NAME}{GAP}="));
        let name = next_rule.not().ignore_then(regex(NAME)).map_slice(|_| Form::Name);
        let form = name.or(quoted()).or(number()).or(prose()).or(option).spanned();
        let element = form.map(|(form, span)| Element { form, span }).or(group).label("element");
        let bounds = regex(r"[0-9]+|[0-9]*[*#][0-9]*").convert(|text: String| bounds(&text));
        let repetition = (bounds.label("").optional(), element).spanned().convert(repetition);
        let concatenation = repetition.skip(gap.clone()).many1();
        let concatenation = concatenation.map(|parts| Element::joining(parts, Form::Concatenation));
        let alternatives = concatenation.sep_by1(literal("/").skip(gap));
        alternatives.map(|parts| Element::joining(parts, Form::Alternation))
    })
}

struct Repeats {
    min: u32,
    max: Option<u32>,
    is_list: bool,
}

type Repetition = ((Option<Repeats>, Element), Range<usize>);

fn repetition(((bounds, item), span): Repetition) -> Result<Element, TooLarge> {
    match bounds {
        None => Ok(item),
        Some(Repeats { min, max, is_list: true }) => {
            list::expand(item, (min, max), &span).ok_or(TooLarge::List)
        }
        Some(Repeats { min, max, .. }) => {
            Ok(Element { form: Form::Repeat { item: Box::new(item), min, max }, span })
        }
    }
}

fn quoted() -> impl Grammar<str, Form> {
    let is_caseless = caseless("%s").to(false).or(caseless("%i").to(true)).optional();
    let text = regex_or_empty("[ !#-~]*").label("printable ASCII");
    (is_caseless, text.delimited_by(literal("\""), literal("\"")))
        .map(|(caseless, text)| Form::Quoted { text, caseless: caseless.unwrap_or(true) })
}

fn prose() -> impl Grammar<str, Form> {
    // Long prose is wrapped like any other text of an RFC.
    let text = regex_or_empty(r"[^>\r\n]*([\r\n][\r\n\f]*[ \t]+[^<>=\r\n]*)*").label("");
    text.delimited_by(literal("<"), literal(">")).map_slice(|_| Form::Prose)
}

fn number() -> impl Grammar<str, Form> {
    let in_base = |prefix, radix| {
        // All letters and digits are taken, or `%b012` would be `%b01` and a repeat.
        let value = regex("[0-9A-Za-z]+").convert(move |digits: String| value(&digits, radix));
        let value = value.label("digits");
        let range = (value.clone().skip(literal("-")), value.clone()).convert(|(first, last)| {
            (first <= last).then_some(Form::Range(first, last)).ok_or("the range runs backwards")
        });
        caseless(prefix).ignore_then(range.or(value.sep_by1(literal(".")).map(Form::Values)))
    };
    choice([in_base("%x", 16), in_base("%d", 10), in_base("%b", 2)])
}

type BadNumber = Box<dyn std::error::Error + Send + Sync>;

fn bounds(text: &str) -> Result<Repeats, BadNumber> {
    let (min, max) = text.split_once(['*', '#']).unwrap_or((text, text));
    let bound = |digits: &str| (!digits.is_empty()).then(|| value(digits, 10)).transpose();
    match (bound(min)?.unwrap_or(0), bound(max)?) {
        (min, Some(max)) if max < min => {
            Err(format!("a repeat cannot be at least {min} and at most {max}").into())
        }
        (min, max) => Ok(Repeats { min, max, is_list: text.contains('#') }),
    }
}

fn value(digits: &str, radix: u32) -> Result<u32, BadNumber> {
    match digits.chars().find(|digit| !digit.is_digit(radix)) {
        Some(other) => Err(format!("`{other}` is not a digit in base {radix}").into()),
        None => u32::from_str_radix(digits, radix).map_err(|_| TooLarge::Number.into()),
    }
}

#[derive(Debug)]
enum TooLarge {
    Number,
    List,
}

impl fmt::Display for TooLarge {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            TooLarge::Number => write!(f, "the number is past the limit of {}", u32::MAX),
            TooLarge::List => {
                f.write_str("past the limit of `#` lists in a list; name the inner ones")
            }
        }
    }
}

impl std::error::Error for TooLarge {}
