//! Each limit stops a parse with an error that names it, and lets smaller ones through.

use parser_core::prelude::*;
use parser_core::{Error, ErrorKind, Limits};

use crate::{both, both_within, catalan, ones, t};

#[track_caller]
fn stopped<T>(result: Result<T, Error>, kind: ErrorKind, words: &str) -> Error {
    let error = result.err().expect("an error");
    assert_eq!(error.kind(), kind, "{error}");
    assert!(error.message().contains(words), "{error}");
    error
}

#[test]
fn nesting_is_exact() {
    let nest = recursive(|nest: Rule<str, ()>| nest.optional().delimited_by(t("("), t(")")).to(()));
    for parser in both_within(Limits::default().nesting(50), nest) {
        let text = |depth| "(".repeat(depth) + &")".repeat(depth);
        assert_eq!(parser.parse(&text(50)), Ok(()));
        for text in [text(51), text(5000), "(".repeat(5000)] {
            let error =
                stopped(parser.parse(&text), ErrorKind::NestingLimit, "nesting limit of 50");
            assert_eq!(error.offset(), 50);
        }
    }
}

#[test]
fn each_step_of_a_recursive_list_is_nesting_but_not_of_a_repeat() {
    let limits = Limits::default().nesting(10);
    let left = recursive(|list| list.skip(t("a")).or(t("a")));
    let right = recursive(|list| t("a").ignore_then(list).or(t("a")));
    for list in [left, right] {
        let parser = HeapParser::new(list).unwrap().with_limits(limits);
        assert_eq!(parser.parse(&"a".repeat(10)), Ok(()));
        stopped(parser.parse(&"a".repeat(11)), ErrorKind::NestingLimit, "10");
    }
    for parser in both_within(limits, t("a").boxed().many()) {
        assert!(parser.parse(&"a".repeat(100)).is_ok());
    }
}

#[test]
fn memory_bounds_the_forest_and_the_open_choices() {
    let limits = Limits::default().memory(50_000);
    let heap = HeapParser::new(catalan()).unwrap().with_limits(limits);
    assert_eq!(heap.count(&ones(5)).unwrap(), 14);
    stopped(heap.count(&ones(1000)), ErrorKind::MemoryLimit, "memory limit of 50000 bytes");
    stopped(heap.parse(&ones(1000)), ErrorKind::MemoryLimit, "50000");
    for parser in both_within(limits, t("a").or(t("aa")).many()) {
        stopped(parser.parse_all(&"a".repeat(10_000)), ErrorKind::MemoryLimit, "50000");
    }
}

#[test]
fn work_bounds_the_list_for_each_answer() {
    let [heap, list] = both_within(Limits::default().work(10_000), t("a").or(t("aa")).many());
    let text = "a".repeat(80) + "?";
    stopped(list.parse(&text), ErrorKind::WorkLimit, "work limit of 10000 steps");
    stopped(heap.parse(&text), ErrorKind::Syntax, "`?`");
    assert_eq!(list.parse_all(&text[..18]).unwrap().filter(Result::is_ok).count(), 4181);
}

#[test]
fn work_bounds_the_values_that_bind_and_filter_look_at() {
    let limits = Limits::default().work(10_000);
    let (runs, text) = (t("a").or(t("aa")).many(), "a".repeat(80));
    for parser in both_within(limits, runs.clone().filter(|_| false)) {
        stopped(parser.parse(&text), ErrorKind::WorkLimit, "10000");
    }
    for parser in both_within(limits, runs.bind(|_| t("?"))) {
        stopped(parser.parse(&text), ErrorKind::WorkLimit, "10000");
    }
}

#[test]
fn work_stops_a_bind_that_never_consumes() {
    fn forever() -> Boxed<'static, str, (), No> {
        empty().bind(|()| forever()).boxed()
    }
    for parser in both_within(Limits::default().work(100_000), forever()) {
        stopped(parser.parse("a"), ErrorKind::WorkLimit, "100000");
    }
}

#[test]
fn a_huge_length_on_a_short_input_is_a_syntax_error() {
    let length = || regex("[0-9]+").convert(|n: String| n.parse::<usize>()).skip(t(":"));
    let text = format!("{}:abc", usize::MAX);
    for parser in both(length().bind(take)) {
        stopped(parser.parse(&text), ErrorKind::Syntax, &format!("{} characters", usize::MAX));
        assert!(parser.measure(&text).unwrap().memory < 10_000);
    }
    for parser in both(length().bind(|count| any().times(count))) {
        stopped(parser.parse(&text), ErrorKind::Syntax, "end of input");
    }
    let record = big_endian::<[u8], u64>().bind(|length| take(length as usize));
    assert_eq!(HeapParser::new(record).unwrap().parse(&[0xFF; 12]).unwrap_err().offset(), 8);
}

#[test]
fn a_huge_count_of_empty_rows_is_past_a_limit() {
    let size = || regex("[0-9]+").convert(|n: String| n.parse::<usize>()).skip(t(":"));
    let table = (size(), size()).bind(|(rows, columns)| any().times(columns).times(rows));
    for parser in both_within(Limits::default().memory(100_000), table) {
        assert_eq!(parser.parse("3:0:"), Ok(vec![vec![]; 3]));
        stopped(parser.parse("4000000000:0:"), ErrorKind::MemoryLimit, "100000");
    }
}
