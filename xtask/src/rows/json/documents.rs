//! JSON documents of different shapes.

use std::iter::repeat_with;

use anyhow::Result;
use fastrand::Rng;
use serde_json::{Value, json};
use xtask::bench::Bench;

/// Makes a document, at the row's size.
pub(crate) type Document = fn(&mut Bench) -> Result<String>;

/// Mostly numbers, mostly indentation and keys, and mostly strings.
pub(crate) const ALL: [(&str, Document); 3] =
    [("canada", canada), ("citm", citm), ("strings", strings)];

fn canada(bench: &mut Bench) -> Result<String> {
    let text = bench.text("json-bench/canada.json", |rng| {
        let point = |rng: &mut Rng| json!([-50.0 - 90.0 * rng.f64(), 40.0 + 40.0 * rng.f64()]);
        let rings = array(rng, 480, |rng| some(rng, 230, point));
        json!({"type": "Feature", "geometry": {"type": "Polygon", "coordinates": rings}})
            .to_string()
    })?;
    Ok(copies(text, bench.size()))
}

fn citm(bench: &mut Bench) -> Result<String> {
    let text = bench.text("json-bench/citm_catalog.json", |rng| {
        let area = |rng: &mut Rng| json!({"areaId": id(rng), "blockIds": []});
        let seats = |rng: &mut Rng| json!({"areas": some(rng, 18, area), "categoryId": id(rng)});
        let price = |rng: &mut Rng| json!({"amount": rng.u32(..200_000), "audienceId": id(rng)});
        let performances = array(rng, 360, |rng| {
            json!({
                "eventId": id(rng),
                "logo": null,
                "name": prose(rng, 3),
                "prices": some(rng, 7, price),
                "seatCategories": some(rng, 7, seats),
                "soldOut": rng.bool(),
            })
        });
        format!("{:#}", json!({"performances": performances}))
    })?;
    Ok(copies(text, bench.size()))
}

fn strings(bench: &mut Bench) -> Result<String> {
    let posts = array(&mut bench.rng(), 4000, post);
    // serde_json writes `\u` only for control characters.
    Ok(copies(posts.to_string().replace('§', r"\ud83d\ude00"), bench.size()))
}

/// An object of a few hundred bytes.
pub(crate) fn post(rng: &mut Rng) -> Value {
    let length = rng.usize(5..120);
    json!({
        "author": prose(rng, 2),
        "link": format!("https://example.org/posts/{}", id(rng)),
        "tags": some(rng, 4, |rng| prose(rng, 1).into()),
        "text": prose(rng, length),
    })
}

/// An object of about 30 bytes.
pub(crate) fn small(rng: &mut Rng) -> String {
    match rng.u8(..3) {
        0 => json!({"id": rng.u16(..), "name": prose(rng, 2)}),
        1 => json!({"at": [rng.i16(..), rng.i16(..)], "ok": rng.bool()}),
        _ => json!({"price": f64::from(rng.u16(..)) / 100.0, "note": null}),
    }
    .to_string()
}

fn copies(text: String, count: usize) -> String {
    if count == 1 { text } else { format!("[{}]", vec![text; count].join(",")) }
}

fn array(rng: &mut Rng, length: usize, item: impl Fn(&mut Rng) -> Value) -> Value {
    repeat_with(|| item(rng)).take(length).collect()
}

fn some(rng: &mut Rng, most: usize, item: impl Fn(&mut Rng) -> Value) -> Value {
    let length = rng.usize(1..=most);
    array(rng, length, item)
}

fn id(rng: &mut Rng) -> u32 {
    rng.u32(100_000_000..400_000_000)
}

/// Words, a few of which are not ASCII, and fewer of which need an escape.
fn prose(rng: &mut Rng, words: usize) -> String {
    let word = |_| match rng.u16(..400) {
        0 => "\"so\"".into(),
        1 => "end.\n".into(),
        2 => "§".into(),
        3..12 => "scène".into(),
        12..20 => "東京".into(),
        _ => (0..rng.usize(2..9)).map(|_| rng.lowercase()).collect(),
    };
    (0..words).map(word).collect::<Vec<String>>().join(" ")
}
