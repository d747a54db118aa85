//! Pairs of parses that differ in one spelling or one line, and should cost about the same.
//!
//! Every grammar is of a list, and its value is the number of names in it.

use std::fmt::Debug;

use parser_core::prelude::*;
use parser_core::{Error, Input};

/// A parser with its input.
pub(crate) struct Side {
    pub(crate) parse: Box<dyn Fn() -> Result<usize, Error>>,
    /// The value, or the offset of the error.
    pub(crate) expected: Result<usize, usize>,
}

pub(crate) struct Pair {
    pub(crate) name: String,
    /// The hard side and its easy neighbour, on about so many bytes or tokens.
    pub(crate) sides: Box<dyn Fn(usize) -> [Side; 2]>,
}

type Names = Boxed<'static, str, usize>;
type Myself = Rule<'static, str, usize>;

/// A grammar, a piece of input to repeat, and a last line. A name is one capital, or `12`.
#[derive(Clone, Copy)]
struct Text(fn() -> Names, &'static str, &'static str);

const CALLS: &str = "F(A)(B, C); G(H(X)); Y; ";
const SUMS: &str = "X = A + F(B); G(Y); ";
const GROUPS: &str = "A .. (B .. C); ((((((((((X)))))))))); ";
const PATHS: &str = "A.B; !A.B.C; ";
const NESTED_CALLS: &str =
    "F(F(F(F(F(F(F(F(F(F(F(F(F(F(F(F(F(F(F(F(F(F(F(F(X))))))))))))))))))))))));";

pub(crate) fn all() -> Vec<Pair> {
    let one_line = |grammar, piece, line| [Text(grammar, piece, line), Text(grammar, piece, "")];
    let spelling = |hard, easy, piece| [Text(hard, piece, ""), Text(easy, piece, "")];
    let texts = [
        ("label", spelling(labelled_calls, calls, CALLS)),
        ("indirect", spelling(indirect_calls, calls, CALLS)),
        ("dangling-else", one_line(branches, "F(A); if (B) G(C); ", "if (A) if (B) C; else D;")),
        ("assignment", one_line(assignments, SUMS, NESTED_CALLS)),
        ("fraction", one_line(numbers, "12.abs;", "12.5;")),
        ("juxtaposed", [Text(juxtaposed, "F(A) ", ""), Text(separated, "F(A);", "")]),
        (
            "filter",
            spelling(|| paths(|it| it.filter(|n| *n > 0).boxed()), || paths(|it| it), PATHS),
        ),
        ("first", spelling(|| paths(|it| it.first().boxed()), || paths(|it| it), PATHS)),
        ("keyword", spelling(|| alternatives(unreserved()), || alternatives(name()), "A or B ")),
        ("parentheses", spelling(concatenations, factored_concatenations, GROUPS)),
    ];
    let mut pairs = Vec::new();
    for (name, [hard, easy]) in texts {
        pairs.push(pair(name, move |size| [hard.side(size), easy.side(size)]));
    }
    pairs.push(pair("tokens", |size| [statements(size, true), statements(size, false)]));
    pairs.push(pair("wide-tokens", |size| [sums::<u16>(size), sums::<u8>(size)]));
    for &(name, [Text(grammar, piece, _), _]) in &texts[..5] {
        let valid = Text(grammar, piece, "");
        pairs.push(pair(&format!("{name}-error"), move |size| {
            [valid.spoilt(size), valid.side(size)]
        }));
    }
    pairs
}

fn pair(name: &str, sides: impl Fn(usize) -> [Side; 2] + 'static) -> Pair {
    Pair { name: name.into(), sides: Box::new(sides) }
}

impl Text {
    fn text(self, size: usize) -> String {
        self.1.repeat(size / self.1.len()) + self.2
    }

    fn side(self, size: usize) -> Side {
        let text = self.text(size);
        let names = text.matches(char::is_uppercase).count() + text.matches("12").count();
        self.on(text, Ok(names))
    }

    /// With a call at the end that is not closed.
    fn spoilt(self, size: usize) -> Side {
        let text = self.text(size);
        let has_calls = text.contains('(');
        let offset = text.len() + if has_calls { 2 } else { 0 };
        self.on(text + "F(;", Err(offset))
    }

    fn on(self, text: String, expected: Result<usize, usize>) -> Side {
        let parser = HeapParser::new(self.0()).expect("the grammar is sound");
        Side { parse: Box::new(move || parser.parse(&text)), expected }
    }
}

fn name() -> Names {
    regex("[A-Z]+").token().to(1).boxed()
}

fn add((a, b): (usize, usize)) -> usize {
    a + b
}

fn list<I: Input + ?Sized + 'static>(
    item: impl Grammar<I, usize> + 'static,
) -> Boxed<'static, I, usize> {
    item.clone().foldl(item, |a, b| a + b).boxed()
}

fn ended(item: impl Grammar<str, usize>) -> impl Grammar<str, usize> {
    item.skip(symbol(";"))
}

fn group(inner: impl Grammar<str, usize>) -> impl Grammar<str, usize> {
    inner.delimited_by(symbol("("), symbol(")"))
}

/// `post "(" post *("," post) ")"`
fn call(post: Myself) -> impl Grammar<str, usize> {
    let arguments = post.clone().foldl(symbol(",").ignore_then(post.clone()), |a, b| a + b);
    (post, group(arguments)).map(add)
}

/// `post = post args / name`
fn post() -> Names {
    recursive(|post| call(post).or(name()))
}

fn calls() -> Names {
    list(ended(post()))
}

fn labelled_calls() -> Names {
    list(ended(recursive(|post| call(post).label("call").or(name()))))
}

/// `post = call / name`, `call = post args`
fn indirect_calls() -> Names {
    list(ended(rules(|rules| {
        let (post, applied) = (rules.declare("post"), rules.declare("call"));
        applied.define(call(post.clone()));
        post.define(applied.or(name()));
        post
    })))
}

/// `s = "if" c s "else" s / "if" c s / post ";"`
fn branches() -> Names {
    list(recursive(|statement: Myself| {
        let branch = symbol("if").ignore_then((group(post()), statement.clone())).map(add);
        let both = (branch.clone().skip(symbol("else")), statement).map(add);
        both.or(branch).or(ended(post()))
    }))
}

/// `a = lhs "=" a / lhs *("+" lhs)`, `lhs = name *("(" a ")")`
fn assignments() -> Names {
    list(ended(recursive(|assignment: Myself| {
        let place = name().foldl(group(assignment.clone()), |a, b| a + b);
        let sum = place.clone().foldl(symbol("+").ignore_then(place.clone()), |a, b| a + b);
        (place.skip(symbol("=")), assignment).map(add).or(sum)
    })))
}

/// `(int / int "." digits) ["." word] ";"`
fn numbers() -> Names {
    let digits = regex("[0-9]+").to(1);
    let number = digits.clone().or(digits.clone().skip((literal("."), digits)));
    list(ended(number.skip((literal("."), regex("[a-z]+")).optional())))
}

/// `p = p "(" p ")" / name / "(" p ")"`
fn applied() -> Names {
    recursive(|p: Myself| (p.clone(), group(p.clone())).map(add).or(name()).or(group(p)))
}

fn juxtaposed() -> Names {
    list(applied())
}

fn separated() -> Names {
    list(ended(applied()))
}

/// `p / "!" asked(p)`, where `p = p "." name / name`
fn paths(asked: fn(Names) -> Names) -> Names {
    let path = recursive(|path: Myself| (path.skip(symbol(".")), name()).map(add).or(name()));
    list(ended(path.clone().or(symbol("!").ignore_then(asked(path)))))
}

fn or_keyword() -> impl Grammar<str, ()> {
    literal("or").not_followed_by(regex("[A-Za-z]")).token().to(())
}

fn unreserved() -> Names {
    or_keyword().not().ignore_then(regex("[A-Za-z]+")).token().to(1).boxed()
}

/// `e = e "or" id / id`
fn alternatives(id: Names) -> Names {
    list(recursive(|e: Myself| (e.skip(or_keyword()), id.clone()).map(add).or(id)))
}

/// `e = atom ".." e / atom`, `atom = name / "(" e ")"`
fn concatenations() -> Names {
    list(ended(recursive(|e: Myself| {
        let atom = name().or(group(e.clone()));
        (atom.clone().skip(symbol("..")), e).map(add).or(atom)
    })))
}

/// `e = atom [".." e]`
fn factored_concatenations() -> Names {
    list(ended(recursive(|e: Myself| {
        let rest = symbol("..").ignore_then(e.clone()).or(pure(0));
        (name().or(group(e)), rest).map(add)
    })))
}

#[derive(Clone, Debug, PartialEq)]
enum Token {
    Name,
    Open,
    Close,
    Semi,
}

/// `(Name / Name Open Close) Semi`
fn statements(size: usize, ends_in_a_call: bool) -> Side {
    use Token::*;
    let mut tokens: Vec<_> = (0..size / 2).flat_map(|_| [Name, Semi]).collect();
    if ends_in_a_call {
        tokens.splice(tokens.len() - 1.., [Open, Close, Semi]);
    }
    let name = just::<[Token]>(Name).to(1);
    let statement = name.clone().or(name.skip((just(Open), just(Close)))).skip(just(Semi));
    let parser = HeapParser::new(list(statement)).expect("the grammar is sound");
    Side { parse: Box::new(move || parser.parse(&tokens)), expected: Ok(size / 2) }
}

/// `e = e "+" t / t`, `t = t "*" f / f`, `f = "N" / "(" e ")"`
fn sums<T>(size: usize) -> Side
where
    T: From<u8> + Clone + Debug + PartialEq + Send + Sync + 'static,
{
    let piece = b"N+N*(N+N);";
    let tokens: Vec<_> = piece.repeat(size / piece.len()).into_iter().map(T::from).collect();
    let mark = |byte| just::<[T]>(T::from(byte));
    let level = |operand: Boxed<'static, [T], usize>, operator| {
        recursive(|level| (level.skip(mark(operator)), operand.clone()).map(add).or(operand))
    };
    let sum = recursive(|sum| {
        let factor = mark(b'N').to(1).or(sum.delimited_by(mark(b'('), mark(b')')));
        level(level(factor.boxed(), b'*'), b'+')
    });
    let parser = HeapParser::new(list(sum.skip(mark(b';')))).expect("the grammar is sound");
    Side { parse: Box::new(move || parser.parse(&tokens)), expected: Ok(size / piece.len() * 4) }
}
