//! Tables of operators. The laws compare random ones with a shunting yard.

use parser_core::prelude::*;
use parser_core::{GrammarErrorKind, Lexicon, Operators};

use crate::{both, t};

/// Each operation in brackets.
fn expression() -> Boxed<'static, str, String> {
    let lex = Lexicon::new().reserved(["not", "and", "between"]).symbols(["<=", "||"]);
    let unary = |a, b, _| format!("({a} {b})");
    let binary = |a, op, b, _| format!("({a} {op} {b})");
    recursive(|expr: Rule<str, String>| {
        let then = expr.clone().delimited_by(lex.symbol("?"), lex.symbol(":")).slice();
        let call = expr.sep_by(lex.symbol(",")).delimited_by(lex.symbol("("), lex.symbol(")"));
        let between = (lex.keyword("between"), lex.name(), lex.keyword("and")).slice();
        Operators::new(lex.name())
            .right(0, then, binary)
            .left(1, lex.symbol("||"), binary)
            .left(2, lex.keyword("and"), binary)
            .prefix(3, lex.keyword("not"), unary)
            .ungrouped(4, lex.symbol("<").or(lex.symbol("<=")).or(between), binary)
            .left(5, lex.symbol("|"), binary)
            .prefix(6, lex.symbol("-"), unary)
            .left(7, pure("@".to_owned()), binary)
            .postfix(8, call.map(|all| format!("[{}]", all.join(","))), unary)
    })
}

#[test]
fn an_operator_is_any_grammar() {
    for parser in both(expression()) {
        for (input, tree) in [
            ("a ? b ? c : d : e ? f : g", "(a ? b ? c : d : (e ? f : g))"),
            ("a between b and c and d", "((a between b and c) and d)"),
            ("a | b || c | d <= e", "((a | b) || ((c | d) <= e))"),
            ("- f x(y, z)() w", "(- ((f @ ((x [y,z]) [])) @ w))"),
            ("a < not b < c and d < e", "((a < (not (b < c))) and (d < e))"),
        ] {
            assert_eq!(parser.parse_unique(input).as_deref(), Ok(tree));
            assert_eq!(parser.parse(input).as_deref(), Ok(tree));
        }
    }
}

#[test]
fn what_does_not_group_is_a_syntax_error_at_the_second_operator() {
    for parser in both(expression()) {
        for (input, offset) in [("a < b < c", 6), ("a < -b | c() <= d", 13)] {
            assert_eq!(parser.parse(input).unwrap_err().offset(), offset);
            assert_eq!(parser.is_match(input), Ok(false));
        }
    }
}

#[test]
fn a_long_chain_is_linear_and_overflows_no_stack() {
    let table = Operators::new(t("1").to(1))
        .left(1, t("+"), |a, (), b, _| a + b)
        .right(2, t("^"), |a, (), b, _| a + b)
        .prefix(3, t("-"), |(), a, _| a + 1);
    for parser in both(table) {
        for round in ["1+", "1^", "-"] {
            let chain = |length: usize| round.repeat(length) + "1";
            assert_eq!(parser.parse(&chain(100_000)), Ok(100_001));
            let steps = |length| parser.measure(&chain(length)).unwrap().steps;
            assert!(steps(4000) <= 5 * steps(1000));
        }
    }
}

#[test]
fn too_many_levels_that_do_not_group_are_refused() {
    let parser = |levels: u32| {
        let add = |table: Operators<'static, str, ()>, level: u32| {
            table.ungrouped(level, t(&level.to_string()), |(), (), (), _| ())
        };
        HeapParser::new((0..levels).fold(Operators::new(t("x")), add))
    };
    assert_eq!(parser(8).unwrap().is_match("x7x0x7x3x7x"), Ok(true));
    assert_eq!(parser(8).unwrap().is_match("x3x7x3x"), Ok(false));
    assert_eq!(parser(70).err().map(|error| error.kind()), Some(GrammarErrorKind::Operators));
}
