//! Random grammars on long inputs.

use std::borrow::Borrow;

use parser_core::prelude::*;
use parser_core::{Error, ErrorKind, Limits};

use super::parsers::{Both, sound_spec};
use crate::model::{Medium, Random, Spec, build, for_seeds};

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
