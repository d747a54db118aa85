//! Trailing separators, maps that rule out, and choices among different types.

use parser_core::prelude::*;
use parser_core::{ErrorKind, alt};

use crate::{both, t};

#[test]
fn a_separator_may_trail_an_item_but_not_stand_alone() {
    for parser in both(literal("a").sep_end_by(t(",")).delimited_by(t("["), t("]"))) {
        for (text, length) in [("[]", 0), ("[a]", 1), ("[a,]", 1), ("[a,a]", 2), ("[a,a,]", 2)] {
            assert_eq!(parser.parse_unique(text).map(|items| items.len()), Ok(length));
        }
        let error = |text| parser.parse(text).unwrap_err().message();
        assert_eq!(error("[,]"), "expected `]` or `a`, found `,`");
        assert_eq!(error("[a,,]"), "expected `]` or `a`, found `,`");
    }
}

#[test]
fn an_empty_separator_adds_no_parse() {
    for parser in both(t("a").sep_end_by1(t(",").optional())) {
        assert_eq!(parser.count("aa,a"), Ok(1.into()));
        assert_eq!(parser.count(""), Ok(0.into()));
    }
}

#[test]
fn a_map_that_fails_leaves_the_next_alternative() {
    let digits = || regex::<str>("[0-9.]+");
    let integer = || digits().filter_map(|text| text.parse::<i64>().ok()).map(Ok);
    let float = digits().filter_map(|text| text.parse::<f64>().ok()).map(Err);
    for parser in both(integer().committed_or(float)) {
        assert_eq!(parser.parse_unique("12"), Ok(Ok(12)));
        assert_eq!(parser.parse_unique("10000000000000000000"), Ok(Err(1e19)));
        assert_eq!(parser.is_match("1.2.3"), Ok(false));
        assert_eq!(parser.parse("1.2.3").unwrap_err().kind(), ErrorKind::Syntax);
    }
}

#[test]
fn alternatives_of_different_types_keep_their_order_and_progress() {
    let consuming = alt((t("a").to(0), any().to(1), t("a").many1().to(2)));
    for parser in both(alt((consuming.many1().map(|all| all[0]), pure(3), literal("a").to(4)))) {
        assert_eq!(Vec::from_iter(parser.parse_all("a").unwrap()), [0, 1, 2, 4].map(Ok));
        assert_eq!(parser.parse(""), Ok(3));
    }
}

#[test]
fn the_prelude_leaves_the_methods_of_other_tuples_alone() {
    trait HasSpan {
        fn span(&self) -> usize;
    }
    impl HasSpan for (char, usize) {
        fn span(&self) -> usize {
            self.1
        }
    }
    let token = &mut ('a', 3);
    assert_eq!(token.span(), 3);
}
