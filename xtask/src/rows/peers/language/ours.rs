//! The language in `parser-core`, as its specification has it: plain `or`, and no tuning.

use parser_core::prelude::*;

use super::ast::{Block, Expr, Operator, Statement, is_keyword};

/// How a level of binary operators is written.
#[derive(Clone, Copy)]
pub(super) enum Style {
    Chain,
    LeftRecursion,
}

pub(super) fn program<'i>(style: Style) -> impl Grammar<&'i str, Block<'i>, No> {
    blank().ignore_then(statement(expression(style)).many())
}

fn statement<'i>(expr: Boxed<'i, &'i str, Expr<'i>>) -> Boxed<'i, &'i str, Statement<'i>> {
    recursive(|statement| {
        let block = statement.many().delimited_by(mark("{"), mark("}"));
        let ended = expr.clone().skip(mark(";"));
        let binding = name().skip(mark("=")).then(ended.clone());
        let parameters = name().sep_by(mark(",")).delimited_by(mark("("), mark(")"));
        let otherwise = keyword("else").ignore_then(block.clone()).optional();

        let declaration = keyword("let").ignore_then(binding.clone());
        let function = keyword("fn").ignore_then((name(), parameters, block.clone()));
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

fn expression<'i>(style: Style) -> Boxed<'i, &'i str, Expr<'i>> {
    use Operator::*;
    let comparisons = [
        ("<", Less),
        ("<=", AtMost),
        (">", Greater),
        (">=", AtLeast),
        ("==", Equal),
        ("!=", Unequal),
    ];
    recursive(|expr| {
        let product =
            level(style, unary(expr), &[("*", Multiply), ("/", Divide), ("%", Remainder)]);
        let sum = level(style, product, &[("+", Add), ("-", Subtract)]);
        let comparison = level(style, sum, &comparisons);
        let conjunction = level(style, comparison, &[("&&", And)]);
        level(style, conjunction, &[("||", Or)])
    })
}

fn level<'i>(
    style: Style,
    operand: Boxed<'i, &'i str, Expr<'i>>,
    operators: &[(&'static str, Operator)],
) -> Boxed<'i, &'i str, Expr<'i>> {
    let operators: Vec<_> = operators.iter().map(|&(text, op)| mark(text).to(op)).collect();
    let operator = choice(operators);
    match style {
        Style::Chain => operand.chainl1(operator, Expr::binary).boxed(),
        Style::LeftRecursion => recursive(|level| {
            let longer = (level, operator, operand.clone());
            longer.map(|(left, operator, right)| Expr::binary(left, operator, right)).or(operand)
        }),
    }
}

fn unary<'i>(expr: Rule<'i, &'i str, Expr<'i>>) -> Boxed<'i, &'i str, Expr<'i>> {
    let arguments = expr.clone().sep_by(mark(",")).delimited_by(mark("("), mark(")"));
    let atom = (token("[0-9]+").convert(str::parse).map(Expr::Number))
        .or(token(r#""[^"\n]*""#).map(Expr::String))
        .or(keyword("true").map(|_| Expr::Bool(true)))
        .or(keyword("false").map(|_| Expr::Bool(false)))
        .or(name().then(arguments).map(|(name, arguments)| Expr::Call(name, arguments)))
        .or(name().map(Expr::Variable))
        .or(expr.delimited_by(mark("("), mark(")")));
    recursive(|unary: Rule<_, Expr>| {
        let operand = unary.map(Box::new);
        (mark("-").ignore_then(operand.clone()).map(Expr::Negate))
            .or(mark("!").ignore_then(operand).map(Expr::Not))
            .or(atom)
    })
}

fn name<'i>() -> impl Grammar<&'i str, &'i str> {
    token("[A-Za-z_][A-Za-z0-9_]*").filter(|word| !is_keyword(word)).label("name")
}

fn keyword<'i>(word: &'static str) -> impl Grammar<&'i str, &'i str> {
    literal(word).not_followed_by(regex("[A-Za-z0-9_]")).skip(blank())
}

fn token<'i>(pattern: &'static str) -> impl Grammar<&'i str, &'i str> {
    regex(pattern).skip(blank())
}

fn mark<'i>(text: &'static str) -> impl Grammar<&'i str, &'i str> {
    literal(text).skip(blank())
}

fn blank<'i>() -> impl Grammar<&'i str, &'i str, No> {
    regex_or_empty(r"([ \t\r\n]|//[^\n]*|/\*([^*]|\*+[^*/])*\*+/)*").label("")
}
