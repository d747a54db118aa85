//! The longest prefix is the reference's, and an answer that more input could change says so.

use parser_core::{Consumed, ErrorKind};

use super::parsers::{Both, check_failure, sound_spec};
use crate::model::{Meaning, Medium, build, for_seeds};

#[test]
fn a_prefix_is_the_longest_and_an_answer_is_final_unless_it_ran_out() {
    for_seeds(300, |random| {
        let spec = sound_spec::<str>(random);
        let both = Both::new(&spec, build::<str>(&spec));
        let check = |(letters, cut): (Vec<char>, usize)| {
            let (all, offsets) = (&*str::encode(&letters), str::offsets(&letters));
            let start = &all[..offsets[cut.min(letters.len())]];
            let outcome = Meaning::of(&spec, &letters, &offsets)?.from(0)?;
            let longest = outcome.parses.iter().rev().max_by_key(|parse| parse.end);
            for (name, parser) in both.each() {
                let case = &format!("{name} on {start:?} of {all:?} with {spec:?}");
                let found = parser.parse_prefix(all);
                match longest {
                    Some(parse) => assert_eq!(
                        found.clone().map_err(|error| error.span()),
                        parse.value().map(|value| (Consumed(offsets[parse.end]), value)),
                        "{case}"
                    ),
                    None => {
                        let error = found.as_ref().expect_err(case);
                        check_failure(&spec, error, offsets[outcome.furthest], case);
                    }
                }
                match (parser.parse_partial(start), parser.parse_prefix(start)) {
                    (Ok(Some(sure)), _) => assert_eq!(found, Ok(sure), "{case}"),
                    (Ok(None), Err(error)) if error.kind() == ErrorKind::Syntax => {
                        assert!(error.ran_out() || longest.is_none(), "{error:?}: {case}");
                    }
                    (Ok(None), _) => {}
                    (Err(error), _) => assert!(found.is_err() && !error.ran_out(), "{case}"),
                }
                if let Err(error) = parser.validate(start) {
                    let is_hopeless = error.kind() == ErrorKind::Syntax && !error.ran_out();
                    let is_mended = longest.is_some_and(|parse| parse.end == letters.len());
                    assert!(!(is_hopeless && is_mended), "{error:?}: {case}");
                }
            }
            Some(())
        };
        (0..6).map(|_| (random.input(&spec, 1, 6), random.below(6))).filter_map(check).count() > 0
    });
}
