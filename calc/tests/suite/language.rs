//! What lines mean, and what is said of wrong ones.

use calc::ErrorKind::*;
use calc::{Calculator, Number};

use crate::evaluate;

#[track_caller]
pub(crate) fn check(cases: &[(&str, &str)]) {
    for (line, value) in cases {
        assert_eq!(evaluate(line).as_deref(), Ok(*value), "{line}");
    }
}

fn number(line: &str) -> Number {
    Calculator::new().evaluate(line).unwrap().unwrap()
}

#[test]
fn precedence_and_grouping() {
    check(&[
        ("2+5*8-3", "39"),
        ("20-5-6", "9"),
        ("48/4/3", "4"),
        ("2^2^3", "256"),
        ("2**3*2", "16"),
    ]);
    check(&[("-3^2", "-9"), ("(-3)^2", "9"), ("2^-1^2", "0.5"), ("2^-2*4", "1"), ("4--+-1", "3")]);
    check(&[("-9//4", "-3"), ("9%-4", "-3"), ("-9%4", "3"), ("5.5//2", "2"), ("-5.5%2", "0.5")]);
    check(&[
        ("0^0", "1"),
        ("0^1e30", "0"),
        ("(-1)^(1e30+1)", "-1"),
        ("(-1)^-3", "-1"),
        ("3^(4/2)", "9"),
    ]);
}

#[test]
fn machine_integers_do_not_show() {
    let (min, past) = ("(-9223372036854775807-1)", "9223372036854775808");
    check(&[
        ("9223372036854775807+1", past),
        (&format!("-{min}"), past),
        (&format!("{min}%-1"), "0"),
    ]);
    check(&[(&format!("{min}/-1"), past), (&format!("{min}//-1"), past)]);
    assert_eq!(number("2^70/2^68"), number("4"));
}

#[test]
fn numbers_as_written_and_printed() {
    check(&[("007", "7"), (".25", "0.25"), ("5.", "5"), ("1_2.3_4", "12.34"), ("25E-3", "0.025")]);
    check(&[("1e+2", "100"), ("1e−2", "0.01"), ("1.50", "1.5"), ("0e99999999999999999999", "0")]);
    check(&[("-0.0", "0"), ("-4/6", "-2/3"), ("1/-80", "-0.0125"), ("1/30", "1/30")]);
    assert_eq!(format!("{:>6}|{:+}", number("-1/3"), number("0.5")), "  -1/3|+0.5");
}

#[test]
fn input_as_it_is_pasted() {
    check(&[("\t9\u{a0}−\u{202f}2 × 3 ÷ 4 ", "7.5"), ("3*4 = ", "12"), ("1 # 2, 3", "1")]);
    check(&[("", ""), ("  # nothing", ""), ("größe_2 = 1", ""), ("1 # one\r\n", "1")]);
}

#[test]
fn rounding() {
    let cases = [
        ("1/7", 4, "0.1429"),
        ("-0.125", 2, "-0.13"),
        ("9.996", 2, "10.00"),
        ("2.5", 0, "3"),
        ("1/3", 0, "0"),
        ("-1/3000", 2, "0.00"),
    ];
    for (line, places, text) in cases {
        assert_eq!(number(line).rounded(places), text);
    }
    assert_eq!(number("1/3").rounded(70_000).len(), 70_002);
}

#[test]
fn approximations() {
    let near = |line| number(line).approximation();
    assert_eq!(near("1/8"), None);
    assert_eq!(near("-200/3").unwrap(), "-66.6666666667");
    assert_eq!(near("1/3000").unwrap(), "0.000333333333333");
    assert_eq!(near("1 - 1/3^40").unwrap(), "1.00000000000");
    assert_eq!(near("1e400/7").unwrap(), "1.42857142857e399");
}

#[test]
fn variables_outlive_errors() {
    let mut calculator = Calculator::new();
    let lines = ["ans", "x = 6", "x*7", "x = 1/0", "y = ans+x", "ans", "y", "ans = 2", "ans^2"];
    let results = lines.map(|line| match calculator.evaluate(line) {
        Ok(value) => value.map_or(String::new(), |value| value.to_string()),
        Err(_) => "error".into(),
    });
    assert_eq!(results, ["error", "", "42", "error", "", "42", "48", "", "4"]);
}

#[test]
fn errors_name_the_cause_and_the_place() {
    let cases = [
        ("12 345", Syntax, 3..4, "digits are not joined across a space"),
        ("12\u{a0}345", Syntax, 4..5, "an operator is missing"),
        ("2(3)", Syntax, 1..2, "an operator is missing"),
        ("2 x", Syntax, 2..3, "an operator is missing"),
        ("3+12,250", Syntax, 4..5, "write 12250 or 12.25"),
        ("1.234,5", Syntax, 5..6, "comma: group digits with `_`"),
        ("1,234,567", Syntax, 1..2, "comma: group digits with `_`"),
        ("1.2.3", Syntax, 3..4, "one point"),
        ("1__0", Syntax, 1..2, "between two digits"),
        ("2*(3", Syntax, 4..4, "a `)` is missing"),
        ("2*3)", Syntax, 3..4, "has no `(`"),
        ("2*", Syntax, 2..2, "a number"),
        ("2* *3", Syntax, 3..4, "found `*`"),
        ("4 + 1÷0", DivisionByZero, 5..7, "division by zero"),
        ("1 // 0", DivisionByZero, 2..4, "division by zero"),
        (".5%0", DivisionByZero, 2..3, "division by zero"),
        ("0^-1", DivisionByZero, 1..2, "division by zero"),
        ("4**(1/2)", FractionalExponent, 1..3, "whole number"),
        ("200 * 15%", Syntax, 9..9, "write `15/100`"),
        ("(2.5 %) * 4", Syntax, 6..7, "write `2.5/100`"),
        ("0b102", Syntax, 4..5, "`0b` 0 and 1"),
        ("0xG", Syntax, 1..2, "0 to F"),
        ("0x1.8", Syntax, 3..4, "without a point"),
        ("3!!", Syntax, 2..3, "no `!!`"),
        ("x (3)", Syntax, 2..3, "an operator is missing"),
        ("1/0 + abs(1,5)", Syntax, 6..9, "takes 1 argument, not 2"),
        ("powmod(1, 2)", Syntax, 0..6, "takes 3 arguments"),
        ("max()", Syntax, 4..5, "a number"),
        ("max(1,,2)", Syntax, 6..7, "expected"),
        ("max(1, 2", Syntax, 8..8, "a `)` is missing"),
        ("max(1,000)", Syntax, 5..6, "put a space"),
        ("abs(12,345.6)", Syntax, 6..7, "put a space"),
        ("(-1)!", Domain, 4..5, "not negative"),
        ("2.5!", Domain, 3..4, "whole number"),
        ("1+gcd(4, .5)", Domain, 2..5, "whole numbers"),
        ("sqrt(-4)", Domain, 0..4, "negative"),
        ("powmod(2, -1, 4)", Domain, 0..6, "shares no factor"),
        ("powmod(2, 1, 0)", DivisionByZero, 0..6, "division by zero"),
        ("sqrt(2)", Inexact, 0..4, "--digits"),
        ("2*rate", UnknownVariable, 2..6, "`rate` has no value"),
    ];
    for (line, kind, span, words) in cases {
        let error = evaluate(line).unwrap_err();
        assert_eq!((error.kind(), error.span()), (kind, span), "{line}");
        assert!(error.to_string().contains(words), "{line}: {error}");
    }
}
