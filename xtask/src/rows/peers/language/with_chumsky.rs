//! The language in chumsky, tuned: bytes, its Pratt parser and an empty error type.

use chumsky::pratt::{infix, left, prefix};
use chumsky::prelude::*;

use super::ast::{Block, Expr, Operator, Statement, is_keyword};
use crate::rows::peers::source::text_of;

/// A parser for the bytes of `source`.
pub(super) fn parser<'i>(source: &'i str) -> impl Parser<'i, &'i [u8], Block<'i>> {
    let statement = recursive(|statement| {
        let expr = expression(source);
        let name = word(source).filter(|word| !is_keyword(word));
        let block = statement.repeated().collect().delimited_by(mark(b"{"), mark(b"}"));
        let ended = expr.clone().then_ignore(mark(b";"));
        let binding = name.then_ignore(mark(b"=")).then(ended.clone());
        let parameters = name.separated_by(mark(b",")).collect();
        let otherwise = keyword(b"else").ignore_then(block.clone()).or_not();

        let signature = name.then(parameters.delimited_by(mark(b"("), mark(b")")));
        let declaration = keyword(b"let").ignore_then(binding.clone());
        let function = keyword(b"fn").ignore_then(signature).then(block.clone());
        let branch = keyword(b"if").ignore_then(group((expr.clone(), block.clone(), otherwise)));
        let repeat = keyword(b"while").ignore_then(expr).then(block.clone());
        choice((
            declaration.map(|(name, value)| Statement::Let(name, value)),
            function.map(|((name, parameters), body)| Statement::Function(name, parameters, body)),
            branch.map(|(test, yes, no)| Statement::If(test, yes, no)),
            repeat.map(|(test, body)| Statement::While(test, body)),
            keyword(b"return").ignore_then(ended.clone()).map(Statement::Return),
            binding.map(|(name, value)| Statement::Assign(name, value)),
            ended.map(Statement::Expr),
            block.map(Statement::Block),
        ))
    });
    blank().ignore_then(statement.repeated().collect())
}

fn expression<'i>(source: &'i str) -> impl Parser<'i, &'i [u8], Expr<'i>> + Clone {
    use Operator::*;
    recursive(|expr| {
        let digits = any().filter(u8::is_ascii_digit).repeated().at_least(1).to_slice();
        let number =
            digits.try_map(|n, _| text_of(source, n).parse().map_err(|_| EmptyErr::default()));
        let string = none_of(b"\"\n").repeated().delimited_by(just(b'"'), just(b'"')).to_slice();
        let arguments = expr.clone().separated_by(mark(b",")).collect();
        let name = word(source).filter(|word| !is_keyword(word));
        let named = name.then(arguments.delimited_by(mark(b"("), mark(b")")).or_not());
        let atom = choice((
            named.map(|(name, arguments)| match arguments {
                Some(arguments) => Expr::Call(name, arguments),
                None => Expr::Variable(name),
            }),
            number.map(Expr::Number).then_ignore(blank()),
            string.map(|bytes| Expr::String(text_of(source, bytes))).then_ignore(blank()),
            expr.delimited_by(mark(b"("), mark(b")")),
            keyword(b"true").map(|()| Expr::Bool(true)),
            keyword(b"false").map(|()| Expr::Bool(false)),
        ));
        let product =
            choice((mark(b"*").to(Multiply), mark(b"/").to(Divide), mark(b"%").to(Remainder)));
        let sum = mark(b"+").to(Add).or(mark(b"-").to(Subtract));
        let comparison = choice((
            mark(b"<=").to(AtMost),
            mark(b"<").to(Less),
            mark(b">=").to(AtLeast),
            mark(b">").to(Greater),
            mark(b"==").to(Equal),
            mark(b"!=").to(Unequal),
        ));
        atom.pratt((
            prefix(6, mark(b"-"), |(), operand, _| Expr::Negate(Box::new(operand))),
            prefix(6, mark(b"!"), |(), operand, _| Expr::Not(Box::new(operand))),
            infix(left(5), product, |a, operator, b, _| Expr::binary(a, operator, b)),
            infix(left(4), sum, |a, operator, b, _| Expr::binary(a, operator, b)),
            infix(left(3), comparison, |a, operator, b, _| Expr::binary(a, operator, b)),
            infix(left(2), mark(b"&&"), |a, (), b, _| Expr::binary(a, And, b)),
            infix(left(1), mark(b"||"), |a, (), b, _| Expr::binary(a, Or, b)),
        ))
    })
}

fn word<'i>(source: &'i str) -> impl Parser<'i, &'i [u8], &'i str> + Copy {
    let first = any().filter(|byte: &u8| byte.is_ascii_alphabetic() || *byte == b'_');
    let word = first.then(word_byte().repeated()).to_slice();
    word.map(|bytes| text_of(source, bytes)).then_ignore(blank())
}

fn keyword<'i, const N: usize>(word: &'static [u8; N]) -> impl Parser<'i, &'i [u8], ()> + Copy {
    just(word).then(word_byte().not()).ignore_then(blank())
}

fn word_byte<'i>() -> impl Parser<'i, &'i [u8], u8> + Copy {
    any().filter(|byte: &u8| byte.is_ascii_alphanumeric() || *byte == b'_')
}

fn mark<'i, const N: usize>(text: &'static [u8; N]) -> impl Parser<'i, &'i [u8], ()> + Copy {
    just(text).ignore_then(blank())
}

fn blank<'i>() -> impl Parser<'i, &'i [u8], ()> + Copy {
    let space = any().filter(|byte: &u8| matches!(byte, b' ' | b'\t' | b'\r' | b'\n')).repeated();
    let line = just(b'/').ignore_then(any().filter(|byte: &u8| *byte != b'\n').repeated());
    let block = any().and_is(just(b"*/").not()).repeated().delimited_by(just(b'*'), just(b"*/"));
    space.ignore_then(just(b'/').then(line.or(block)).then(space).repeated())
}
