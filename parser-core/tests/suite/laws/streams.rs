//! Law 6: however the input is cut, a stream has the reference's items, and the same error.

use std::borrow::Borrow;

use parser_core::prelude::*;
use parser_core::{Error, Limits, Next};

use super::parsers::{Both, check_failure, sound_spec, spec_where, value};
use crate::model::{Letter, Meaning, Medium, Random, Recursion, Term, build, for_seeds};

#[test]
fn text_streams_do_not_depend_on_cuts() {
    for_seeds(300, has_the_items_of_the_reference::<str>);
}

#[test]
fn byte_streams_do_not_depend_on_cuts() {
    for_seeds(100, has_the_items_of_the_reference::<[u8]>);
}

#[test]
fn token_streams_do_not_depend_on_cuts() {
    for_seeds(150, has_the_items_of_the_reference::<[char]>);
    for_seeds(100, has_the_items_of_the_reference::<[Letter]>);
}

pub(crate) fn has_the_items_of_the_reference<I: Medium + ?Sized>(random: &mut Random) -> bool {
    let spec = sound_spec::<I>(random);
    let both = Both::new(&spec, build::<I>(&spec).non_empty().boxed());
    let spec = spec.non_empty();
    let mut checked = false;
    for derivations in 1..4 {
        let letters = random.input(&spec, derivations, 7);
        let (input, offsets) = (I::encode(&letters), I::offsets(&letters));
        let units = input.borrow().units();
        let Some((items, failure)) = Meaning::of(&spec, &letters, &offsets).and_then(|m| m.items())
        else {
            continue;
        };
        let case = &format!("on {:?} with {spec:?}", String::from_iter(&letters));

        let uncut = streamed(&both.heap, units, || units.len());
        let mut found = uncut.clone();
        if let Some(furthest) = failure {
            let error = found.pop().and_then(Result::err).expect(case);
            check_failure(&spec, &error, offsets[furthest], case);
        }
        let found: Vec<_> = found.into_iter().map(|item| value(item, case)).collect();
        assert_eq!(found, Vec::from_iter(items.into_iter().map(|(value, _)| value)), "{case}");

        for (name, parser) in both.each() {
            assert_eq!(streamed(parser, units, || 1), uncut, "{name} unit by unit {case}");
            assert_eq!(
                streamed(parser, units, || random.below(5)),
                uncut,
                "{name} in chunks {case}"
            );
        }
        checked = true;
    }
    checked
}

#[test]
fn the_item_size_limit_does_not_depend_on_cuts() {
    for_seeds(100, |random| {
        let spec = sound_spec::<str>(random);
        let limits = Limits::default().item_size(1 + random.below(4));
        let both = Both::new(&spec, build::<str>(&spec).non_empty().boxed()).with_limits(limits);
        let input = str::encode(&random.input(&spec, 3, 9));
        for (name, parser) in both.each() {
            let [cut, uncut] = [1, input.len()].map(|n| streamed(parser, input.as_bytes(), || n));
            assert_eq!(cut, uncut, "{name} on {input:?} within {limits:?} with {spec:?}");
        }
        true
    });
}

/// The list waits exactly while some parse wants more input. Around a question the heap may
/// read on in alternatives that the list has ruled out.
#[test]
fn the_heap_delivers_as_soon_as_the_list() {
    for_seeds(200, |random| {
        let spec = spec_where::<str>(random, |spec| {
            spec.recursion() == Recursion::Guarded
                && !spec.has(|t| {
                    matches!(
                        t,
                        Term::First(_) | Term::Longest(_) | Term::Not(_) | Term::Committed(..)
                    )
                })
        });
        let input = str::encode(&random.input(&spec, 2, 6));
        let [heap, list] = crate::both(build::<str>(&spec).non_empty().boxed()).map(|parser| {
            let mut stream = parser.stream();
            let mut delivered = 0;
            Vec::from_iter(input.bytes().map(|byte| {
                stream.push([byte]);
                while let Ok(Next::Item(_)) = stream.pull() {
                    delivered += 1;
                }
                delivered
            }))
        });
        let is_prompt = heap.iter().zip(&list).all(|(heap, list)| heap >= list);
        assert!(is_prompt, "{heap:?} and {list:?} on {input:?} with {spec:?}");
        true
    });
}

/// The items and the error, if any, when each chunk has the length that `chunk` gives.
fn streamed<I: Medium + ?Sized>(
    parser: &dyn Parser<'static, I, String>,
    mut units: &[I::Unit],
    mut chunk: impl FnMut() -> usize,
) -> Vec<Result<String, Error>> {
    let (mut stream, mut items, mut closed) = (parser.stream(), Vec::new(), false);
    loop {
        match stream.pull() {
            Ok(Next::Item(item)) => items.push(Ok(item)),
            Ok(Next::End) => return items,
            Ok(Next::NeedMore) if units.is_empty() => {
                assert!(!std::mem::replace(&mut closed, true), "a closed stream needs more");
                stream.close();
            }
            Ok(Next::NeedMore) => {
                let (now, later) = units.split_at(chunk().min(units.len()));
                stream.push(now);
                units = later;
            }
            Err(error) => {
                items.push(Err(error));
                return items;
            }
        }
    }
}
