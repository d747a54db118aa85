//! The calculator's language.

use parser_core::prelude::*;

use crate::syntax::{Expr, Operator, Sign, Span, Statement};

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
        let power = signed.chainr1(operator(r"\^|\*\*"), Expr::power).map(Expr::signed);
        let product = power.chainl1(operator("[*×/÷%]|//"), Expr::binary);
        product.chainl1(operator("[-−+]"), Expr::binary)
    })
}

/// Arithmetic without precedence: left-recursive, and with one parse for each way to bracket it.
pub(crate) fn any_bracketing() -> impl Grammar<str, Expr> {
    recursive(|expr| {
        let operator = operator(r"[-−+*×/÷%^]|//|\*\*");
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
    operator("[-−+]").label("a sign")
}

fn operator(pattern: &'static str) -> impl Grammar<str, (Operator, Span)> {
    regex(pattern).map_slice(Operator::spelt).spanned().token().label("an operator")
}
