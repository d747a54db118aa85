//! The language on tokens in winnow, tuned: `dispatch!`, its Pratt parser and an empty error type.

use winnow::combinator::{
    Infix, Prefix, delimited, dispatch, expression, fail, opt, preceded, repeat, separated,
    terminated,
};
use winnow::error::EmptyError;
use winnow::prelude::*;
use winnow::token::any;

use super::super::ast::{Block, Expr, Operator, Statement};
use super::lexer::{Kind, Token};

type Input<'t, 'i> = &'t [Token<'i>];
type Parsed<T> = Result<T, EmptyError>;

pub(super) fn parse<'i>(mut tokens: Input<'_, 'i>) -> Option<Block<'i>> {
    let program = repeat(0.., statement).parse_next(&mut tokens).ok()?;
    tokens.is_empty().then_some(program)
}

fn block<'i>(input: &mut Input<'_, 'i>) -> Parsed<Block<'i>> {
    delimited(one(Kind::Begin), repeat(0.., statement), one(Kind::End)).parse_next(input)
}

fn statement<'i>(input: &mut Input<'_, 'i>) -> Parsed<Statement<'i>> {
    use Kind::*;
    let ended = || terminated(expr, one(Semicolon));
    let start = *input;
    let first: Token<'i> = any.parse_next(input)?;
    match first.kind {
        Let => (one(Name), one(Assign), ended())
            .map(|(name, _, value)| Statement::Let(name, value))
            .parse_next(input),
        Fn => (
            one(Name),
            delimited(one(Open), separated(0.., one(Name), one(Comma)), one(Close)),
            block,
        )
            .map(|(name, parameters, body)| Statement::Function(name, parameters, body))
            .parse_next(input),
        If => (expr, block, opt(preceded(one(Else), block)))
            .map(|(test, yes, no)| Statement::If(test, yes, no))
            .parse_next(input),
        While => (expr, block).map(|(test, body)| Statement::While(test, body)).parse_next(input),
        Return => ended().map(Statement::Return).parse_next(input),
        Name if input.first().is_some_and(|next| next.kind == Assign) => {
            preceded(any, ended()).map(|e| Statement::Assign(first.text, e)).parse_next(input)
        }
        Begin => {
            terminated(repeat(0.., statement), one(End)).map(Statement::Block).parse_next(input)
        }
        End => Err(EmptyError),
        _ => {
            *input = start;
            ended().map(Statement::Expr).parse_next(input)
        }
    }
}

fn expr<'i>(input: &mut Input<'_, 'i>) -> Parsed<Expr<'i>> {
    macro_rules! left {
        ($power:literal, $operator:ident) => {
            Infix::Left($power, |_, a, b| Ok(Expr::binary(a, Operator::$operator, b)))
        };
    }
    let next_kind = || any.map(|token: Token<'i>| token.kind);
    let prefix = dispatch! {next_kind();
        Kind::Minus => Prefix(11, |_, operand| Ok(Expr::Negate(Box::new(operand)))),
        Kind::Not => Prefix(11, |_, operand| Ok(Expr::Not(Box::new(operand)))),
        _ => fail,
    };
    let infix = dispatch! {next_kind();
        Kind::Or => left!(1, Or),
        Kind::And => left!(3, And),
        Kind::Less => left!(5, Less),
        Kind::AtMost => left!(5, AtMost),
        Kind::Greater => left!(5, Greater),
        Kind::AtLeast => left!(5, AtLeast),
        Kind::Equal => left!(5, Equal),
        Kind::Unequal => left!(5, Unequal),
        Kind::Plus => left!(7, Add),
        Kind::Minus => left!(7, Subtract),
        Kind::Star => left!(9, Multiply),
        Kind::Slash => left!(9, Divide),
        Kind::Percent => left!(9, Remainder),
        _ => fail,
    };
    expression(atom).prefix(prefix).infix(infix).parse_next(input)
}

fn atom<'i>(input: &mut Input<'_, 'i>) -> Parsed<Expr<'i>> {
    use Kind::*;
    let Token { kind, text } = any.parse_next(input)?;
    match kind {
        Number => text.parse().map(Expr::Number).map_err(|_| EmptyError),
        String => Ok(Expr::String(text)),
        True | False => Ok(Expr::Bool(kind == True)),
        Open => terminated(expr, one(Close)).parse_next(input),
        Name => opt(delimited(one(Open), separated(0.., expr, one(Comma)), one(Close)))
            .map(|arguments| arguments.map_or(Expr::Variable(text), |all| Expr::Call(text, all)))
            .parse_next(input),
        _ => Err(EmptyError),
    }
}

#[inline]
fn one<'t, 'i: 't>(kind: Kind) -> impl Parser<Input<'t, 'i>, &'i str, EmptyError> {
    any.verify_map(move |token: Token<'i>| (token.kind == kind).then_some(token.text))
}
