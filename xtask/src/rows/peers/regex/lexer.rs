//! JSON tokens, beside a lexer that logos generates at compile time.

use std::ops::Range;

use anyhow::Result;
use fastrand::Rng;
use logos::Logos;
use regex_nfa::Lexer;
use serde_json::{Value, json};
use xtask::bench::{Bench, Race, Row, time};

use super::OURS;

const PEER: &str = "logos";

#[derive(Clone, Copy, Debug, Logos)]
#[logos(skip r"[ \t\r\n]+")]
enum Json {
    #[token("{")]
    OpenObject,
    #[token("}")]
    CloseObject,
    #[token("[")]
    OpenArray,
    #[token("]")]
    CloseArray,
    #[token(":")]
    Colon,
    #[token(",")]
    Comma,
    #[token("true")]
    True,
    #[token("false")]
    False,
    #[token("null")]
    Null,
    #[regex(r"-?(0|[1-9][0-9]*)(\.[0-9]+)?([eE][+-]?[0-9]+)?")]
    Number,
    #[regex(r#""([^"\\\x00-\x1F]|\\(["\\/bfnrt]|u[0-9a-fA-F]{4}))*""#)]
    String,
}

fn json_lexer() -> Result<Lexer<Json>> {
    let lexer = Lexer::builder()
        .skip(r"[ \t\r\n]+")
        .literal("{", Json::OpenObject)
        .literal("}", Json::CloseObject)
        .literal("[", Json::OpenArray)
        .literal("]", Json::CloseArray)
        .literal(":", Json::Colon)
        .literal(",", Json::Comma)
        .literal("true", Json::True)
        .literal("false", Json::False)
        .literal("null", Json::Null)
        .rule(r"-?(0|[1-9][0-9]*)(\.[0-9]+)?([eE][+-]?[0-9]+)?", Json::Number)
        .rule(r#""([^"\\\x00-\x1F]|\\(["\\/bfnrt]|u[0-9a-fA-F]{4}))*""#, Json::String);
    Ok(lexer.build()?)
}

pub(super) fn rows() -> Vec<Row> {
    let row = |name: &'static str, generate: fn(&mut Rng) -> String| {
        let body = move |bench: &mut Bench| {
            race(&bench.text(&format!("json-bench/{name}.json"), generate)?, bench)
        };
        Row::new(format!("regex/lexer/{name}"), body)
            .target(time(OURS).over(time(PEER)).at_most(1.25))
    };
    vec![row("canada", coordinates), row("citm_catalog", records), fallback()]
}

fn coordinates(rng: &mut Rng) -> String {
    let point = |_| json!([rng.f64() * -140.0, rng.f64() * 80.0]);
    (0..50_000).map(point).collect::<Value>().to_string()
}

fn records(rng: &mut Rng) -> String {
    let record = |_| {
        let name: String = (0..rng.usize(3..30)).map(|_| rng.alphabetic()).collect();
        let topics: Vec<_> = (0..rng.usize(..4)).map(|_| rng.u32(..)).collect();
        json!({ "event": { "id": rng.u32(..), "name": name, "logo": null, "topicIds": topics } })
    };
    format!("{:#}", (0..10_000).map(record).collect::<Value>())
}

/// Depends on the kind and the span of every token.
fn digest<E>(tokens: impl Iterator<Item = Result<(Json, Range<usize>), E>>) -> Option<usize> {
    let mut digest = 0_usize;
    for token in tokens {
        let (kind, span) = token.ok()?;
        digest = digest.rotate_left(5) ^ (kind as usize + span.start + 2 * span.end);
    }
    Some(digest)
}

fn race(text: &str, bench: &mut Bench) -> Result<()> {
    let lexer = json_lexer()?;
    let ours =
        || digest(lexer.tokens(text).map(|token| token.map(|token| (token.value, token.span))));
    let peer =
        || digest(Json::lexer(text).spanned().map(|(kind, span)| kind.map(|kind| (kind, span))));
    let answer = |digest: Option<usize>| digest.expect("the text is JSON");
    Race::new().enter(OURS, ours, answer).enter(PEER, peer, answer).run(bench)
}

/// Each token is known only once the last rule has failed, at the end of the text.
fn fallback() -> Row {
    let row = Row::new("regex/linear/lexer", |bench| {
        let lexer = Lexer::builder().rule("a", ()).rule("b", ()).rule("[ab]*c", ()).build()?;
        let text = "ab".repeat(bench.size() * 500);
        Race::new()
            .expect(text.len())
            .enter(OURS, || lexer.tokens(&text).count(), |count| count)
            .run(bench)
    });
    row.sizes("kB", [100, 1000]).target(time(OURS).growth().at_most(15.0))
}
