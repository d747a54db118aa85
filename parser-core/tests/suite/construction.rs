//! Grammars that cannot become parsers.

use parser_core::GrammarErrorKind::{self, *};
use parser_core::prelude::*;
use parser_core::{ErrorKind, Progress};

use crate::{both, t};

#[track_caller]
fn refused<O: 'static, P: Progress>(
    grammar: impl Grammar<str, O, P> + 'static,
    kind: GrammarErrorKind,
    words: &str,
) {
    let error = HeapParser::new(grammar.clone()).unwrap_err();
    assert_eq!(error.kind(), kind, "{error}");
    assert!(error.to_string().contains(words), "{error}");
    assert_eq!(ListParser::new(grammar).unwrap_err(), error);
}

/// The rule `sum`, with the body that `body` makes of it.
fn sum<G: Grammar<str, ()> + 'static>(
    body: impl FnOnce(Rule<'static, str, ()>) -> G,
) -> Boxed<'static, str, ()> {
    rules(|rules| {
        let sum = rules.declare::<str, ()>("sum");
        sum.define(body(sum.clone()));
        sum
    })
}

#[test]
fn a_rule_needs_exactly_one_definition() {
    let undefined = rules(|rules| t("a").or(rules.declare("value")));
    refused(undefined, UndefinedRule, "the rule `value` is never defined");
    let twice = sum(|sum| {
        sum.define(t("1"));
        t("2")
    });
    refused(twice, RedefinedRule, "the rule `sum` is defined twice");
}

#[test]
fn a_rule_cannot_outlive_its_grammar() {
    let mut escaped = None;
    drop(sum(|sum| escaped.insert(sum).clone()));
    refused(escaped.unwrap(), UndefinedRule, "was dropped");
}

#[test]
fn left_recursion_through_a_question_names_the_rule() {
    let through = |what| format!("the rule `sum` is left-recursive through {what}");
    refused(sum(|s| s.peek().skip(t("1"))), LeftRecursion, &through("a lookahead"));
    refused(sum(|s| s.not().skip(t("1"))), LeftRecursion, &through("a lookahead"));
    refused(sum(|s| s.skip(t("+")).or(t("1")).first()), LeftRecursion, &through("`first`"));
    let committed = through("a committed choice");
    refused(sum(|s| s.skip(t("+")).committed_or(t("1"))), LeftRecursion, &committed);
    refused(sum(|s| t("1").committed_or(space().ignore_then(s))), LeftRecursion, &committed);
}

#[test]
fn a_rule_cannot_derive_itself_through_its_value() {
    refused(sum(|s| s.filter(|()| true).or(t("1"))), LeftRecursion, "`sum` derives itself");
    refused(sum(|s| s.bind(pure).or(t("1"))), LeftRecursion, "`sum` derives itself");
}

#[test]
fn a_rule_without_a_name_is_known_by_its_label_or_its_place() {
    let (grammar, line) = (recursive(|s: Rule<str, ()>| s.first()), line!());
    refused(grammar, LeftRecursion, &format!("construction.rs:{line}:"));
    refused(
        recursive(|s: Rule<str, ()>| s.first().label("term")),
        LeftRecursion,
        "the rule `term`",
    );
}

#[test]
fn the_list_points_left_recursion_to_the_heap() {
    let error = ListParser::new(sum(|s| s.skip(t("+1")).or(t("1")))).unwrap_err();
    assert_eq!(error.to_string(), "the rule `sum` is left-recursive, which needs `HeapParser`");
}

#[test]
fn a_rule_that_is_smuggled_past_its_guard_is_refused() {
    let grammar = guarded::<str, _>(|guard| {
        let mut smuggled = None;
        let guarded = guard.after(t("a"), |rule: Rule<str, ()>| smuggled.insert(rule).clone());
        drop(guarded);
        smuggled.unwrap().skip(t("a")).or(t("b"))
    });
    refused(grammar, LeftRecursion, "is used outside its guard");
}

#[test]
fn what_is_typed_as_consuming_must_consume() {
    refused(literal(""), MayBeEmpty, "a literal must not be empty");
    refused(regex("a*"), MayBeEmpty, "/a*/ can match nothing");
    refused(t("a").many().label("letters").consuming(), MayBeEmpty, "`letters`");
    both(take(2).consuming().many()).iter().for_each(|p| assert!(p.parse("abcd").is_ok()));
}

#[test]
fn a_regex_must_be_a_token() {
    for pattern in ["(a", r"/\*.*?\*/", r"a\b", "^a"] {
        refused(regex(pattern), Pattern, pattern);
    }
}

#[test]
fn a_repeat_must_allow_some_count() {
    let (three, two) = (3, 2);
    refused(t("a").repeat(three..=two), Repeat, "at least 3 and at most 2");
    refused(t("a").repeat(..0), Repeat, "matches nothing");
}

#[test]
fn a_fault_in_what_bind_gives_is_an_error_of_the_parse() {
    for parser in both(regex("[a-z]").bind(|letter: String| regex(&format!("({letter}")))) {
        let error = parser.parse("aa").unwrap_err();
        assert_eq!(error.kind(), ErrorKind::Grammar);
        assert!(error.message().contains("/(a/"), "{error}");
    }
    let left = sum(|s| s.skip(t("+1")).or(t("1")));
    let [heap, list] = both(t("=").bind(move |()| left.clone()));
    assert_eq!(heap.parse("=1+1"), Ok(()));
    assert!(list.parse("=1+1").unwrap_err().message().contains("`sum` is left-recursive"));
}

#[test]
fn a_label_does_not_revive_a_token_that_leads_nowhere() {
    let nothing = choice(Vec::<Boxed<str, ()>>::new());
    let [failing, unchosen] =
        [both(t("a").skip(fail::<str, ()>()).label("x")), both(t("a").skip(nothing).label("x"))];
    for parser in failing.iter().chain(&unchosen) {
        assert_eq!(parser.is_match("a"), Ok(false));
        assert_eq!(parser.count("a").unwrap(), 0);
        assert_eq!(parser.parse("a").unwrap_err().offset(), 1);
    }
}
