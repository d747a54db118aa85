//! JSON that comes in chunks: many items, and one very large one.

use std::convert::identity;
use std::fs::File;
use std::io::{BufRead, BufReader, Write};
use std::ops::Range;
use std::path::Path;

use anyhow::Result;
use fastrand::Rng;
use parser_core::{HeapParser, Next, Parser};
use xtask::bench::{Bench, Program, Race, Row, peak, time};
use xtask::cargo;

use crate::rows::json::documents;
use crate::rows::json::grammar::{self, Json};
use crate::rows::peers::project::leading_number;

type Item = Option<Json<Range<usize>>>;
type ItemParser = HeapParser<'static, str, Item>;

const MB: usize = 1_000_000;
const CHUNKS: &str = "64-byte chunks";
const WHOLE: &str = "one chunk, heap";

pub(super) fn rows() -> Vec<Row> {
    let chunked = |name: &str, item: fn(&mut Rng, usize) -> String| {
        Row::new(format!("stream/chunks/{name}"), move |bench| {
            let text = item(&mut bench.rng(), bench.size() * MB);
            chunks(bench, text.as_bytes())
        })
        .sizes("MB", [1, 10])
        .target(time(CHUNKS).over(time(WHOLE)).at_most(2.0).at_size(10))
    };
    vec![
        Row::new("stream/json-lines", json_lines)
            .sizes("MB", [50, 500])
            .target(time("example").over(time("parse each line")).at_most(1.5))
            .target(peak("example").at_most(20.0 * MB as f64)),
        chunked("array", |rng, bytes| format!("[{}]", records(rng, bytes).join(","))),
        chunked("string", |_, bytes| format!("\"{}\"", "naïve, \\n".repeat(bytes / 10))),
    ]
}

fn item_parser() -> Result<ItemParser> {
    Ok(HeapParser::new(grammar::stream_item())?.with_limits(grammar::limits()))
}

/// Objects, short and long, to at least `bytes` bytes with one between each two.
fn records(rng: &mut Rng, bytes: usize) -> Vec<String> {
    let (mut records, mut size) = (Vec::new(), 0);
    while size < bytes {
        let long = rng.u8(..4) == 0;
        let record = if long { documents::post(rng).to_string() } else { documents::small(rng) };
        size += record.len() + 1;
        records.push(record);
    }
    records
}

fn json_lines(bench: &mut Bench) -> Result<()> {
    let block = records(&mut bench.rng(), MB).join("\n") + "\n";
    let path = bench.scratch("input.jsonl");
    let mut file = File::create(&path)?;
    for _ in 0..bench.size() {
        file.write_all(block.as_bytes())?;
    }
    let example = Program::new(cargo::build_example("parser-core", "json")?);
    let parser = item_parser()?;
    Race::new()
        .enter("parse each line", || parse_each_line(&parser, &path), Result::ok)
        .program("example", example.arg("--stream").stdin(&path), leading_number)
        .run(bench)
}

/// The number of values in a file, by the grammar that the stream has.
fn parse_each_line(parser: &ItemParser, path: &Path) -> Result<u64> {
    let mut file = BufReader::with_capacity(64 << 10, File::open(path)?);
    let (mut line, mut values) = (String::new(), 0);
    while file.read_line(&mut line)? > 0 {
        values += parser.parse(line.trim_end())?.map_or(0, |value| value.count() as u64);
        line.clear();
    }
    Ok(values)
}

fn chunks(bench: &mut Bench, text: &[u8]) -> Result<()> {
    let parser = item_parser()?;
    // An item that is incomplete when it is first asked for stays on the heap.
    let (first_byte, rest) = text.split_at(1);
    Race::new()
        .expect(Some(parser.parse(str::from_utf8(text)?)?))
        .enter(WHOLE, || first_item(&parser, [first_byte, rest]), identity)
        .enter(CHUNKS, || first_item(&parser, text.chunks(64)), identity)
        .enter("one chunk", || first_item(&parser, [text]), identity)
        .run(bench)
}

fn first_item<'c>(parser: &ItemParser, chunks: impl IntoIterator<Item = &'c [u8]>) -> Option<Item> {
    let (mut stream, mut chunks) = (parser.stream(), chunks.into_iter().peekable());
    while let Some(chunk) = chunks.next() {
        stream.push(chunk);
        if chunks.peek().is_none() {
            stream.close();
        }
        if let Next::Item(item) = stream.pull().ok()? {
            return Some(item);
        }
    }
    None
}
