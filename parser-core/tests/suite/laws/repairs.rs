//! What repair makes of an input has a parse in the reference, and its first error is that of `parse`.

use std::borrow::Borrow;

use parser_core::{ErrorKind, Parser};

use super::parsers::{Both, sound_spec};
use crate::model::{Letter, Meaning, Medium, Random, build, for_seeds};

fn repairs_rightly<I: Medium + ?Sized>(
    random: &mut Random,
    decode: fn(&[u8]) -> Vec<char>,
) -> bool {
    let spec = sound_spec::<I>(random);
    let parser = Both::new(&spec, build::<I>(&spec)).heap;
    let parser = parser.with_limits(parser_core::Limits::default().work(200_000));
    for _ in 0..3 {
        let letters = [random.input(&spec, 1, 5), random.input(&spec, 1, 2)].concat();
        let owned = I::encode(&letters);
        let (input, case) = (owned.borrow().source(), &format!("{letters:?} with {spec:?}"));
        let recovered = parser.recover(input);
        assert_eq!(recovered, parser.recover(input), "{case}");
        let kinds = Vec::from_iter(recovered.errors.iter().map(|error| error.kind()));
        assert!(!kinds.contains(&ErrorKind::Grammar), "{recovered:?}: {case}");
        if kinds.contains(&ErrorKind::WorkLimit) {
            continue;
        }
        assert!(recovered.errors.is_sorted_by_key(|error| error.offset()), "{case}");
        match parser.parse(input) {
            Ok(value) => {
                assert_eq!((recovered.value.as_ref(), kinds.len()), (Some(&value), 0), "{case}")
            }
            Err(error) => {
                assert!(recovered.errors.contains(&error), "{error:?} {recovered:?}: {case}")
            }
        }
        let Some(repaired) = recovered.repaired() else { continue };

        let mut edited = I::offsets(&letters).windows(2).zip(&letters).fold(
            Vec::new(),
            |mut bytes, (at, &letter)| {
                match at[1] - at[0] {
                    1 => bytes.push(letter as u8),
                    _ => bytes.extend(letter.to_string().bytes()),
                }
                bytes
            },
        );
        let repairs = recovered.errors.iter().filter_map(|error| error.repair());
        let mut edits = Vec::from_iter(repairs.flat_map(|repair| repair.edits()));
        edits.sort_by_key(|edit| (edit.span.start, edit.span.end));
        edits
            .iter()
            .rev()
            .for_each(|edit| drop(edited.splice(edit.span.clone(), edit.text.clone())));
        assert_eq!(edited, repaired, "{recovered:?}: {case}");

        // Closures get the spans of the real input, and the reference those of the repaired one.
        if spec.tests_spans() {
            continue;
        }
        let letters = decode(repaired);
        let offsets = I::offsets(&letters);
        if let Some(outcome) = Meaning::of(&spec, &letters, &offsets).and_then(|it| it.from(0)) {
            let is_whole = outcome.parses.iter().any(|parse| parse.end == letters.len());
            assert!(is_whole, "{letters:?} from {case}");
        }
    }
    true
}

#[test]
fn repaired_text_has_a_parse() {
    let decode = |bytes: &[u8]| str::from_utf8(bytes).unwrap().chars().collect();
    for_seeds(300, |random| repairs_rightly::<str>(random, decode));
}

#[test]
fn repaired_bytes_have_a_parse() {
    let decode = |bytes: &[u8]| bytes.iter().map(|&byte| char::from(byte)).collect();
    for_seeds(100, |random| repairs_rightly::<[u8]>(random, decode));
}

#[test]
fn tokens_have_the_error_of_parse_among_theirs() {
    for_seeds(100, |random| {
        repairs_rightly::<[Letter]>(random, |_| unreachable!("tokens have no text"))
    });
}
