//! Work and memory that once grew where no limit saw them.

use parser_core::prelude::*;
use parser_core::{ErrorKind, Limits, Next};

use crate::{counter, loaded, mistake, nested, peak, t, within};

#[test]
fn walking_an_ambiguous_left_recursive_list_is_linear() {
    const MEMORY: usize = 4 << 20;
    let statement = t("go").skip(t(";").optional()).or(t(";"));
    let block = recursive(|block| block.skip(statement.clone()).or(statement));
    let parser = within(MEMORY, block);
    let [small, large] = [500, 2000].map(|count| {
        let text = "go;".repeat(count);
        let (parse, bytes) = peak(|| parser.parse(&text));
        assert_eq!(parse, Ok(()));
        bytes
    });
    assert!(large <= 8 * small, "{small} bytes to {large}");

    // Listing them all takes more, which is charged.
    let text = "go;".repeat(500);
    let (first, bytes) = peak(|| parser.parse_all(&text).and_then(|mut all| all.next().unwrap()));
    assert!(first.err().is_none_or(|error| error.kind() == ErrorKind::MemoryLimit));
    assert!(bytes <= 4 * MEMORY, "{bytes} bytes");
}

#[test]
fn large_counts_are_charged() {
    const MEMORY: usize = 8 << 20;
    let parser = within(MEMORY, (t("a").or(t("a")).many(), t("a").many()));
    assert_eq!(parser.count(&"a".repeat(10)).unwrap(), 2047);
    let text = "a".repeat(20_000);
    let (count, bytes) = peak(|| parser.count(&text));
    assert!(count.map_or_else(|it| it.kind() == ErrorKind::MemoryLimit, |it| it > u64::MAX));
    assert!(bytes <= 2 * MEMORY, "{bytes} bytes");
}

#[test]
fn lines_that_have_ended_are_forgotten() {
    let line = || regex::<str>("[a-z]+").to(()).skip(t("\n"));
    let text = "abc\n".repeat(10_000);
    for lines in [line().label("line").many().boxed(), line().repeat(2..).boxed()] {
        let parser = within(50_000, lines.skip(t(".")));
        assert_eq!(mistake(parser.parse(&format!("{text}?"))), text.len());
        assert_eq!(parser.count(&format!("{text}.")).unwrap(), 1);
        let mut stream = parser.stream();
        for chunk in text.as_bytes().chunks(4096) {
            stream.push(chunk);
            assert_eq!(stream.pull(), Ok(Next::NeedMore));
        }
        stream.push(".");
        assert_eq!(stream.pull(), Ok(Next::Item(vec![(); 10_000])));
    }
}

#[test]
fn counted_repeats_inside_each_other_are_at_most_cubic() {
    fn twice(item: impl Grammar<str, ()>) -> impl Grammar<str, ()> {
        item.repeat(2..).to(()).consuming()
    }
    let nest = within(1 << 30, twice(twice(twice(twice(twice(t("a")))))));
    let abnf = within(1 << 30, loaded(r#"r = 2*(2*(2*(2*(2*"a"))))"#));
    let texts = [48, 96].map(|length| "a".repeat(length));
    assert_eq!([31, 32].map(|length| nest.is_match(&texts[0][..length])), [Ok(false), Ok(true)]);
    let costs = texts.map(|text| [nest.measure(&text).unwrap(), abnf.measure(&text).unwrap()]);
    for (small, large) in costs[0].iter().zip(&costs[1]) {
        assert!(large.steps <= 12 * small.steps, "{small:?} to {large:?}");
    }
}

/// There are 13! ways round them, which no test would live to see.
#[test]
fn rules_that_all_derive_each_other_end_quickly() {
    let grammar = rules(|rules| {
        let all = Vec::from_iter((0..14).map(|n| rules.declare::<str, ()>(&format!("r{n}"))));
        all[0].define(choice(all.clone()).or(t("a")));
        all[1..].iter().for_each(|rule| rule.define(choice(all.clone())));
        all[0].clone()
    });
    let parser = HeapParser::new(grammar).unwrap().with_limits(Limits::default().work(1000));
    assert_eq!(parser.is_match("a"), Ok(true));
    assert!(parser.parse("a").err().is_none_or(|error| error.kind() == ErrorKind::WorkLimit));
}

#[test]
fn a_bind_that_gives_itself_is_stopped_wherever_it_starts() {
    fn forever(note: impl Fn() + Clone + Send + Sync + 'static) -> Boxed<'static, str, (), No> {
        let next = move |()| {
            note();
            forever(note.clone())
        };
        empty().bind(next).boxed()
    }
    let (note, calls) = counter();
    let parser = HeapParser::new(regex("a+").ignore_then(forever(note))).unwrap();
    let parser = parser.with_limits(Limits::default().work(1000));
    let error = parser.parse(&"a".repeat(20_000)).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::WorkLimit);
    let calls = calls();
    assert!(calls <= 4000, "{calls} calls");
}

#[test]
fn a_branch_that_dies_is_not_nesting() {
    let grammar =
        recursive(|s| t("(").many().ignore_then(t("x")).or(s.delimited_by(t("("), t(")"))));
    let parser = HeapParser::new(grammar).unwrap().with_limits(Limits::default().nesting(10));
    let text = "(".repeat(30) + "x";
    assert_eq!(parser.parse(&text), Ok(()));
    assert_eq!(parser.count(&text).unwrap(), 1);
    assert_eq!(Vec::from_iter(parser.parse_all(&text).unwrap()), [Ok(())]);
    assert_eq!(parser.parse_unique(&text), Ok(()));
    assert_eq!(parser.validate(&text), Ok(()));
    assert_eq!(parser.parse(&nested(30, "x")).unwrap_err().kind(), ErrorKind::NestingLimit);
}

#[test]
fn a_rule_under_a_question_at_every_level_is_linear() {
    let (note, calls) = counter();
    let open = satisfy(move |&letter: &char| {
        note();
        letter == '«'
    });
    let group = |inner: Boxed<'static, str, ()>| inner.delimited_by(open.clone(), t(")"));
    let plain = recursive(|nest| group(nest.boxed()).or(t("x")));
    let itself = recursive(|nest: Rule<str, ()>| {
        group(nest.clone().peek().ignore_then(nest).boxed()).or(t("x"))
    });
    let another =
        recursive(|nest| group(plain.clone().peek().ignore_then(nest).boxed()).or(t("x")));
    let first = recursive(|nest: Rule<str, ()>| {
        let start = open.clone().ignore_then(nest.first());
        start.clone().skip(t("]")).or(start.skip(t(")"))).or(t("x"))
    });
    let refuted =
        recursive(|nest| group(plain.clone().not().not().ignore_then(nest).boxed()).or(t("x")));
    let tried = recursive(|nest| plain.first().skip(t("!")).or(group(nest.boxed())).or(t("x")));
    // The value of a `peek` is built like any other, so only its verdict can be linear.
    for (name, grammar) in [
        ("itself", itself),
        ("peek", another),
        ("first", first),
        ("not", refuted),
        ("tried", tried),
    ] {
        let parser = HeapParser::new(grammar).unwrap();
        let [small, large] = [200, 800].map(|depth| {
            let text = nested(depth, "x").replace('(', "«");
            calls();
            assert_eq!(parser.is_match(&text), Ok(true));
            assert!(matches!(name, "itself" | "peek") || parser.parse(&text).is_ok());
            (calls() as u64, parser.measure(&text).unwrap().steps)
        });
        assert!(large.0 <= 6 * small.0 && large.1 <= 6 * small.1, "{name}: {small:?} to {large:?}");
    }
}

#[test]
fn the_last_prefix_builds_one_value() {
    let (note, calls) = counter();
    let list = t("1").map(move |()| note()).sep_by1(t(","));
    let text = ["1"; 500].join(",") + " rest";
    let heap = HeapParser::new(list.clone()).unwrap();
    let (consumed, items) = heap.prefixes(&text).unwrap().last().unwrap().unwrap();
    assert_eq!((consumed.0, items.len(), calls()), (999, 500, 500));
    let list = ListParser::new(list).unwrap();
    let (consumed, items) = list.prefixes(&text).unwrap().last().unwrap().unwrap();
    assert_eq!((consumed.0, items.len(), calls()), (1, 1, 1));
}
