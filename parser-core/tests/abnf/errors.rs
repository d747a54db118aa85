//! Faults of grammars and of inputs.

use parser_core::Parser;
use parser_core::abnf::ErrorKind::{self, Limit, Prose, RedefinedRule, Syntax, UndefinedRule};

use crate::{load, refusal};

#[test]
fn a_faulty_grammar_is_refused_at_its_line_and_column() {
    let cases: &[(&str, ErrorKind, (usize, usize), &str)] = &[
        ("s = \"a\" | \"b\"", Syntax, (1, 9), "found `|`"),
        ("s = (\"a\"\nt = \"b\"", Syntax, (2, 1), "`)`"),
        ("s =\nt = \"b\"", Syntax, (2, 1), "expected element"),
        ("s = \"a\" /", Syntax, (1, 10), "expected element"),
        ("s = \"a\nt = \"b\"", Syntax, (1, 7), "`\"`"),
        ("s = \"é\"", Syntax, (1, 6), "printable ASCII"),
        ("s = <a\nt = <b>", Syntax, (1, 7), "`>`"),
        ("s := \"a\"", Syntax, (1, 3), "`=`"),
        ("s = 2 \"a\"", Syntax, (1, 6), "expected element"),
        ("s = 1*2*3\"a\"", Syntax, (1, 8), "expected element"),
        ("s = 3*2\"a\"", Syntax, (1, 5), "at least 3 and at most 2"),
        ("s = %x39-30", Syntax, (1, 7), "backwards"),
        ("s = %b012 \"a\"", Syntax, (1, 7), "`2` is not a digit in base 2"),
        ("s = %x41.42-43", Syntax, (1, 12), "found `-`"),
        ("s = \"a\" t = \"b\"", Syntax, (1, 9), "must start a line"),
        ("  s = \"a\"\n  t \"b\"", Syntax, (2, 3), "expected `=`"),
        ("s = \"a\" / \"b\"\r\nt \"b\"", Syntax, (2, 1), "expected `=`"),
        ("s\0 \0=\0", Syntax, (1, 2), "UTF-16"),
        ("s = t\r\nt = \"a\" u", UndefinedRule, (2, 9), "`u`"),
        ("\u{FEFF}s = t", UndefinedRule, (1, 5), "`t`"),
        ("s =/ \"a\"", UndefinedRule, (1, 1), "`=/`"),
        ("t = s\ns = \"a\"\n S = \"b\"", RedefinedRule, (3, 2), "on line 2"),
        ("s = \"a\" [<more>]", Prose, (1, 10), "`<more>`"),
        ("s = 4294967296\"a\"", Limit, (1, 5), "4294967295"),
        ("s = %x100000000", Limit, (1, 7), "4294967295"),
        ("s = 1000(1000(1000[\"a\"]))", Limit, (1, 10), "100000 empty matches"),
    ];
    for &(grammar, kind, (line, column), words) in cases {
        let error = refusal(grammar);
        let found = (error.kind(), error.line(), error.column());
        assert_eq!(found, (kind, Some(line), Some(column)), "{grammar:?}: {error}");
        assert!(error.message().contains(words), "{grammar:?}: {error}");
    }
}

#[test]
fn a_rule_that_the_caller_misnames_has_no_position() {
    let error = refusal("t = \"a\"");
    assert_eq!((error.kind(), error.span(), error.line()), (UndefinedRule, None, None));
    assert_eq!(error.to_string(), "the grammar has no rule `s`");
}

#[test]
fn errors_in_the_input_name_rules_with_and_without_automata() {
    let parser = load("s = key \"=\" value\nkey = 1*ALPHA\nvalue = 1*%x30-39 / \"(\" s \")\"");
    for (text, message) in [
        ("a1", "line 1, column 2: expected `=` or ALPHA, found `1`"),
        ("a=(b=)", "line 1, column 6: expected value, found `)`"),
        ("a=1x", "line 1, column 4: expected %x30-39 or end of input, found `x`"),
    ] {
        assert_eq!(parser.parse(text).unwrap_err().to_string(), message);
        assert_eq!(parser.validate(text).unwrap_err().to_string(), message);
    }
}
