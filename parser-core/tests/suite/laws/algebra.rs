//! Laws 4 and 5: equal grammars have equal successes, and the heap gathers equal lengths.

use std::collections::BTreeSet;
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use parser_core::prelude::*;

use super::parsers::spec_where;
use crate::model::{Built, Medium, Random, Recursion, Term, build, digest, for_seeds};

/// Three grammars that both parsers run and that refuse no value, and an input for all in a row.
fn three<I: Medium + ?Sized>(random: &mut Random) -> ([Built<I>; 3], Vec<char>) {
    let mut letters = Vec::new();
    let grammars = [(); 3].map(|()| {
        let spec = spec_where::<I>(random, |spec| {
            spec.recursion() == Recursion::Guarded && !spec.has(|t| matches!(t, Term::Convert(_)))
        });
        letters.extend(random.input(&spec, 1, 2));
        build(&spec)
    });
    (grammars, letters)
}

/// The first successes on each parser.
fn successes(grammar: Built<str>, input: &str) -> [Vec<(usize, String)>; 2] {
    crate::both(grammar).map(|parser| {
        let all = parser.prefixes(input).into_iter().flatten().map(Result::unwrap);
        all.take(MOST).map(|(consumed, value)| (consumed.0, value)).collect()
    })
}

const MOST: usize = 200;

#[test]
fn functor_applicative_alternative_and_monad_laws_hold() {
    for_seeds(15, |random| {
        let ([a, b, c], letters) = three::<str>(random);
        let input = &str::encode(&letters);
        let (a, b, c) = (move || a.clone(), move || b.clone(), move || c.clone());
        let pair = |(x, y): (String, String)| format!("{x};{y}");
        let (f, g) = (|x: String| x + "f", |x: String| x + "g");
        let branching = |options: [Built<str>; 2]| {
            move |x: String| options[digest(&x) % 2].clone().map(move |y| format!("{x};{y}"))
        };
        let (k, h) = (branching([b(), c()]), branching([c(), a()]));
        let (k1, h1, b1) = (k.clone(), h.clone(), b());
        let x = || "x".to_owned();
        let none = || fail::<str, ()>().times(1).to(x());
        macro_rules! laws {
            ($($law:literal: $left:expr, $right:expr;)*) => {$(
                assert_eq!(successes($left.boxed(), input), successes($right.boxed(), input), $law);
            )*};
        }
        laws! {
            "identity": a().map(|x| x), a();
            "composition": a().map(f).map(g), a().map(move |x| g(f(x)));
            "left unit": empty().ignore_then(a()), a();
            "right unit": a().skip(empty()), a();
            "sequence": (a(), b()).map(pair).then(c()).map(pair), (a(), (b(), c()).map(pair)).map(pair);
            "left zero": fail().or(a()), a();
            "right zero": a().or(fail()), a();
            "absorption": none().skip(a()), none();
            "choice": a().or(b()).boxed().or(c()), a().or(b().or(c()).boxed());
            "distribution": (a().or(b()), c()).map(pair), (a(), c()).or((b(), c())).map(pair);
            "pure, then bind": pure(x()).bind(k.clone()), k(x());
            "bind, then pure": a().bind(pure), a();
            "bind": a().bind(k.clone()).bind(h), a().bind(move |x| k1(x).bind(h1.clone()));
            "sequence is bind": (a(), b()).map(pair), a().bind(move |x| (pure(x), b1.clone()).map(pair));
        }
        true
    });
}

#[test]
fn a_sequence_goes_on_once_per_length_and_a_bind_once_per_value() {
    for_seeds(100, |random| {
        let ([a, ..], mut letters) = three::<[char]>(random);
        // Whatever `a` consumes, a token follows.
        letters.push('!');
        let alone = ListParser::new(a.clone()).unwrap();
        let all = alone.prefixes(&letters).into_iter().flatten().take(MOST);
        let lengths: Vec<usize> = all.map(|success| success.unwrap().0.0).collect();
        if lengths.len() == MOST {
            return false;
        }
        let runs = Arc::new(AtomicUsize::new(0));
        let counter = runs.clone();
        let counted = move || counter.fetch_add(1, Relaxed) < usize::MAX;
        let (test, next) = (counted.clone(), counted);

        HeapParser::new(a.clone().then(satisfy(move |_| test()))).unwrap().count(&letters).unwrap();
        let distinct = BTreeSet::from_iter(lengths.iter().filter(|&&n| n < letters.len()));
        assert_eq!(runs.swap(0, Relaxed), distinct.len());

        HeapParser::new(a.bind(move |_| pure(next()))).unwrap().count(&letters).unwrap();
        assert_eq!(runs.load(Relaxed), lengths.len());
        true
    });
}
