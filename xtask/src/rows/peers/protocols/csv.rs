//! CSV of RFC 4180 with quoted fields, whose quotes are undone.

use std::borrow::Cow;
use std::fmt::Write;

use anyhow::Result;
use fastrand::Rng;
use parser_core::prelude::*;
use xtask::bench::{Bench, Race, Row, time};

pub(super) fn rows() -> Vec<Row> {
    let row = |name, body: fn(&mut Bench) -> Result<()>| {
        let target = time("parse").over(time("csv")).at_most(1.2);
        Row::new(name, body).sizes("records", [50_000]).target(target)
    };
    vec![row("protocols/csv-records", records), row("protocols/csv-fields", fields)]
}

fn field<'i>() -> impl Grammar<&'i str, Cow<'i, str>, No> {
    let quoted = regex(r#""([^"]|"")*""#).map(|text: &str| {
        let inner = &text[1..text.len() - 1];
        if inner.contains('"') { inner.replace("\"\"", "\"").into() } else { inner.into() }
    });
    quoted.or(regex_or_empty(r#"[^",\r\n]*"#).map(Cow::Borrowed))
}

fn reader(text: &str) -> csv::Reader<&[u8]> {
    csv::ReaderBuilder::new().has_headers(false).from_reader(text.as_bytes())
}

fn table(rng: &mut Rng, records: usize) -> String {
    const PLACES: [&str; 4] = ["Lyon", "\"Washington, D.C.\"", "São Paulo", "\"Kyoto\""];
    const NOTES: [&str; 4] = [
        "",
        "paid in full",
        "\"said \"\"call back\"\" twice\"",
        "\"two lines,\nthe second longer\"",
    ];
    let mut text = String::new();
    for id in 0..records {
        let (place, note) = (PLACES[rng.usize(..4)], NOTES[rng.usize(..4)]);
        let (day, cents, code) = (rng.u8(10..29), rng.u32(..1_000_000), rng.u32(..));
        let price = f64::from(cents) / 100.0;
        _ = write!(text, "{id},2026-03-{day},{place},{price},\"item {code:x}\",{note}\r\n");
    }
    text
}

/// Both keep every record.
fn records(bench: &mut Bench) -> Result<()> {
    fn owned(record: impl IntoIterator<Item: Into<String>>) -> Vec<String> {
        record.into_iter().map(Into::into).collect()
    }
    let text = table(&mut bench.rng(), bench.size());
    let parser = HeapParser::new(field().sep_by1(literal(",")).skip(regex(r"\r?\n")).many())?;
    let peer = || reader(&text).into_records().collect::<Result<Vec<_>, _>>();
    Race::new()
        .enter("csv", peer, |all| Some(Vec::from_iter(all.ok()?.iter().map(owned))))
        .enter(
            "parse",
            || parser.parse(&text),
            |all| Some(all.ok()?.into_iter().map(owned).collect()),
        )
        .run(bench)
}

/// Both look at each field and keep none. The peer uses one record over and over.
fn fields(bench: &mut Bench) -> Result<()> {
    fn weight(field: &str) -> usize {
        field.len() + usize::from(field.bytes().last().unwrap_or(0))
    }
    let text = table(&mut bench.rng(), bench.size());
    let record = field().map(|field| weight(&field)).chainl1(literal(","), |a, _, b| a + b);
    let parser = HeapParser::new(record.skip(regex(r"\r?\n")).fold_many(|| 0, |a, b| a + b))?;
    let peer = || {
        let (mut reader, mut record, mut sum) = (reader(&text), csv::StringRecord::new(), 0);
        while reader.read_record(&mut record).ok()? {
            sum += record.iter().map(weight).sum::<usize>();
        }
        Some(sum)
    };
    Race::new()
        .enter("csv", peer, |sum| sum)
        .enter("parse", || parser.parse(&text), Result::ok)
        .run(bench)
}
