//! Media types of RFC 9110, through a function whose result borrows from its argument.

use std::convert::identity;

use anyhow::{Result, ensure};
use fastrand::Rng;
use parser_core::prelude::*;
use parser_core::{Error, ParserCache};
use xtask::bench::{Bench, Race, Row, time};

const MILLION: usize = 1_000_000;

pub(super) fn rows() -> Vec<Row> {
    vec![
        Row::new("protocols/media-types", media_types)
            .sizes("inputs", [MILLION])
            .target(time("function").over(time("winnow")).at_most(5.0)),
    ]
}

#[derive(Debug, PartialEq)]
struct MediaType<'i> {
    kind: &'i str,
    subtype: &'i str,
    parameters: Vec<(&'i str, &'i str)>,
}

fn grammar<'i>() -> impl Grammar<&'i str, MediaType<'i>> {
    let token = regex(r"[!#$%&'*+.^_`|~0-9A-Za-z-]+").label("token");
    let value = token.clone().or(regex(r#""([^"\\]|\\.)*""#));
    let parameter = token.clone().skip(literal("=")).then(value);
    let parameters = regex(r"[ \t]*;[ \t]*").ignore_then(parameter).many();
    (token.clone().skip(literal("/")), token, parameters)
        .map(|(kind, subtype, parameters)| MediaType { kind, subtype, parameters })
}

fn parse(text: &str) -> Result<MediaType<'_>, Error> {
    static CACHE: ParserCache = ParserCache::new();
    CACHE.parser(grammar())?.parse(text)
}

fn with_winnow(text: &str) -> Option<MediaType<'_>> {
    use winnow::Parser;
    use winnow::ascii::space0;
    use winnow::combinator::{alt, preceded, repeat, separated_pair, terminated};
    use winnow::error::EmptyError;
    use winnow::token::{any, take_till, take_while};

    fn token<'i>(input: &mut &'i str) -> Result<&'i str, EmptyError> {
        let is_token = |c| matches!(c, '!' | '#'..='\'' | '*' | '+' | '-' | '.' | '0'..='9' | 'A'..='Z' | '^'..='z' | '|' | '~');
        take_while(1.., is_token).parse_next(input)
    }
    let piece = alt((take_till(1.., ['"', '\\']).void(), ('\\', any).void()));
    let quoted = ('"', repeat::<_, _, (), _, _>(0.., piece), '"').take();
    let parameter = separated_pair(token, '=', alt((token, quoted)));
    let parameters = repeat(0.., preceded((space0, ';', space0), parameter));
    let (kind, subtype, parameters) =
        (terminated(token, '/'), token, parameters).parse(text).ok()?;
    Some(MediaType { kind, subtype, parameters })
}

fn media_type(rng: &mut Rng) -> String {
    const TYPES: [&str; 5] =
        ["text/html", "application/json", "image/svg+xml", "multipart/form-data", "text/plain"];
    const PARAMETERS: [&str; 4] =
        ["; charset=utf-8", ";q=0.9", "; boundary=\"--a \\\"b\\\" 7MA4YW\"", " ; format=flowed"];
    let mut text = TYPES[rng.usize(..TYPES.len())].to_owned();
    text.extend((0..rng.usize(..3)).map(|_| PARAMETERS[rng.usize(..PARAMETERS.len())]));
    text
}

fn media_types(bench: &mut Bench) -> Result<()> {
    let mut rng = bench.rng();
    let inputs: Vec<_> = (0..bench.size()).map(|_| media_type(&mut rng)).collect();
    for text in inputs.iter().take(1000) {
        ensure!(Some(parse(text)?) == with_winnow(text), "values differ on {text}");
    }
    let kept = HeapParser::new(grammar())?;
    Race::new()
        .enter("winnow", || size(&inputs, with_winnow), identity)
        .enter("function", || size(&inputs, |text| parse(text).ok()), identity)
        .enter("kept parser", || size(&inputs, |text| kept.parse(text).ok()), identity)
        .run(bench)
}

fn size<'i>(inputs: &'i [String], parse: impl Fn(&'i str) -> Option<MediaType<'i>>) -> usize {
    let values = inputs.iter().filter_map(|text| parse(text));
    values.map(|value| value.kind.len() + value.subtype.len() + value.parameters.len()).sum()
}
