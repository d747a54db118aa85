//! The `msgpack` example's grammar, on a whole value and on one that is a byte short.

#[path = "../../../../../parser-core/examples/msgpack/grammar.rs"]
mod grammar;

use anyhow::Result;
use fastrand::Rng;
use parser_core::prelude::*;
use rmpv::{Value, ValueRef};
use xtask::bench::{Bench, Race, Row, peak, time};

pub(super) fn rows() -> Vec<Row> {
    vec![
        Row::new("protocols/msgpack", values)
            .sizes("records", [20_000])
            .target(time("parse").over(time("rmpv")).at_most(1.2))
            .target(time("one byte short").over(time("parse")).at_most(3.0))
            .target(peak("one byte short").over(peak("parse")).at_most(1.5)),
    ]
}

fn record(rng: &mut Rng) -> Value {
    let word = |rng: &mut Rng| String::from_iter((0..rng.usize(3..14)).map(|_| rng.lowercase()));
    let tags = (0..rng.usize(..5)).map(|_| word(rng).into()).collect();
    let readings = (0..rng.usize(..12)).map(|_| rng.i32(-300..70_000).into()).collect();
    let fields = [
        ("id", rng.u32(..).into()),
        ("name", word(rng).into()),
        ("active", rng.bool().into()),
        ("score", rng.f64().into()),
        ("parent", Value::Nil),
        ("tags", Value::Array(tags)),
        ("readings", Value::Array(readings)),
    ];
    Value::Map(fields.map(|(key, value)| (key.into(), value)).into())
}

fn count(value: &ValueRef<'_>) -> usize {
    1 + match value {
        ValueRef::Array(items) => items.iter().map(count).sum(),
        ValueRef::Map(pairs) => pairs.iter().map(|(key, value)| count(key) + count(value)).sum(),
        _ => 0,
    }
}

fn values(bench: &mut Bench) -> Result<()> {
    let (mut rng, mut bytes) = (bench.rng(), Vec::new());
    let document = Value::Array((0..bench.size()).map(|_| record(&mut rng)).collect());
    rmpv::encode::write_value(&mut bytes, &document)?;
    let (short, total) = (&bytes[..bytes.len() - 1], count(&document.as_ref()));
    let parser = HeapParser::new(grammar::value())?;
    // The answer is whether a contestant found what is there to find.
    Race::new()
        .enter(
            "rmpv",
            || rmpv::decode::read_value_ref(&mut &bytes[..]),
            |value| value.is_ok_and(|value| count(&value) == total),
        )
        .enter("parse", || parser.parse(&bytes), |value| value.is_ok_and(|it| it.count() == total))
        .enter(
            "one byte short",
            || parser.parse(short),
            |value| value.is_err_and(|error| error.ran_out() && error.offset() + 16 > short.len()),
        )
        .expect(true)
        .run(bench)
}
