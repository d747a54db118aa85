//! Laws 1 to 3: the order of parses, the prefixes and the count are those of the reference.

use std::borrow::Borrow;

use parser_core::prelude::*;
use parser_core::{Error, ErrorKind, Expected, Limits};

use super::parsers::{Both, check_failure, sound_spec, spec_where, value};
use crate::model::{
    Frame, Letter, Meaning, Medium, Random, Recursion, Spec, Term, build, for_seeds,
};

#[test]
fn text_has_the_parses_of_the_reference() {
    for_seeds(500, agrees_with_the_reference::<str>);
}

#[test]
fn bytes_have_the_parses_of_the_reference() {
    for_seeds(150, agrees_with_the_reference::<[u8]>);
}

#[test]
fn tokens_have_the_parses_of_the_reference() {
    for_seeds(300, agrees_with_the_reference::<[char]>);
    for_seeds(300, agrees_with_the_reference::<[Letter]>);
}

#[test]
fn tables_of_operators_have_the_parses_of_the_reference() {
    for_seeds(200, |random| agrees_on::<str>(random.table_spec(true), 9, random));
    for_seeds(100, |random| agrees_on::<[char]>(random.table_spec(false), 9, random));
}

/// These reach every alternative, which inputs that are drawn blindly do not.
#[cfg(feature = "tools")]
#[test]
fn generated_text_has_the_parses_of_the_reference() {
    for_seeds(200, |random| {
        let is_table = random.below(4) == 0;
        let spec = if is_table { random.table_spec(true) } else { sound_spec::<str>(random) };
        let both = Both::new(&spec, build::<str>(&spec));
        let tools = parser_core::tools::Tools::new(&both.heap).max_size(6);
        let inputs = tools.generate().take(6).map(|text| text.chars().collect::<Vec<_>>());
        inputs.filter_map(|letters| check(&spec, &both, &letters)).count() > 0
    });
}

pub(crate) fn agrees_with_the_reference<I: Medium + ?Sized>(random: &mut Random) -> bool {
    agrees_on::<I>(sound_spec::<I>(random), 6, random)
}

fn agrees_on<I: Medium + ?Sized>(spec: Spec, longest: usize, random: &mut Random) -> bool {
    let both = Both::new(&spec, build::<I>(&spec));
    let mut inputs: Vec<_> = (0..6).map(|_| random.input(&spec, 1, longest)).collect();
    inputs.sort();
    inputs.dedup();
    inputs.iter().filter_map(|letters| check(&spec, &both, letters)).count() > 0
}

fn check<I: Medium + ?Sized>(spec: &Spec, both: &Both<I, No>, letters: &[char]) -> Option<()> {
    let (input, offsets) = (I::encode(letters), I::offsets(letters));
    let input = input.borrow().source();
    let meaning = Meaning::of(spec, letters, &offsets)?;
    let outcome = meaning.from(0)?;
    let whole: Vec<_> = outcome.parses.iter().filter(|parse| parse.end == letters.len()).collect();
    let values: Vec<_> = whole.iter().map(|parse| parse.value()).collect();
    let is_infinite = whole.iter().any(|parse| meaning.stands_for_infinitely_many(parse));

    for (name, parser) in both.each() {
        let case = &format!("{name} on {:?} with {spec:?}", String::from_iter(letters));

        let mut expected: Vec<_> = outcome
            .parses
            .iter()
            .map(|parse| parse.value().map(|v| (offsets[parse.end], v)))
            .collect();
        if name == "heap" {
            let mut order: Vec<_> = outcome.parses.iter().zip(expected).collect();
            order.sort_by_key(|(parse, _)| parse.end);
            expected = order.into_iter().map(|(_, success)| success).collect();
        }
        match parser.prefixes(input) {
            Ok(prefixes) => {
                let found =
                    prefixes.map(|p| p.map(|(n, v)| (n.0, v)).map_err(|error| error.span()));
                assert_eq!(found.collect::<Vec<_>>(), expected, "prefixes: {case}");
            }
            Err(error) => {
                assert_eq!(expected, [], "prefixes gave {error:?}: {case}");
                check_failure(spec, &error, offsets[outcome.furthest], case);
            }
        }

        let count = parser.count(input).unwrap_or_else(|error| panic!("{error:?}: {case}"));
        assert_eq!(count.to_u64(), (!is_infinite).then_some(whole.len() as u64), "count: {case}");

        assert_eq!(parser.is_match(input), Ok(!whole.is_empty()), "{case}");

        let Some(first) = values.first() else {
            let error = both.heap.parse(input).expect_err(case);
            check_failure(spec, &error, offsets[outcome.furthest], case);
            assert_eq!(parser.parse(input), Err(error.clone()), "{case}");
            assert_eq!(parser.parse_all(input).err(), Some(error.clone()), "{case}");
            assert_eq!(parser.parse_unique(input), Err(error.clone()), "{case}");
            assert_eq!(parser.validate(input), Err(error), "{case}");
            continue;
        };
        let all = parser.parse_all(input).unwrap_or_else(|error| panic!("{error:?}: {case}"));
        assert_eq!(all.map(|parse| value(parse, case)).collect::<Vec<_>>(), values, "all: {case}");
        assert_eq!(&value(parser.parse(input), case), first, "parse: {case}");
        assert_eq!(parser.validate(input), Ok(()), "{case}");
        if spec.is_context_free() {
            let prefix = I::encode(&letters[..letters.len() / 2]);
            let next = parser.expected_after(prefix.borrow().source());
            assert!(next.as_ref().is_ok_and(|next| !next.is_empty()), "{next:?} halfway: {case}");
        }
        if count == 1 {
            assert_eq!(&value(parser.parse_unique(input), case), first, "unique: {case}");
        } else {
            let error = parser.parse_unique(input).expect_err(case);
            assert_eq!(error.kind(), ErrorKind::Ambiguous, "{error:?}: {case}");
            assert_eq!(both.heap.parse_unique(input), Err(error), "{case}");
        }
    }
    Some(())
}

/// Behind a question or a value an error may expect more than was tried, but never less.
#[test]
fn an_error_expects_what_was_tried_at_its_offset() {
    for_seeds(300, |random| {
        let spec = spec_where::<str>(random, |spec| {
            let is_unnamed = |term: &Term| {
                matches!(
                    term,
                    Term::Label("", _)
                        | Term::Filter(_)
                        | Term::Convert(_)
                        | Term::Peek(_)
                        | Term::Framed(Frame::Confined | Frame::Switch, ..)
                ) || matches!(term, Term::Lexeme(lexeme) if lexeme.is_hidden())
            };
            spec.recursion() != Recursion::Doubtful && !spec.has(is_unnamed)
        });
        let mut letters = random.input(&spec, 1, 5);
        letters.push('!');
        let (input, offsets) = (str::encode(&letters), str::offsets(&letters));
        let outcome = Meaning::of(&spec, &letters, &offsets).and_then(|meaning| meaning.from(0));
        let parser = HeapParser::new(build::<str>(&spec)).unwrap();
        let (Some(mut outcome), Err(error)) = (outcome, parser.parse(&input)) else {
            return false;
        };
        if outcome.parses.iter().any(|parse| parse.end == outcome.furthest) {
            outcome.expected.insert(Expected::End);
        }
        let mut named = error.expected().to_vec();
        named.retain(|name| spec.is_context_free() || outcome.expected.contains(name));
        assert_eq!(named, Vec::from_iter(outcome.expected), "on {input:?} with {spec:?}");
        true
    });
}

#[test]
fn no_value_is_nested_deeper_than_the_limit() {
    for_seeds(300, |random| {
        let spec = sound_spec::<str>(random);
        let letters = random.input(&spec, 1, 7);
        let (input, offsets) = (str::encode(&letters), str::offsets(&letters));
        let Some(outcome) = Meaning::of(&spec, &letters, &offsets).and_then(|m| m.from(0)) else {
            return false;
        };
        let first = outcome.parses.iter().find(|parse| parse.end == letters.len());
        if let Some(first) = first.filter(|first| first.depth > 0 && first.value().is_ok()) {
            let limits = Limits::default().nesting(first.depth - 1);
            for (name, parser) in Both::new(&spec, build::<str>(&spec)).with_limits(limits).each() {
                let kind = parser.parse(&input).map_err(|error| error.kind());
                assert_eq!(kind, Err(ErrorKind::NestingLimit), "{name} on {input:?} with {spec:?}");
            }
        }
        true
    });
}

fn is_past_a_limit<T>(result: &Result<T, Error>) -> bool {
    use ErrorKind::{MemoryLimit, WorkLimit};
    result.as_ref().is_err_and(|error| matches!(error.kind(), WorkLimit | MemoryLimit))
}

/// The reference is too slow for these, so the fast path, the forest and the list check each other.
#[test]
fn long_inputs_have_one_first_parse() {
    for_seeds(300, has_one_first_parse::<str>);
    for_seeds(150, has_one_first_parse::<[char]>);
}

pub(crate) fn has_one_first_parse<I: Medium + ?Sized>(random: &mut Random) -> bool {
    let spec = sound_spec::<I>(random);
    let both = Both::new(&spec, build::<I>(&spec)).with_limits(Limits::default().work(20_000));
    let mut checked = false;
    for _ in 0..6 {
        let letters = random.input(&spec, 1, 24);
        let input = I::encode(&letters);
        let input = input.borrow().source();
        let first = both.heap.parse_all(input).and_then(|mut all| all.next().expect("a parse"));
        for (name, parser) in both.each().filter(|_| !is_past_a_limit(&first)) {
            let parse = parser.parse(input);
            if !is_past_a_limit(&parse) {
                assert_eq!(
                    parse,
                    first,
                    "{name} on {:?} with {spec:?}",
                    String::from_iter(&letters)
                );
                checked = true;
            }
        }
    }
    checked
}

/// Some of these are refused when the parser is made, and those behind a `bind` when it runs.
#[test]
fn a_rule_that_depends_on_its_own_outcome_gets_an_answer() {
    for_seeds(100, |random| {
        let spec = spec_where::<str>(random, |spec| spec.recursion() == Recursion::Doubtful);
        let limits = Limits::default().work(20_000);
        let heap = match HeapParser::new(build::<str>(&spec)) {
            Ok(heap) => heap.with_limits(limits),
            Err(error) => return error.to_string().starts_with("the rule `r"),
        };
        let input = str::encode(&random.input(&spec, 1, 5));
        for result in [heap.parse(&input).map(drop), heap.count(&input).map(drop)] {
            let message = result.err().map(|error| error.message()).unwrap_or_default();
            assert!(!message.contains("two answers"), "on {input:?} with {spec:?}");
        }
        true
    });
}
