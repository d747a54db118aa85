//! The tests of `parser_core::abnf`.

mod cases;
mod command;
mod errors;
mod laws;
mod model;
mod notation;
mod options;
mod pasted;
mod scale;
#[cfg(feature = "tools")]
mod tools;
mod uses;

use parser_core::abnf::{Abnf, Error, Tree};
use parser_core::{HeapParser, No, Parser};

type Heap = HeapParser<'static, str, Tree, No>;

/// The parser of the rule `s`.
#[track_caller]
fn load(grammar: &str) -> Heap {
    HeapParser::new(Abnf::new(grammar).unwrap().rule("s").unwrap()).unwrap()
}

#[track_caller]
fn refusal(grammar: &str) -> Error {
    Abnf::new(grammar).and_then(|abnf| abnf.rule::<str>("s")).err().expect("a faulty grammar")
}

/// Every way to a verdict gives the right one.
#[track_caller]
fn check(grammar: &str, valid: &[&str], invalid: &[&str]) {
    let parser = load(grammar);
    for (texts, verdict) in [(valid, true), (invalid, false)] {
        for &text in texts {
            let verdicts = [
                parser.is_match(text).unwrap(),
                parser.validate(text).is_ok(),
                parser.parse(text).is_ok(),
                parser.count(text).unwrap() > 0,
            ];
            assert_eq!(verdicts, [verdict; 4], "{text:?} in {grammar:.200}");
        }
    }
}
