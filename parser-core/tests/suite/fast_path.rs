//! Grammars on which plain backtracking would abandon the first parse, or read input over and over.

use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};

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

/// `e = a "." e / a`, `a = "x" / "(" e ")"`, where `share` is applied to `a` before it is cloned.
fn unfactored<G: Grammar<str, String> + 'static>(
    share: impl FnOnce(Boxed<'static, str, String>) -> G,
) -> Boxed<'static, str, String> {
    recursive(|e| {
        let group = e.clone().delimited_by(t("("), t(")")).map(|inner| format!("[{inner}]"));
        let atom = share(t("x").to("x".to_owned()).or(group).boxed());
        (atom.clone(), t("."), e).map(|(a, _, b)| format!("<{a}{b}>")).or(atom)
    })
}

#[test]
fn a_common_start_that_is_a_rule_is_read_once() {
    let calls = Arc::new(AtomicUsize::new(0));
    let counter = calls.clone();
    let counted = move |value| {
        counter.fetch_add(1, Ordering::Relaxed);
        value
    };
    let parser = HeapParser::new(unfactored(|atom| atom.map(counted).boxed())).unwrap();
    let nested = |[open, close]: [&str; 2]| open.repeat(200) + "x" + &close.repeat(200);
    assert_eq!(parser.parse(&nested(["(", ")"])), Ok(nested(["[", "]"])));
    assert_eq!(calls.load(Ordering::Relaxed), 201);
    assert_eq!(parser.profile(&nested(["(", ")"])).unwrap().handover, None);
}

#[test]
fn any_other_common_start_is_not_read_exponentially_often() {
    let parser = HeapParser::new(unfactored(|atom| atom.map(|it| it))).unwrap();
    let profile = parser.profile(&("(".repeat(10) + "x" + &")".repeat(10))).unwrap();
    assert!(profile.steps < 200 && profile.handover.is_none(), "{profile:?}");
}

#[test]
fn reusing_a_start_or_a_decision_changes_no_parse() {
    let grammars = [unfactored(|atom| atom), unfactored(|atom| atom.map(|it| it))];
    for grammar in grammars {
        let list = ListParser::new(grammar.clone().many()).unwrap();
        let heap = HeapParser::new(grammar.many()).unwrap();
        for number in 0..4usize.pow(6) {
            let inner = (0..6).map(|place| ['x', '.', '(', ')'][number >> (2 * place) & 3]);
            let text = format!("(({}))", String::from_iter(inner));
            assert_eq!(heap.parse(&text).ok(), list.parse(&text).ok(), "{text}");
        }
    }
}

#[test]
fn a_loop_that_looked_past_its_call_is_not_reused_at_another() {
    // Before `=` the path must take `.a`, but before `.a;` it must not.
    let path = recursive(|path| (path, t("."), t("a")).map(|(n, ..)| n + 1).or(t("a").to(1)));
    let grammar = path.clone().skip(t("=")).or(path.skip((t("."), t("a"), t(";"))));
    assert_eq!(HeapParser::new(grammar).unwrap().parse("a.a.a;"), Ok(2));
}

#[test]
fn a_longest_may_stop_before_a_tail_that_fails() {
    let path = recursive(|path| (path, t("."), t("a")).map(|(n, ..)| n + 1).or(t("a").to(1)));
    let parser = HeapParser::new(path.longest().skip((t("."), t("b")))).unwrap();
    assert_eq!((parser.parse("a.a.b"), parser.is_match("a.b")), (Ok(2), Ok(true)));
}

#[test]
fn rows_of_one_length_have_no_room_to_spare() {
    let parser = HeapParser::new(t("a").to(1).many1().skip(t(";")).many()).unwrap();
    let rows = parser.parse(&("aaaaa;".repeat(20) + "a;aaaaaaa;")).unwrap();
    assert_eq!(rows[19].capacity(), 5);
    assert_eq!((rows[20].len(), rows[21].len()), (1, 7));
}

/// Lua's `prefixexp = var / call`, `var = "a" / prefixexp ".a"` and `call = prefixexp "()"`.
#[test]
fn a_cycle_runs_as_a_loop_although_its_other_rules_are_called_too() {
    let statements = rules(|rules| {
        let [prefix, var, call] = ["prefix", "var", "call"].map(|name| rules.declare(name));
        var.define(t("a").to(1).or(prefix.clone().skip(t(".a")).map(|n: u32| n + 1)));
        call.define(prefix.clone().skip(t("()")).map(|n| n + 10));
        prefix.define(var.clone().or(call.clone()));
        let returned = t("and ").ignore_then(prefix);
        let name_first = t("and").not().ignore_then(var.skip(t("=")).or(call));
        name_first.or(returned).skip(t(";")).many()
    });
    let parser = HeapParser::new(statements).unwrap();
    assert_eq!(parser.parse("and a.a().a;a().a=;a.a();"), Ok(vec![13, 12, 12]));
    assert_eq!(parser.profile("and a.a().a;and a();").unwrap().handover, None);
}

#[test]
fn a_repeat_at_the_start_of_a_box_is_no_head_of_a_loop() {
    let list = recursive(|list: Rule<str, ()>| list.many1().boxed().skip(t("a")).to(()).or(t("d")));
    let parser = HeapParser::new(list.not_followed_by(t("x"))).unwrap();
    assert_eq!((parser.is_match("ddada"), parser.parse("ddada")), (Ok(true), Ok(())));
}

#[test]
fn a_box_on_the_way_to_a_head_is_whole_when_called_from_elsewhere() {
    let grammar = rules(|rules| {
        let path = rules.declare("path");
        let step = path.clone().skip(t(".")).map(|n: u32| n + 1).or(t("b").to(10)).boxed();
        path.define(step.clone().skip(t("a")).or(t("a").to(0)));
        step.skip(t("=")).or(path.skip(t(";"))).not_followed_by(t("x"))
    });
    let parser = HeapParser::new(grammar).unwrap();
    for (text, value) in [("a.a.=", 2), ("ba.=", 11), ("b=", 10), ("ba.a;", 11)] {
        assert_eq!((parser.is_match(text), parser.parse(text)), (Ok(true), Ok(value)), "{text}");
    }
}
