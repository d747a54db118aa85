//! The calculator's language.

use parser_core::Operators;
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
        let binary = |left, operator, right, _| Expr::binary(left, operator, right);
        Operators::new(atom(expr).then(bang().optional()).map(Expr::factorial))
            .right(4, operator(r"\^|\*\*"), binary)
            .prefix(3, sign(), |sign, operand, _| operand.with_sign(sign))
            .left(2, operator("[*×/÷%]|//"), binary)
            .left(1, operator("[-−+]"), binary)
    })
}

/// Arithmetic without precedence: left-recursive, and with one parse for each way to bracket it.
pub(crate) fn any_bracketing() -> impl Grammar<str, Expr> {
    recursive(|expr| {
        let operator = operator(r"[-−+*×/÷%^]|//|\*\*");
        let binary =
            (expr.clone(), operator, expr.clone()).map(|(a, op, b)| Expr::binary(a, op, b));
        let signed = sign().then(expr.clone()).map(|(sign, expr)| expr.with_sign(sign));
        let factorial = expr.clone().then(bang().map(Some)).map(Expr::factorial);
        binary.or(signed).or(factorial).or(atom(expr))
    })
}

fn atom(expr: impl Grammar<str, Expr>) -> impl Grammar<str, Expr> {
    let arguments =
        expr.clone().sep_by1(symbol(",")).delimited_by(symbol("(").label(""), symbol(")"));
    let named = name().then(arguments.optional()).map(Expr::named);
    let group = expr.delimited_by(symbol("("), symbol(")"));
    number().map(Expr::number).or(named).or(group)
}

fn number() -> impl Grammar<str, Span> {
    let digits = "[0-9]+(_[0-9]+)*";
    let decimal = format!(r"({digits}\.?|({digits})?\.{digits})([eE][-−+]?{digits})?");
    let prefixed = "0(?i-u:x[0-9a-f]+(_[0-9a-f]+)*|o[0-7]+(_[0-7]+)*|b[01]+(_[01]+)*)";
    regex(&format!("{decimal}|{prefixed}")).span().token().label("a number")
}

fn name() -> impl Grammar<str, Span> {
    regex(r"\pL[\pL0-9_]*").span().token().label("a name")
}

fn sign() -> impl Grammar<str, Sign> {
    operator("[-−+]").label("a sign")
}

fn bang() -> impl Grammar<str, Span> {
    literal("!").span().token().label("an operator")
}

fn operator(pattern: &'static str) -> impl Grammar<str, (Operator, Span)> {
    regex(pattern).map_slice(Operator::spelt).spanned().token().label("an operator")
}
