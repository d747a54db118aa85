//! One spelling, one hard line or one mistake must not change the cost of all the rest.
//!
//! Each grammar is a list of statements. Its tokens are single letters, so that it reads text, bytes
//! and tokens alike, and its value is the number of `x`s.

use std::borrow::Borrow;

use parser_core::prelude::*;
use parser_core::{Error, Limits, Next, StreamInput};

use crate::{loaded, mistake, nested};

const LENGTH: usize = 8000;

/// All that a verdict or an error may need, and a parse that hands over only its hard lines.
const LITTLE: usize = 100 << 10;

/// The most for each letter, if the general engine parses them all.
const STEPS: u64 = 14;
const BYTES: usize = 128;
const LINEAR: usize = BYTES * LENGTH;

trait Letters:
    StreamInput<Item: From<u8> + PartialEq + Send + Sync> + ToOwned<Owned: Borrow<Self>> + 'static
{
    fn encode(text: &str) -> Self::Owned;

    fn views(&self) -> (Self::Source<'_>, &[Self::Unit]);
}

impl Letters for str {
    fn encode(text: &str) -> String {
        text.into()
    }

    fn views(&self) -> (&str, &[u8]) {
        (self, self.as_bytes())
    }
}

macro_rules! slices {
    ($($item:ty)*) => {$(
        impl Letters for [$item] {
            fn encode(text: &str) -> Vec<$item> {
                text.bytes().map(<$item>::from).collect()
            }

            fn views(&self) -> (&Self, &Self) {
                (self, self)
            }
        }
    )*};
}
slices!(u8 u16);

type Count<I> = Boxed<'static, I, usize>;
type Myself<I> = Rule<'static, I, usize>;

fn letter<I: Letters + ?Sized>(letter: char) -> impl Grammar<I, usize> {
    just((letter as u8).into()).to(usize::from(letter == 'x'))
}

fn both<I: Letters + ?Sized>(
    first: impl Grammar<I, usize>,
    second: impl Grammar<I, usize>,
) -> impl Grammar<I, usize> {
    (first, second).map(|(a, b)| a + b)
}

fn group<I: Letters + ?Sized>(inner: impl Grammar<I, usize>) -> impl Grammar<I, usize> {
    inner.delimited_by(letter('('), letter(')'))
}

fn list<I: Letters + ?Sized>(item: Count<I>) -> Count<I> {
    item.clone().foldl(item, |a, b| a + b).boxed()
}

fn statements<I: Letters + ?Sized>(item: Count<I>) -> Count<I> {
    list(item.skip(letter(';')).boxed())
}

/// The input is `piece` many times, with `line` in the middle and at the end.
struct Case<'a> {
    piece: &'a str,
    line: &'a str,
}

impl Case<'_> {
    fn text(&self) -> String {
        (self.piece.repeat(LENGTH / 2 / self.piece.len()) + self.line).repeat(2)
    }

    /// Gives the value of the valid text, and the memory that it took.
    fn check<I: Letters + ?Sized, O: 'static>(&self, grammar: Boxed<'static, I, O>) -> (O, usize) {
        let (text, medium) = (self.text(), std::any::type_name::<I>());
        let [valid, spoilt] = [&text, &format!("{text}x)")].map(|text| I::encode(text));
        let [valid, spoilt] = [&valid, &spoilt].map(|input| input.borrow().views());

        let parser = HeapParser::new(grammar).unwrap();
        let parser = parser.with_limits(Limits::default().memory(BYTES * text.len()));
        let profile = parser.profile(valid.0).unwrap();
        assert!(profile.steps <= STEPS * text.len() as u64, "{medium}: {profile:?}");
        assert_eq!(items(&parser, valid.1), Ok(1), "a stream of {medium}");
        let value = parser.parse(valid.0).unwrap();

        let parser = parser.with_limits(Limits::default().memory(LITTLE));
        assert_eq!(parser.is_match(valid.0), Ok(true), "{medium}");
        assert_eq!(parser.is_match(spoilt.0), Ok(false), "{medium}");
        assert_eq!(mistake(parser.parse(spoilt.0)), text.len() + 1, "{medium}");
        assert_eq!(mistake(parser.validate(spoilt.0)), text.len() + 1, "{medium}");
        (value, profile.memory)
    }
}

fn items<I: Letters + ?Sized, O: 'static>(
    parser: &HeapParser<'static, I, O>,
    units: &[I::Unit],
) -> Result<usize, Error> {
    let (mut stream, mut chunks, mut items) = (parser.stream(), units.chunks(1000), 0);
    loop {
        match stream.pull()? {
            Next::Item(_) => items += 1,
            Next::End => return Ok(items),
            Next::NeedMore => match chunks.next() {
                Some(chunk) => stream.push(chunk),
                None => stream.close(),
            },
        }
    }
}

/// A test of `grammar` on each kind of input, within `memory`, and of its twin in ABNF if it has one.
macro_rules! cliff {
    ($name:ident, $grammar:ident, $piece:expr, $line:expr, $memory:expr $(, $abnf:expr)?) => {
        #[test]
        fn $name() {
            let case = Case { piece: $piece, line: $line };
            let results = [
                case.check($grammar::<str>()),
                case.check($grammar::<[u8]>()),
                case.check($grammar::<[u16]>()),
            ];
            for (value, memory) in results {
                assert_eq!(value, case.text().matches('x').count());
                assert!(memory <= $memory, "{results:?}");
            }
            $(
                let (tree, _) = case.check(loaded(&$abnf.replace('\'', "\"")).consuming().boxed());
                assert_eq!(tree.root().span(), 0..case.text().len());
            )?
        }
    };
}

fn labelled<I: Letters + ?Sized>() -> Count<I> {
    statements(recursive(|post: Myself<I>| {
        both(post.clone(), group(post)).label("call").or(letter('x'))
    }))
}
cliff!(a_label_on_left_recursion, labelled, "x(x)(x(x));x;", "", LITTLE);

fn indirect<I: Letters + ?Sized>() -> Count<I> {
    statements(rules(|rules| {
        let (post, call) = (rules.declare("post"), rules.declare("call"));
        call.define(both(post.clone(), group(post.clone())));
        post.define(call.or(letter('x')));
        post
    }))
}
cliff!(
    indirect_left_recursion,
    indirect,
    "x(x)(x(x));x;",
    "",
    LITTLE,
    "all = 1*(post ';')\npost = call / 'x'\ncall = post '(' post ')'"
);

fn branches<I: Letters + ?Sized>() -> Count<I> {
    list(recursive(|statement: Myself<I>| {
        let branch = letter('i').ignore_then(statement.clone());
        let plain = letter('x').skip(letter(';'));
        both(branch.clone().skip(letter('e')), statement).or(branch).or(plain)
    }))
}
cliff!(
    a_dangling_else,
    branches,
    "x;ix;ix;ex;",
    "iix;ex;",
    LITTLE,
    "all = 1*s\ns = 'i' s 'e' s / 'i' s / 'x' ';'"
);

fn assignments<I: Letters + ?Sized>() -> Count<I> {
    statements(recursive(|assignment: Myself<I>| {
        let place = letter('x').foldl(group(assignment.clone()), |a, b| a + b);
        both(place.clone().skip(letter('=')), assignment).or(place)
    }))
}
cliff!(
    a_long_common_start,
    assignments,
    "x=x(x);x;",
    &format!("{}x{};", "x(".repeat(24), ")".repeat(24)),
    LINEAR,
    "all = 1*(a ';')\na = place '=' a / place\nplace = 'x' *('(' a ')')"
);

fn shorter_first<I: Letters + ?Sized>() -> Count<I> {
    statements(letter('x').or(letter('x').skip((letter('('), letter(')')))).boxed())
}
cliff!(
    the_shorter_alternative_first,
    shorter_first,
    "x;",
    "x();",
    LITTLE,
    "all = 1*(('x' / 'x' '(' ')') ';')"
);

fn numbers<I: Letters + ?Sized>() -> Count<I> {
    let number = letter('x').or(both(letter('x').skip(letter('.')), letter('x')));
    statements(number.skip((letter('.'), letter('w')).optional()).boxed())
}
cliff!(
    a_fraction_or_a_method,
    numbers,
    "x.w;",
    "x.x;",
    LITTLE,
    "all = 1*(('x' / 'x.x') ['.w'] ';')"
);

fn sums<I: Letters + ?Sized>() -> Count<I> {
    let level = |operand: Count<I>, operator| {
        recursive(|level| both(level.skip(letter(operator)), operand.clone()).or(operand))
    };
    statements(recursive(|sum| level(level(letter('x').or(group(sum)).boxed(), '*'), '+')))
}
cliff!(
    levels_of_left_recursion,
    sums,
    "x+x*(x+x);",
    "",
    LITTLE,
    "all = 1*(e ';')\ne = e '+' t / t\nt = t '*' f / f\nf = 'x' / '(' e ')'"
);

fn juxtaposed<I: Letters + ?Sized>() -> Count<I> {
    list(recursive(|p: Myself<I>| both(p.clone(), group(p.clone())).or(letter('x')).or(group(p))))
}
cliff!(
    a_call_or_the_next_statement,
    juxtaposed,
    "x(x)",
    "",
    LINEAR,
    "all = 1*p\np = p '(' p ')' / 'x' / '(' p ')'"
);

fn path<I: Letters + ?Sized>() -> Count<I> {
    recursive(|path| both(path.skip(letter('.')), letter('x')).or(letter('x')))
}

fn filtered<I: Letters + ?Sized>() -> Count<I> {
    let path = path();
    statements(path.clone().or(letter('!').ignore_then(path.filter(|&names| names > 0))).boxed())
}
cliff!(left_recursion_under_a_filter_elsewhere, filtered, "x.x;", "!x.x.x;", LINEAR);

fn committed<I: Letters + ?Sized>() -> Count<I> {
    let path = path();
    statements(path.clone().or(letter('!').ignore_then(path.first())).boxed())
}
cliff!(left_recursion_under_first_elsewhere, committed, "x.x;", "!x.x.x;", LINEAR);

fn guarded_names<I: Letters + ?Sized>() -> Count<I> {
    let word = letter('x').or(letter('o'));
    let keyword = letter('o').not_followed_by(word.clone()).skip(letter(' '));
    let name = keyword.clone().not().ignore_then(word).skip(letter(' ')).boxed();
    list(recursive(|e| both(e.skip(keyword), name.clone()).or(name)))
}
cliff!(a_keyword_guard, guarded_names, "x o x ", "", LINEAR);

fn concatenations<I: Letters + ?Sized>() -> Count<I> {
    statements(recursive(|e: Myself<I>| {
        let atom = letter('x').or(group(e.clone()));
        both(atom.clone().skip(letter('.')), e).or(atom)
    }))
}
cliff!(
    right_recursion_in_parentheses,
    concatenations,
    &(nested(10, "x") + ";x.x;"),
    "",
    LINEAR,
    "all = 1*(e ';')\ne = atom '.' e / atom\natom = 'x' / '(' e ')'"
);
