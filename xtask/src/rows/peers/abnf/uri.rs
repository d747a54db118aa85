//! Checking URIs: the grammar against validators that were written by hand.

use anyhow::Result;
use fastrand::Rng;
use iri_string::spec::UriSpec;
use parser_core::Parser;
use xtask::bench::{Bench, Race, Row, time};

use super::load;

const COUNT: usize = 20_000;

pub(super) fn rows() -> Vec<Row> {
    let row = |name, make: fn(&mut Rng) -> String| {
        Row::new(name, move |bench| race(bench, make))
            .target(time("abnf").over(time("fluent-uri")).at_most(1.0))
            .target(time("abnf").over(time("iri-string")).at_most(1.0))
    };
    vec![row("abnf/uri", usual), row("abnf/uri-long", long), row("abnf/uri-faulty", faulty)]
}

fn race(bench: &mut Bench, make: fn(&mut Rng) -> String) -> Result<()> {
    let grammar = bench.text("abnf/rfc3986-uri.abnf", |_| include_str!("uri.abnf").into())?;
    let (parser, mut rng) = (load(&grammar, "URI")?, bench.rng());
    let uris: Vec<String> = (0..COUNT).map(|_| make(&mut rng)).collect();
    // The first verdict builds the DFA.
    parser.is_match("")?;
    Race::new()
        .enter("abnf", || verdicts(&uris, |uri| parser.is_match(uri) == Ok(true)), |all| all)
        .enter(
            "fluent-uri",
            || verdicts(&uris, |uri| fluent_uri::Uri::parse(uri).is_ok()),
            |all| all,
        )
        .enter(
            "iri-string",
            || verdicts(&uris, |uri| iri_string::validate::iri::<UriSpec>(uri).is_ok()),
            |all| all,
        )
        .run(bench)
}

fn verdicts(uris: &[String], is_valid: impl Fn(&str) -> bool) -> Vec<bool> {
    uris.iter().map(|uri| is_valid(uri)).collect()
}

fn word(rng: &mut Rng) -> String {
    (0..rng.usize(2..11)).map(|_| rng.lowercase()).collect()
}

/// Mostly web addresses, with every other part of the syntax at times.
fn usual(rng: &mut Rng) -> String {
    let mut uri = match rng.u8(..20) {
        0 => return format!("mailto:{}@{}.org", word(rng), word(rng)),
        1 => return format!("urn:{}:{}", word(rng), rng.u64(..)),
        2 => format!("http://10.{}.{}.{}:{}", rng.u8(..), rng.u8(..), rng.u8(..), rng.u16(..)),
        3 => format!("http://[2001:db8::{:x}:{:x}]", rng.u16(..), rng.u16(..)),
        4 => format!("ftp://{}:{}@{}.net", word(rng), word(rng), word(rng)),
        5..10 => format!("http://{}.org", word(rng)),
        _ => format!("https://www.{}.com", word(rng)),
    };
    for _ in 0..rng.u8(..5) {
        uri += ["/", "/", "/", "/", "/", "/a-", "/%20", "/1_"][rng.usize(..8)];
        uri += &word(rng);
    }
    for lead in ["?", "&", "&"].iter().take(rng.usize(..8).saturating_sub(4)) {
        uri += &format!("{lead}{}={}", word(rng), rng.u16(..));
    }
    if rng.u8(..8) == 0 { format!("{uri}#{}", word(rng)) } else { uri }
}

/// Addresses that carry tokens of some hundred bytes.
fn long(rng: &mut Rng) -> String {
    let mut uri = format!("https://{}.com/{}?", word(rng), word(rng));
    for _ in 0..rng.u8(1..5) {
        let token: String = (0..rng.usize(20..200)).map(|_| rng.alphanumeric()).collect();
        uri += &format!("{}={token}%3D&", word(rng));
    }
    uri
}

/// Usual ones with one character put in, which spoils most of them.
fn faulty(rng: &mut Rng) -> String {
    let mut uri = usual(rng);
    uri.insert(rng.usize(..uri.len()), [' ', '%', '[', 'é', '^', '#'][rng.usize(..6)]);
    uri
}
