//! The calculator's language.

use parser_core::prelude::*;

use crate::syntax::Operator::{self, *};
use crate::syntax::{Expr, Sign, Span, Statement};

/// A line such as `x = 2 * (3 + 4)  # a comment`. Each part may be missing.
pub(crate) fn line(expr: impl Grammar<str, Expr>) -> impl Grammar<str, Option<Statement>, No> {
    let equals = symbol("=").label("");
    let comment = regex("#.*").token().label("");
    let target = name().skip(equals.clone()).optional();
    let statement = target.then(expr).skip(equals.optional());
    statement.optional().skip(comment.optional()).after_space()
}

/// Arithmetic as it is taught, from the tightest operator to the loosest.
pub(crate) fn expression() -> impl Grammar<str, Expr> {
    recursive(|expr| {
        let signed = sign().many().then(atom(expr));
        let power = signed.chainr1(operator(&[Power]), Expr::power).map(Expr::signed);
        let product = power.chainl1(operator(&[Times, Quotient, Divide, Modulo]), Expr::binary);
        product.chainl1(operator(&[Plus, Minus]), Expr::binary)
    })
}

/// Arithmetic without precedence: left-recursive, and with one parse for each way to bracket it.
pub(crate) fn any_bracketing() -> impl Grammar<str, Expr> {
    recursive(|expr| {
        let operator = operator(&[Power, Times, Quotient, Divide, Modulo, Plus, Minus]);
        let binary =
            (expr.clone(), operator, expr.clone()).map(|(a, op, b)| Expr::binary(a, op, b));
        let signed = sign().then(expr.clone()).map(|(sign, expr)| expr.with_sign(sign));
        binary.or(signed).or(atom(expr))
    })
}

fn atom(expr: impl Grammar<str, Expr>) -> impl Grammar<str, Expr> {
    let group = expr.delimited_by(symbol("("), symbol(")"));
    number().map(Expr::number).or(name().map(Expr::variable)).or(group)
}

fn number() -> impl Grammar<str, Span> {
    let digits = "[0-9]+(_[0-9]+)*";
    let pattern = format!(r"({digits}\.?|({digits})?\.{digits})([eE][-−+]?{digits})?");
    regex(&pattern).span().token().label("a number")
}

fn name() -> impl Grammar<str, Span> {
    regex(r"\pL[\pL0-9_]*").span().token().label("a name")
}

fn sign() -> impl Grammar<str, Sign> {
    operator(&[Plus, Minus]).map(|(operator, _)| operator).label("a sign")
}

fn operator(operators: &'static [Operator]) -> impl Grammar<str, (Operator, Span)> {
    let spelt =
        |&operator: &Operator| choice(operator.spellings().iter().map(|s| literal(s))).to(operator);
    choice(operators.iter().map(spelt)).spanned().token().label("an operator")
}
