//! CSV of RFC 4180 with quoted fields, to records whose quotes are undone.

use std::borrow::Cow;
use std::fmt::Write;

use anyhow::Result;
use fastrand::Rng;
use parser_core::prelude::*;
use xtask::bench::{Bench, Race, Row, time};

pub(super) fn rows() -> Vec<Row> {
    vec![
        Row::new("protocols/csv", records)
            .sizes("records", [50_000])
            .target(time("parse").over(time("csv")).at_most(1.2)),
    ]
}

/// How many records and fields there are, and a sum over the fields. Neither side keeps a record.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
struct Tally {
    records: usize,
    fields: usize,
    sum: usize,
}

impl Tally {
    fn add<'f>(mut self, record: impl Iterator<Item = &'f str>) -> Self {
        self.records += 1;
        for field in record {
            self.fields += 1;
            self.sum += field.len() + usize::from(field.bytes().last().unwrap_or(0));
        }
        self
    }
}

fn grammar<'i>() -> impl Grammar<&'i str, Tally, No> {
    let quoted = regex(r#""([^"]|"")*""#).map(|text: &str| {
        let inner = &text[1..text.len() - 1];
        if inner.contains('"') { inner.replace("\"\"", "\"").into() } else { inner.into() }
    });
    let field = quoted.or(regex_or_empty(r#"[^",\r\n]*"#).map(Cow::Borrowed));
    let record = field.sep_by1(literal(",")).skip(regex(r"\r?\n"));
    record.fold_many(Tally::default, |tally, record| tally.add(record.iter().map(|field| &**field)))
}

fn with_csv(text: &str) -> Option<Tally> {
    let mut reader = csv::ReaderBuilder::new().has_headers(false).from_reader(text.as_bytes());
    let (mut record, mut tally) = (csv::StringRecord::new(), Tally::default());
    while reader.read_record(&mut record).ok()? {
        tally = tally.add(record.iter());
    }
    Some(tally)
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

fn records(bench: &mut Bench) -> Result<()> {
    let text = table(&mut bench.rng(), bench.size());
    let parser = HeapParser::new(grammar())?;
    Race::new()
        .enter("csv", || with_csv(&text), |tally| tally)
        .enter("parse", || parser.parse(&text), Result::ok)
        .run(bench)
}
