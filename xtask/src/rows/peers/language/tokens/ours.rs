//! The language on tokens in `parser-core`.

use parser_core::prelude::*;
use parser_core::{Operators, alt, kind, select_kind};

use super::super::ast::{Block, Expr, Operator, Statement};
use super::lexer::{Kind, Token};

pub(super) fn program<'i>() -> impl Grammar<[Token<'i>], Block<'i>, No> {
    use Kind::*;
    let (expr, name) = (expression(), text(Name));
    let statement = recursive(|statement| {
        let block = statement.many().delimited_by(kind(Begin), kind(End));
        let ended = expr.clone().skip(kind(Semicolon));
        let binding = name.clone().skip(kind(Assign)).then(ended.clone());
        let parameters = name.clone().sep_by(kind(Comma)).delimited_by(kind(Open), kind(Close));
        let otherwise = kind(Else).ignore_then(block.clone()).optional();
        alt((
            kind(Let).ignore_then(binding.clone()).map(|(name, e)| Statement::Let(name, e)),
            (kind(Fn).ignore_then((name, parameters, block.clone())))
                .map(|(name, parameters, body)| Statement::Function(name, parameters, body)),
            (kind(If).ignore_then((expr.clone(), block.clone(), otherwise)))
                .map(|(test, yes, no)| Statement::If(test, yes, no)),
            (kind(While).ignore_then((expr, block.clone())))
                .map(|(test, body)| Statement::While(test, body)),
            kind(Return).ignore_then(ended.clone()).map(Statement::Return),
            binding.map(|(name, value)| Statement::Assign(name, value)),
            ended.map(Statement::Expr),
            block.map(Statement::Block),
        ))
    });
    statement.many()
}

fn expression<'i>() -> Boxed<'i, [Token<'i>], Expr<'i>> {
    use Kind::*;
    let binary = [
        (1, Or, Operator::Or),
        (2, And, Operator::And),
        (3, Less, Operator::Less),
        (3, AtMost, Operator::AtMost),
        (3, Greater, Operator::Greater),
        (3, AtLeast, Operator::AtLeast),
        (3, Equal, Operator::Equal),
        (3, Unequal, Operator::Unequal),
        (4, Plus, Operator::Add),
        (4, Minus, Operator::Subtract),
        (5, Star, Operator::Multiply),
        (5, Slash, Operator::Divide),
        (5, Percent, Operator::Remainder),
    ];
    recursive(|expr| {
        let arguments = expr.clone().sep_by(kind(Comma)).delimited_by(kind(Open), kind(Close));
        let atom = alt((
            text(Number).convert(str::parse).map(Expr::Number),
            text(String).map(Expr::String),
            kind(True).map(|_| Expr::Bool(true)),
            kind(False).map(|_| Expr::Bool(false)),
            text(Name).then(arguments.optional()).map(|(name, arguments)| match arguments {
                Some(arguments) => Expr::Call(name, arguments),
                None => Expr::Variable(name),
            }),
            expr.delimited_by(kind(Open), kind(Close)),
        ));
        let table = Operators::new(atom)
            .prefix(6, kind(Minus), |_, operand, _| Expr::Negate(Box::new(operand)))
            .prefix(6, kind(Not), |_, operand, _| Expr::Not(Box::new(operand)));
        binary.into_iter().fold(table, |table, (level, token, operator)| {
            table.left(level, kind(token), move |a, _, b, _| Expr::binary(a, operator, b))
        })
    })
}

fn text<'i>(kind: Kind) -> impl Grammar<[Token<'i>], &'i str> {
    select_kind(kind, |token: &Token<'i>| Some(token.text))
}
