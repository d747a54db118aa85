//! Inputs with several parses.

use parser_core::ErrorKind;
use parser_core::prelude::*;

use crate::{both, catalan, ones, t};

#[test]
fn the_error_has_the_smallest_ambiguous_span_and_the_rule_around_it() {
    let parser = HeapParser::new(catalan().label("sum").sep_by(t(";")).label("sums")).unwrap();
    assert_eq!(parser.parse_unique("1;1+1").unwrap(), ["1", "(1+1)"]);
    let error = parser.parse_unique("1+1;1+1+1;1").unwrap_err();
    assert_eq!((error.kind(), error.span()), (ErrorKind::Ambiguous, 4..9));
    assert_eq!(error.label(), Some("sum"));
    assert_eq!(error.message(), "ambiguous sum: `1+1+1` has more than one parse");
    assert_eq!(parser.parse_unique(&ones(12)).unwrap_err().span().len(), 5);
}

#[test]
fn the_span_leaves_out_what_the_parses_share() {
    let grammar = (t("<"), t("ab").or(t("a").skip(t("b"))).or(t("c")).many(), t(">"));
    for parser in both(grammar) {
        let error = parser.parse_unique("<ccabcc>").unwrap_err();
        assert_eq!((error.span(), error.label()), (3..5, None));
    }
}

#[test]
fn a_declared_rule_is_named() {
    let statement = rules(|rules| {
        let s = rules.declare::<str, ()>("statement");
        s.define(t("if ").skip((s.clone(), (t(" else "), s.clone()).optional())).or(t("go")));
        s
    });
    for parser in both(statement) {
        let error = parser.parse_unique("if if go else go").unwrap_err();
        assert_eq!((error.label(), error.span()), (Some("statement"), 0..16));
    }
}

#[test]
fn an_ambiguity_in_what_comes_to_nothing_does_not_count() {
    for parser in both((t("a").or(t("a")), t("x")).or((t("a"), t("y")))) {
        assert!(parser.parse_unique("ay").is_ok());
    }
}

#[test]
fn the_first_ten_of_very_many_parses_come_in_order() {
    let (parser, text) = (HeapParser::new(catalan()).unwrap(), ones(100));
    // The 99th Catalan number.
    let count = parser.count(&text).unwrap();
    assert_eq!(count.to_string(), "227508830794229349661819540395688853956041682601541047340");
    assert!(count > u64::MAX && count.to_u64().is_none() && !count.is_infinite());

    let first: Vec<_> = parser.parse_all(&text).unwrap().take(10).map(Result::unwrap).collect();
    assert_eq!(first[0], "(".repeat(99) + "1" + &"+1)".repeat(99));
    // The recursive branch comes first, and `(` sorts before `1`.
    assert!(first.len() == 10 && first.is_sorted_by(|a, b| a < b));
}
