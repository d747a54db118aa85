//! The language in winnow, tuned: bytes, `dispatch!`, its Pratt parser and an empty error type.

use winnow::combinator::{
    Infix, Prefix, alt, delimited, dispatch, expression, fail, opt, peek, preceded, repeat,
    separated, terminated,
};
use winnow::error::EmptyError;
use winnow::prelude::*;
use winnow::stream::{AsChar, Stateful, Stream};
use winnow::token::{any, take_till, take_until, take_while};

use super::ast::{Block, Expr, Operator, Statement, is_keyword};
use crate::rows::peers::source::text_of;

type Input<'i> = Stateful<&'i [u8], &'i str>;
type Parsed<T> = Result<T, EmptyError>;

pub(super) fn parse(source: &str) -> Option<Block<'_>> {
    let mut input = Input { input: source.as_bytes(), state: source };
    let program = preceded(blank, repeat(0.., statement)).parse_next(&mut input).ok()?;
    input.is_empty().then_some(program)
}

fn block<'i>(input: &mut Input<'i>) -> Parsed<Block<'i>> {
    delimited(mark(b'{'), repeat(0.., statement), mark(b'}')).parse_next(input)
}

fn statement<'i>(input: &mut Input<'i>) -> Parsed<Statement<'i>> {
    let ended = || terminated(expr, mark(b';'));
    let start = input.checkpoint();
    match opt(word).parse_next(input)? {
        Some("let") => (name, mark(b'='), ended())
            .map(|(name, (), value)| Statement::Let(name, value))
            .parse_next(input),
        Some("fn") => {
            let parameters = delimited(mark(b'('), separated(0.., name, mark(b',')), mark(b')'));
            (name, parameters, block)
                .map(|(name, parameters, body)| Statement::Function(name, parameters, body))
                .parse_next(input)
        }
        Some("if") => (expr, block, opt(preceded(word.verify(|word: &str| word == "else"), block)))
            .map(|(test, yes, no)| Statement::If(test, yes, no))
            .parse_next(input),
        Some("while") => {
            (expr, block).map(|(test, body)| Statement::While(test, body)).parse_next(input)
        }
        Some("return") => ended().map(Statement::Return).parse_next(input),
        Some(name) if input.starts_with(b"=") && !input.starts_with(b"==") && !is_keyword(name) => {
            preceded(mark(b'='), ended()).map(|e| Statement::Assign(name, e)).parse_next(input)
        }
        None if input.starts_with(b"{") => block.map(Statement::Block).parse_next(input),
        _ => {
            input.reset(&start);
            ended().map(Statement::Expr).parse_next(input)
        }
    }
}

fn expr<'i>(input: &mut Input<'i>) -> Parsed<Expr<'i>> {
    // An operator's action is a function pointer, so it cannot capture the operator.
    macro_rules! left {
        ($power:literal, $operator:ident) => {
            Infix::Left($power, |_, a, b| Ok(Expr::binary(a, Operator::$operator, b)))
        };
    }
    let prefix = dispatch! {any;
        b'-' => Prefix(11, |_, operand| Ok(Expr::Negate(Box::new(operand)))),
        b'!' => Prefix(11, |_, operand| Ok(Expr::Not(Box::new(operand)))),
        _ => fail,
    };
    let infix = dispatch! {any;
        b'|' => preceded(b'|', left!(1, Or)),
        b'&' => preceded(b'&', left!(3, And)),
        b'<' => alt((preceded(b'=', left!(5, AtMost)), left!(5, Less))),
        b'>' => alt((preceded(b'=', left!(5, AtLeast)), left!(5, Greater))),
        b'=' => preceded(b'=', left!(5, Equal)),
        b'!' => preceded(b'=', left!(5, Unequal)),
        b'+' => left!(7, Add),
        b'-' => left!(7, Subtract),
        b'*' => left!(9, Multiply),
        b'/' => left!(9, Divide),
        b'%' => left!(9, Remainder),
        _ => fail,
    };
    expression(atom)
        .prefix(terminated(prefix, blank))
        .infix(terminated(infix, blank))
        .parse_next(input)
}

fn atom<'i>(input: &mut Input<'i>) -> Parsed<Expr<'i>> {
    let source = input.state;
    let digits = || terminated(take_while(1.., AsChar::is_dec_digit), blank);
    let string = || terminated((b'"', take_till(0.., [b'"', b'\n']), b'"').take(), blank);
    dispatch! {peek(any);
        b'0'..=b'9' => digits().verify_map(|n| text_of(source, n).parse().ok()).map(Expr::Number),
        b'"' => string().map(|bytes| Expr::String(text_of(source, bytes))),
        b'(' => delimited(mark(b'('), expr, mark(b')')),
        _ => named,
    }
    .parse_next(input)
}

fn named<'i>(input: &mut Input<'i>) -> Parsed<Expr<'i>> {
    let arguments = delimited(mark(b'('), separated(0.., expr, mark(b',')), mark(b')'));
    Ok(match word(input)? {
        "true" => Expr::Bool(true),
        "false" => Expr::Bool(false),
        word if is_keyword(word) => return Err(EmptyError),
        name => match opt(arguments).parse_next(input)? {
            Some(arguments) => Expr::Call(name, arguments),
            None => Expr::Variable(name),
        },
    })
}

fn name<'i>(input: &mut Input<'i>) -> Parsed<&'i str> {
    word.verify(|word: &str| !is_keyword(word)).parse_next(input)
}

#[inline]
fn word<'i>(input: &mut Input<'i>) -> Parsed<&'i str> {
    let run = take_while(1.., |byte: u8| byte.is_ascii_alphanumeric() || byte == b'_');
    let word = run.verify(|bytes: &[u8]| !bytes[0].is_ascii_digit());
    terminated(word, blank).parse_next(input).map(|bytes| text_of(input.state, bytes))
}

#[inline]
fn mark<'i>(byte: u8) -> impl Parser<Input<'i>, (), EmptyError> {
    preceded(byte, blank)
}

#[inline]
fn blank(input: &mut Input<'_>) -> Parsed<()> {
    loop {
        take_while(0.., (b' ', b'\t', b'\r', b'\n')).parse_next(input)?;
        match input.input {
            [b'/', b'/', ..] => take_till(0.., b'\n').void().parse_next(input)?,
            [b'/', b'*', ..] => ("/*", take_until(0.., "*/"), "*/").void().parse_next(input)?,
            _ => return Ok(()),
        }
    }
}
