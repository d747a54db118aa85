//! The script that a guess records for its effects is that of the first parse.

use parser_core::prelude::*;

use super::parsers::sound_spec;
use crate::model::{Meaning, Medium, Noting, build, for_seeds};

#[test]
fn effects_are_those_of_the_parse_that_is_returned() {
    for_seeds(500, |random| {
        let spec = sound_spec::<str>(random);
        let grammar = build::<Noting>(&spec).with_updates();
        let (heap, list) = (HeapParser::new(grammar.clone()).unwrap(), ListParser::new(grammar));
        let plain = HeapParser::new(build::<str>(&spec)).unwrap();
        let check = |letters: Vec<char>| {
            // Only inputs with few parses.
            Meaning::of(&spec, &letters, &str::offsets(&letters))?.from(0)?;
            let text = &*String::from_iter(letters);
            let case = format!("{text:?} with {spec:?}");
            let (whole, prefix) = (heap.parse(text), heap.parse_prefix(text));
            assert_eq!(whole.clone().map(|it| it.0), plain.parse(text), "{case}");
            assert_eq!(prefix.clone().map(|it| (it.0, it.1.0)), plain.parse_prefix(text), "{case}");
            assert_eq!(
                heap.parse_all(text).and_then(|mut all| all.next().unwrap()),
                whole,
                "{case}"
            );
            if let (Ok(list), false) = (&list, spec.tests_values()) {
                assert_eq!((list.parse(text), list.parse_prefix(text)), (whole, prefix), "{case}");
            }
            Some(())
        };
        (0..6).map(|_| random.input(&spec, 1, 7)).filter_map(check).count() > 0
    });
}
