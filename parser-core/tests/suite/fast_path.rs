//! Grammars on which plain backtracking would abandon the first parse for a later one.

use parser_core::Progress;
use parser_core::prelude::*;

use crate::t;

/// `grammar` gives 2 on `text`, in a parse that comes before that of a catch-all.
#[track_caller]
fn is_not_abandoned<P: Progress>(grammar: impl Grammar<str, u8, P> + 'static, text: &str) {
    let parser = HeapParser::new(grammar.or(t(text).to(3))).unwrap();
    assert_eq!(Vec::from_iter(parser.parse_all(text).unwrap()), [Ok(2), Ok(3)]);
    assert_eq!(parser.parse(text), Ok(2));
}

fn one_or_two() -> impl Grammar<str, u8> {
    t("a").to(1).or(t("a").to(2))
}

#[test]
fn a_filter_or_a_bind_may_want_a_later_value_of_the_same_text() {
    is_not_abandoned(one_or_two().filter(|&n| n == 2), "a");
    is_not_abandoned(one_or_two().bind(|n| t(&n.to_string()).to(n)), "a2");
}

#[test]
fn a_lookahead_keeps_its_later_values() {
    is_not_abandoned(one_or_two().peek().filter(|&n| n == 2).skip(t("a")), "a");
}

#[test]
fn a_left_recursive_loop_keeps_its_later_values() {
    let list = recursive(|list| list.skip(t("b")).or(one_or_two()));
    is_not_abandoned(list.filter(|&n| n == 2), "a");
}

#[test]
fn an_untried_branch_may_go_on_through_a_bind() {
    is_not_abandoned(t("a").or(empty().bind(|()| t("ac"))).skip(t("cd")).to(2), "accd");
}

#[test]
fn an_untried_branch_may_reach_the_same_place_in_another_round() {
    is_not_abandoned(t("aa").or(t("a")).times(2).skip(t("b")).to(2), "aab");
}
