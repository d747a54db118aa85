//! Stages have the reference's items, and compose as functions do.

use std::ops::Range;

use parser_core::prelude::*;
use parser_core::{Error, Pipeline};

use super::parsers::sound_spec;
use crate::model::{ALPHABET, Meaning, Medium, Random, Spec, Term, build, digest, for_seeds};

type Stage<I> = Pipeline<'static, I, char>;
type Items = Vec<(char, Range<usize>)>;

fn letter(value: &str) -> char {
    ALPHABET[digest(value) % ALPHABET.len()]
}

/// Most stages fall back on any letter, or few inputs would get through three of them.
fn stage_spec<I: Medium + ?Sized>(random: &mut Random) -> Spec {
    let mut spec = sound_spec::<I>(random);
    if random.below(4) > 0 {
        spec.start = Term::Or(vec![spec.start, Term::Any]);
    }
    spec
}

fn stage<I: Medium + ?Sized>(spec: &Spec) -> Stage<I> {
    Pipeline::new(HeapParser::new(build::<I>(spec).non_empty()).unwrap())
        .map(|value| letter(&value))
}

fn identity<I: Medium<Item = char> + ?Sized>() -> Stage<I> {
    Pipeline::new(HeapParser::new(any()).unwrap())
}

/// All that a pipeline says of an input.
fn answers<I: Medium + ?Sized>(stage: Stage<I>, input: &I) -> (Result<Items, Error>, Option<char>) {
    (stage.items(input.source()), stage.parse(input.source()).ok())
}

#[test]
fn a_second_stage_reads_the_items_of_the_first() {
    for_seeds(150, |random| {
        let (front, mut back) = (stage_spec::<str>(random), stage_spec::<[char]>(random));
        // The reference's tokens have no gaps between them, as here, so one offset serves two.
        back.start = Term::Spanned(Box::new(back.start));
        let letters = random.input(&front, 3, 7);
        let items = |spec: &Spec, letters: &[char], offsets: &[usize]| {
            let (items, failure) = Meaning::of(&spec.non_empty(), letters, offsets)?.items()?;
            let items = items.into_iter().map(|(value, span)| {
                Some((letter(&value.ok()?), offsets[span.start]..offsets[span.end]))
            });
            Some(items.collect::<Option<Items>>().filter(|_| failure.is_none()))
        };
        let expected = match items(&front, &letters, &str::offsets(&letters)) {
            Some(Some(tokens)) => {
                let offsets = [0].into_iter().chain(tokens.iter().map(|(_, span)| span.end));
                let letters: Vec<char> = tokens.iter().map(|&(letter, _)| letter).collect();
                items(&back, &letters, &Vec::from_iter(offsets))
            }
            none => none,
        };
        let Some(expected) = expected else { return false };
        let input = str::encode(&letters);
        let found = stage::<str>(&front).pipe(stage(&back)).items(&input);
        assert_eq!(found.ok(), expected, "{front:?} then {back:?} on {input:?}");
        true
    });
}

#[test]
fn composition_is_associative_and_has_an_identity() {
    for_seeds(60, |random| {
        let specs = [(); 3].map(|()| stage_spec::<[char]>(random));
        let input = &str::encode(&random.input(&specs[0], 3, 6));
        let [a, b, c] = &specs;
        let (a, b, c) = (|| stage::<str>(a), || stage::<[char]>(b), || stage::<[char]>(c));
        let case = format!("{specs:?} on {input:?}");
        let grouped_left = answers(a().pipe(b()).pipe(c()), input);
        assert_eq!(grouped_left, answers(a().pipe(b().pipe(c())), input), "{case}");

        let items = a().items(input);
        assert_eq!(a().pipe(identity()).items(input), items, "{case}");
        let after_identity = identity::<str>().pipe(stage(&specs[0])).items(input);
        // Tokens and characters are named differently in messages.
        let offset = |error: Error| error.offset();
        assert_eq!(after_identity.map_err(offset), items.map_err(offset), "{case}");
        true
    });
}

#[test]
fn profunctor_laws_hold() {
    for_seeds(60, |random| {
        let spec = stage_spec::<[char]>(random);
        let input = &random.input(&spec, 2, 6)[..];
        let p = || stage::<[char]>(&spec);
        assert_eq!(answers(p().dimap(|&c: &char| c, |c| c), input), answers(p(), input));

        let (f, g) =
            (|c: &char| if *c == 'é' { 'a' } else { *c }, |c: &char| letter(&c.to_string()));
        let twice = p().dimap::<[char], _>(f, move |c| f(&c)).dimap(g, move |c| g(&c));
        let once = p().dimap(move |c: &char| f(&g(c)), move |c| g(&f(&c)));
        assert_eq!(answers(twice, input), answers(once, input), "{spec:?} on {input:?}");

        let mapped: Vec<char> = input.iter().map(f).collect();
        assert_eq!(p().map_input::<[char]>(f).items(input).ok(), p().items(&mapped).ok());
        true
    });
}
