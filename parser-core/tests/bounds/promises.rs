//! Sentences of `docs/limits.md` and `docs/switching.md` that no other test holds to.

use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use parser_core::prelude::*;
use parser_core::{ErrorKind, Limits};

use crate::{counter, loaded, mistake, nested, t, within};

#[test]
fn the_defaults_are_as_stated() {
    let stated = Limits::default().nesting(2_500_000).memory(2 << 30).item_size(64 << 20);
    assert_eq!(Limits::default(), stated);
}

#[test]
fn what_one_byte_decides_needs_memory_for_its_nesting_alone() {
    let value =
        recursive(|value| value.sep_by(t(",")).delimited_by(t("("), t(")")).to(()).or(t("x")));
    let (parser, text) = (within(50_000, value), nested(3, &["(x,(x))"; 5000].join(",")));
    assert_eq!(parser.parse(&text), Ok(()));
    assert_eq!(parser.validate(&text), Ok(()));
    assert_eq!(mistake(parser.parse(&format!("{text})"))), text.len());
}

#[test]
fn plain_recognition_is_free_of_work() {
    let sums = recursive(|e: Rule<str, ()>| (e.clone(), t("+"), e).to(()).or(t("1")));
    let parser = HeapParser::new(sums).unwrap().with_limits(Limits::default().work(0));
    let text = ["1"; 20].join("+");
    assert_eq!(parser.is_match(&text), Ok(true));
    assert_eq!(parser.parse(&text), Ok(()));
    assert_eq!(parser.count(&text).unwrap(), 1_767_263_190);
}

#[test]
fn a_verdict_on_abnf_without_recursion_needs_no_memory() {
    let parser = within(0, loaded("r = *(word [SP])\nword = 1*ALPHA"));
    assert_eq!(parser.is_match(&"ab cd".repeat(1000)), Ok(true));
    assert_eq!(parser.is_match("ab  cd"), Ok(false));
}

#[test]
fn convert_around_a_recursive_call_builds_each_value_once() {
    let (note, calls) = counter();
    let nest = recursive(|nest| {
        nest.delimited_by(t("("), t(")")).or(t("x")).convert(move |()| {
            note();
            Ok::<_, &str>(())
        })
    });
    let (parser, text) = (HeapParser::new(nest).unwrap(), nested(100, "x"));
    assert_eq!(Vec::from_iter(parser.parse_all(&text).unwrap()), [Ok(())]);
    assert_eq!(calls(), 101);
}

#[test]
fn a_verdict_calls_no_map() {
    let (note, calls) = counter();
    let list = recursive(|list| list.skip(t("a")).or(t("a")).map(move |()| note()));
    assert_eq!(HeapParser::new(list).unwrap().is_match("aaa"), Ok(true));
    assert_eq!(calls(), 0);
}

#[test]
fn a_closure_that_changes_its_mind_causes_no_panic() {
    static CALLS: AtomicUsize = AtomicUsize::new(0);
    for period in 2..12 {
        let flip = move || !CALLS.fetch_add(1, Relaxed).is_multiple_of(period);
        let item = (satisfy(move |_| flip()).to(()).or(t("é")).filter(move |()| flip()))
            .bind(move |()| t(",").times(flip().into()).skip(t(",").optional()));
        let parser = HeapParser::new(item.clone().or(item).many()).unwrap();
        let text = "é,".repeat(6);
        let all =
            parser.parse_all(&text).and_then(|all| all.take(9).try_for_each(|it| it.map(drop)));
        for result in [parser.parse(&text).map(drop), parser.validate(&text), all] {
            let kind = result.map_or_else(|error| error.kind(), |()| ErrorKind::Syntax);
            assert!(matches!(kind, ErrorKind::Syntax | ErrorKind::Grammar), "{kind:?}");
        }
    }
}

#[test]
fn a_repeat_of_letters_can_be_two_names_and_a_regex_cannot() {
    let name = satisfy::<str>(char::is_ascii_lowercase).many1();
    assert_eq!(HeapParser::new(name.times(2)).unwrap().is_match("ab"), Ok(true));
    assert_eq!(HeapParser::new(regex::<str>("[a-z]+").times(2)).unwrap().is_match("ab"), Ok(false));
}

#[test]
fn first_gives_a_lookahead_and_a_pattern_their_old_meaning() {
    let accepts = |grammar: Boxed<'static, str, ()>, text| {
        HeapParser::new(grammar).unwrap().is_match(text).unwrap()
    };
    let operator = t("<").or(t("<="));
    assert!(!accepts(operator.clone().skip(t("1")).not().skip(t("<=1")).boxed(), "<=1"));
    assert!(accepts(operator.first().skip(t("1")).not().skip(t("<=1")).boxed(), "<=1"));
    assert!(!accepts(regex("a|ab").ignore_then(t("b")).boxed(), "ab"));
    assert!(accepts(t("a").or(t("ab")).first().skip(t("b")).boxed(), "ab"));
}
