//! Prints every reading of an ambiguous English sentence. The grammar is a textbook's, with its left
//! recursion: `cargo run --example sentence -- time flies like an arrow`.

use std::io::{self, Write};
use std::process::ExitCode;

use parser_core::prelude::*;

fn sentence() -> impl Grammar<str, String> {
    let article = word("an article", "a an the my");
    let pronoun = word("a pronoun", "I you we her");
    let noun = word("a noun", "arrow dog flies hill man park telescope time");
    let verb = word("a verb", "flies like likes saw time walked");
    let preposition = word("a preposition", "in like near on with");

    rules(|rules| {
        let np = rules.declare("a noun phrase");
        let vp = rules.declare("a verb phrase");
        let pp = phrase("PP", preposition, np.clone());
        np.define(
            phrase("NP", np.clone(), pp.clone())
                .or(phrase("NP", article, noun.clone()))
                .or(phrase("NP", noun.clone(), noun.clone()))
                .or(noun)
                .or(pronoun),
        );
        vp.define(phrase("VP", vp.clone(), pp).or(phrase("VP", verb.clone(), np.clone())).or(verb));
        phrase("S", np, vp).skip(symbol(".").optional()).after_space()
    })
}

/// One of `words`, as a whole word in any case.
fn word(label: &str, words: &str) -> impl Grammar<str, String> + use<> {
    let letter = satisfy(|c: &char| c.is_alphabetic());
    let words: Vec<_> = words.split(' ').map(caseless).collect();
    choice(words).not_followed_by(letter).token().label(label)
}

fn phrase(
    kind: &'static str,
    first: impl Grammar<str, String>,
    second: impl Grammar<str, String>,
) -> impl Grammar<str, String> {
    first.then(second).map(move |(first, second)| format!("[{kind} {first} {second}]"))
}

fn main() -> Result<ExitCode, Box<dyn std::error::Error>> {
    let mut text = std::env::args().skip(1).collect::<Vec<_>>().join(" ");
    if text.is_empty() {
        text = "I saw the man on the hill with a telescope.".into();
    }
    let parser = HeapParser::new(sentence())?;
    let readings = match parser.parse_all(&text) {
        Ok(readings) => readings,
        Err(error) => {
            error.report(&text).eprint();
            return Ok(ExitCode::FAILURE);
        }
    };
    // The count needs no list, and each reading is built only when it is printed.
    let total = parser.count(&text)?;
    for (number, reading) in (1_u64..).zip(readings) {
        match writeln!(io::stdout(), "{number} of {total}: {}", reading?) {
            Err(error) if error.kind() == io::ErrorKind::BrokenPipe => break,
            written => written?,
        }
    }
    Ok(ExitCode::SUCCESS)
}

#[test]
fn every_reading_is_listed() {
    let parser = HeapParser::new(sentence()).unwrap();
    let readings: Result<Vec<_>, _> =
        parser.parse_all("Time flies like an arrow.").unwrap().collect();
    let insects = "[S [NP Time flies] [VP like [NP an arrow]]]";
    assert_eq!(readings.unwrap(), [insects, "[S Time [VP flies [PP like [NP an arrow]]]]"]);
}

#[test]
fn prepositions_attach_in_a_catalan_number_of_ways() {
    let parser = HeapParser::new(sentence()).unwrap();
    for (phrases, catalan) in [(0, 1), (1, 2), (2, 5), (3, 14), (19, 6_564_120_420)] {
        let text = "I saw a dog".to_owned() + &" in the park".repeat(phrases);
        assert_eq!(parser.count(&text).unwrap(), catalan);
    }
}

#[test]
fn an_unknown_word_is_pointed_at() {
    let error = HeapParser::new(sentence()).unwrap().parse("I saw the cat").unwrap_err();
    assert_eq!(error.to_string(), "line 1, column 11: expected a noun, found `c`");
}
