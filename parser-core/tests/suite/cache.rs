//! Parsers from a `ParserCache` are those that `HeapParser::new` makes.

use std::sync::{Arc, Mutex};

use parser_core::prelude::*;
use parser_core::{Error, ErrorKind, GrammarError, GrammarErrorKind, ParserCache};

use crate::model::{Recursion, build, for_seeds};

fn words(text: &str) -> Result<Vec<&str>, Error> {
    static CACHE: ParserCache = ParserCache::new();
    let nested = recursive::<&str, _>(|nested| {
        let group = nested.many().delimited_by(symbol("("), symbol(")"));
        group.map(|lists: Vec<Vec<_>>| lists.concat()).or(regex(r"\w+").token().map(|w| vec![w]))
    });
    CACHE.parser(nested)?.parse(text)
}

#[test]
fn values_borrow_from_each_input_on_any_thread() {
    std::thread::scope(|scope| {
        for thread in 0..4 {
            scope.spawn(move || {
                for round in 0..50 {
                    let text = format!("(t{thread} (r{round}))");
                    let found = words(&text).unwrap();
                    assert_eq!(found, [format!("t{thread}"), format!("r{round}")]);
                    assert_eq!(found[0].as_ptr(), text[1..].as_ptr());
                    assert_eq!(words(&text[..3]).unwrap_err().offset(), 3);
                }
            });
        }
    });
}

#[test]
fn random_grammars_that_share_a_cache_give_their_own_answers() {
    for_seeds(12, |random| {
        let cache = ParserCache::new();
        let specs = std::iter::repeat_with(|| random.spec(true));
        // More than the cache keeps.
        let specs: Vec<_> =
            specs.filter(|spec| spec.recursion() != Recursion::Doubtful).take(10).collect();
        for spec in specs.iter().chain(&specs) {
            let fresh = HeapParser::new(build::<str>(spec)).unwrap();
            let cached = cache.parser(build::<str>(spec)).unwrap();
            for _ in 0..4 {
                let text = String::from_iter(random.input(spec, 1, 5));
                assert_eq!(cached.parse(&text), fresh.parse(&text), "{text:?} with {spec:?}");
                assert_eq!(cached.count(&text), fresh.count(&text), "{text:?} with {spec:?}");
            }
        }
        true
    });
}

#[test]
fn the_smallest_change_is_another_grammar() {
    let a = || literal::<str>("a");
    let pairs = [
        [a().slice().boxed(), literal("b").boxed()],
        [a().slice().boxed(), caseless("a").boxed()],
        [caseless("a").boxed(), caseless("A").boxed()],
        [literal("aaaaaaaaa").boxed(), literal("aaaaaaaab").boxed()],
        [literal("aaaaaaaaa").boxed(), caseless("aaaaaaaaa").boxed()],
        [regex("a+").boxed(), regex("b+").boxed()],
        [a().label("one").boxed(), a().label("two").boxed()],
        [2, 3].map(|count| a().times(count).consuming().slice().boxed()),
        [2, 3].map(|count| take(count).consuming().boxed()),
        [a().many1().first().skip(a()).slice().boxed(), a().many1().skip(a()).slice().boxed()],
        [["a", "b"], ["b", "a"]].map(|texts| choice(texts.map(literal)).boxed()),
    ];
    for (index, pair) in pairs.iter().enumerate() {
        let cache = ParserCache::new();
        for grammar in pair.iter().chain(pair) {
            let (fresh, cached) =
                (HeapParser::new(grammar.clone()).unwrap(), cache.parser(grammar.clone()).unwrap());
            for text in ["", "a", "A", "b", "aa", "aaa", "aaaaaaaaa", "aaaaaaaaA", "aaaaaaaab"] {
                assert_eq!(cached.parse(text), fresh.parse(text), "pair {index} on {text:?}");
                assert_eq!(cached.count(text), fresh.count(text), "pair {index} on {text:?}");
            }
        }
    }
}

#[test]
fn the_analysis_is_made_once_and_the_closures_are_those_of_the_call() {
    let (cache, asked) = (ParserCache::new(), Arc::new(Mutex::new(0)));
    let calls = |bonus: u32| {
        let counter = asked.clone();
        let digit = select::<&str, _>(move |c| {
            *counter.lock().unwrap() += 1;
            c.to_digit(10)
        });
        assert_eq!(cache.parser(digit.map(move |n| n + bonus)).unwrap().parse("7"), Ok(7 + bonus));
        std::mem::take(&mut *asked.lock().unwrap())
    };
    assert!(calls(1) > 128);
    assert_eq!(calls(2), 1);
}

#[test]
fn a_faulty_grammar_is_an_error_every_time() {
    let cache = ParserCache::new();
    for _ in 0..2 {
        let error = cache.parser(regex::<&str>("(")).unwrap_err();
        let fault = error.inner().and_then(|inner| inner.downcast_ref::<GrammarError>());
        assert_eq!(error.kind(), ErrorKind::Grammar);
        assert_eq!(fault.map(GrammarError::kind), Some(GrammarErrorKind::Pattern));

        let error = cache.parser(rules(|rules| rules.declare::<&str, ()>("lost"))).unwrap_err();
        assert_eq!(error.message(), "the grammar is faulty: the rule `lost` is never defined");
    }
}

#[test]
fn a_parser_can_stand_for_one_with_a_shorter_life() {
    fn shorten<'g>(parser: HeapParser<'static, str, String>) -> HeapParser<'g, str, String> {
        parser
    }
    assert_eq!(shorten(HeapParser::new(literal("a")).unwrap()).parse("a").unwrap(), "a");
}
