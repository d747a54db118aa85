//! The language in `parser-core`, with a lexicon and a table of operators.

use parser_core::prelude::*;
use parser_core::{Lexicon, Operators};

use super::ast::{BINARY, Block, Expr, KEYWORDS, Statement};

pub(super) fn program<'i>() -> impl Grammar<&'i str, Block<'i>, No> {
    let comments = Lexicon::new().line_comment("//").block_comment("/*", "*/");
    let lex = comments.blanks(r"[ \t\r\n]").reserved(KEYWORDS).symbols(["<=", ">=", "==", "!="]);
    lex.space().ignore_then(statement(&lex).many())
}

fn statement<'i>(lex: &Lexicon) -> Boxed<'i, &'i str, Statement<'i>> {
    let (mark, keyword) = (|text| lex.symbol(text), |word| lex.keyword(word));
    let expr = expression(lex);
    recursive(|statement| {
        let block = statement.many().delimited_by(mark("{"), mark("}"));
        let ended = expr.clone().skip(mark(";"));
        let binding = lex.name().skip(mark("=")).then(ended.clone());
        let parameters = lex.name().sep_by(mark(",")).delimited_by(mark("("), mark(")"));
        let otherwise = keyword("else").ignore_then(block.clone()).optional();

        let declaration = keyword("let").ignore_then(binding.clone());
        let function = keyword("fn").ignore_then((lex.name(), parameters, block.clone()));
        let branch = keyword("if").ignore_then((expr.clone(), block.clone(), otherwise));
        let repeat = keyword("while").ignore_then((expr, block.clone()));
        (declaration.map(|(name, value)| Statement::Let(name, value)))
            .or(function
                .map(|(name, parameters, body)| Statement::Function(name, parameters, body)))
            .or(branch.map(|(test, yes, no)| Statement::If(test, yes, no)))
            .or(repeat.map(|(test, body)| Statement::While(test, body)))
            .or(keyword("return").ignore_then(ended.clone()).map(Statement::Return))
            .or(binding.map(|(name, value)| Statement::Assign(name, value)))
            .or(ended.map(Statement::Expr))
            .or(block.map(Statement::Block))
    })
}

fn expression<'i>(lex: &Lexicon) -> Boxed<'i, &'i str, Expr<'i>> {
    let mark = |text| lex.symbol(text);
    recursive(|expr| {
        let arguments = expr.clone().sep_by(mark(",")).delimited_by(mark("("), mark(")"));
        let named = lex.name().then(arguments.optional()).map(|named| match named {
            (name, Some(arguments)) => Expr::Call(name, arguments),
            (name, None) => Expr::Variable(name),
        });
        let atom = (lex.token(regex("[0-9]+").convert(str::parse)).map(Expr::Number))
            .or(lex.token(regex(r#""[^"\n]*""#)).map(Expr::String))
            .or(lex.keyword("true").map(|_| Expr::Bool(true)))
            .or(lex.keyword("false").map(|_| Expr::Bool(false)))
            .or(named)
            .or(expr.delimited_by(mark("("), mark(")")));
        let unary = Operators::new(atom)
            .prefix(6, mark("-"), |_, a, _| Expr::Negate(Box::new(a)))
            .prefix(6, mark("!"), |_, a, _| Expr::Not(Box::new(a)));
        BINARY.into_iter().fold(unary, |table, (level, text, operator)| {
            table.left(level, mark(text).to(operator), |a, op, b, _| Expr::binary(a, op, b))
        })
    })
}
