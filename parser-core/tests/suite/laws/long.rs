//! Random grammars on long inputs: the answers agree, the work is polynomial, and the limits hold.

use std::borrow::Borrow;

use parser_core::prelude::*;
use parser_core::{Error, ErrorKind, Limits, Next};

use super::parsers::{Both, sound_spec, spec_where};
use crate::model::{Medium, Random, Recursion, Spec, Term, build, for_seeds};

fn pump<I: Medium + ?Sized>(
    random: &mut Random,
    spec: &Spec,
) -> impl Fn(usize) -> I::Owned + use<I> {
    let judge =
        HeapParser::new(build::<I>(spec)).unwrap().with_limits(Limits::default().work(2000));
    let letters = random
        .pump(spec, &|letters| judge.is_match(I::encode(letters).borrow().source()) == Ok(true));
    move |length| I::encode(&letters(length))
}

fn within_limits<T>(result: Result<T, Error>) -> Option<Result<T, Error>> {
    use ErrorKind::{MemoryLimit, WorkLimit};
    let is_past = result.as_ref().is_err_and(|it| matches!(it.kind(), MemoryLimit | WorkLimit));
    (!is_past).then_some(result)
}

#[test]
fn every_method_agrees_on_a_long_input() {
    for_seeds(120, agrees::<str>);
    for_seeds(60, agrees::<[char]>);
}

pub(crate) fn agrees<I: Medium + ?Sized>(random: &mut Random) -> bool {
    let spec = sound_spec::<I>(random);
    let input = pump::<I>(random, &spec)(random.pick(&[40, 90, 300]));
    let input = input.borrow().source();
    let limits = Limits::default().work(20_000).memory(1 << 20);
    let both = Both::new(&spec, build::<I>(&spec)).with_limits(limits);
    let first = both.heap.parse_all(input).and_then(|mut all| all.next().expect("a parse"));
    let Some(first) = within_limits(first) else { return false };
    for (name, parser) in both.each() {
        if let Some(parse) = within_limits(parser.parse(input)) {
            assert_eq!(parse, first, "{name} with {spec:?}");
        }
    }
    if let Some(count) = within_limits(both.heap.count(input)) {
        let exists = count.unwrap() > 0;
        assert!(exists || first.is_err(), "{spec:?}");
        assert!(within_limits(both.heap.is_match(input)).is_none_or(|it| it == Ok(exists)));
        let verdict = if exists { Ok(()) } else { first.map(drop) };
        assert!(within_limits(both.heap.validate(input)).is_none_or(|it| it == verdict));
    }
    true
}

#[test]
fn a_context_free_grammar_is_at_most_cubic() {
    for_seeds(100, |random| {
        let spec = spec_where::<str>(random, |spec| {
            spec.recursion() != Recursion::Doubtful && spec.is_context_free()
        });
        let (text, parser) = (pump::<str>(random, &spec), HeapParser::new(build::<str>(&spec)));
        let parser = parser.unwrap();
        // Twice the input is eight times the work, and more while the lower terms count.
        let is_cubic = |length: usize| {
            let [small, large] = [1, 2].map(|times| parser.measure(&text(times * length)).unwrap());
            large.steps <= 12 * small.steps + 2000 && large.memory <= 12 * small.memory + 20_000
        };
        // A counted repeat may begin to match between two lengths.
        assert!(is_cubic(20) || is_cubic(40) || is_cubic(80), "{spec:?}");
        true
    });
}

#[test]
fn a_verdict_is_within_any_limits_that_the_parse_is() {
    let mut parsed = 0;
    for_seeds(150, |random| {
        let spec = sound_spec::<str>(random);
        let text = pump::<str>(random, &spec)(random.pick(&[4, 12, 60]));
        let mut parser = HeapParser::new(build::<str>(&spec)).unwrap();
        for (nesting, memory) in [(1, 1 << 20), (3, 1 << 20), (8, 4000), (200, 0), (200, 20_000)] {
            let limits = Limits::default().nesting(nesting).memory(memory).work(20_000);
            parser = parser.with_limits(limits);
            if parser.parse(&text).is_ok() {
                let case = format!("on {text:?} within {limits:?} with {spec:?}");
                assert_eq!(parser.is_match(&text), Ok(true), "{case}");
                assert_eq!(parser.validate(&text), Ok(()), "{case}");
                let kind = parser.count(&text).err().map(|error| error.kind());
                assert_ne!(kind, Some(ErrorKind::NestingLimit), "{case}");
                parsed += 1;
            }
        }
        true
    });
    assert!(parsed > 100, "{parsed}");
}

const MEMORY: usize = 16 << 10;

/// What a call may hold at once, besides the caches. A vector may be half empty, and exists twice
/// while it grows.
const MARGIN: u64 = 4 * MEMORY as u64 + (128 << 10);

#[test]
fn every_method_stays_near_the_memory_limit() {
    for_seeds(60, stays_near_the_limit::<str>);
    for_seeds(20, stays_near_the_limit::<[char]>);
}

fn stays_near_the_limit<I: Medium + ?Sized>(random: &mut Random) -> bool {
    // These look at values, which are not counted.
    let spec = spec_where::<I>(random, |spec| {
        spec.recursion() != Recursion::Doubtful
            && !spec.has(|term| matches!(term, Term::Bind(..) | Term::Filter(_) | Term::Convert(_)))
    });
    let input = pump::<I>(random, &spec)(4000);
    let (source, units) = (input.borrow().source(), input.borrow().units());
    let grammar = build::<I>(&spec).non_empty().to(());
    let limits = Limits::default().memory(MEMORY).work(20_000);
    let heap = HeapParser::new(grammar.clone()).unwrap().with_limits(limits);
    let list = ListParser::new(grammar).ok().map(|list| list.with_limits(limits));
    let list = list.as_ref().map(|list| ("list", list as &dyn Parser<I, ()>));
    for (name, parser) in [("heap", &heap as &dyn Parser<I, ()>)].into_iter().chain(list) {
        let stream = || {
            let mut stream = parser.stream();
            for chunk in units.chunks(1500) {
                stream.push(chunk);
                while stream.pull() == Ok(Next::Item(())) {}
            }
        };
        let methods: [(&str, &dyn Fn()); 10] = [
            ("parse", &|| drop(parser.parse(source))),
            ("parse_all", &|| drop(parser.parse_all(source).map(|all| all.take(3).count()))),
            ("prefixes", &|| drop(parser.prefixes(source).map(|all| all.take(3).count()))),
            ("parse_unique", &|| drop(parser.parse_unique(source))),
            ("count", &|| drop(parser.count(source))),
            ("validate", &|| drop(parser.validate(source))),
            ("is_match", &|| drop(parser.is_match(source))),
            ("expected_after", &|| drop(parser.expected_after(source))),
            ("measure", &|| drop(parser.measure(source))),
            ("stream", &stream),
        ];
        let mut caches = 0;
        for (method, call) in methods {
            let used = allocation_counter::measure(call);
            caches += used.bytes_current.max(0) as u64;
            assert!(caches <= 8 << 20, "{name} keeps {caches} bytes with {spec:?}");
            let peak = used.bytes_max.saturating_sub(2 * caches);
            let buffer = if method == "stream" { 3 * size_of_val(units) as u64 } else { 0 };
            // The fast path builds the value of a left-recursive rule even where it is dropped.
            let builds = spec.recursion() == Recursion::Left && method == "parse";
            let values = if builds { 64 * units.len() as u64 } else { 0 };
            assert!(
                peak <= MARGIN + buffer + values,
                "{name}'s {method} held {peak} bytes with {spec:?}"
            );
        }
    }
    true
}
