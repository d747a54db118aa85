//! List against heap on input that has one parse.

use anyhow::Result;
use parser_core::prelude::*;
use xtask::bench::{Bench, Row, time};

use super::duel::duel;
use crate::rows::json::{self, documents, grammar};

pub(super) fn rows() -> Vec<Row> {
    let mut rows = vec![
        Row::new("list-heap/fields", fields)
            .sizes("fields", [10_000, 100_000])
            .target(time("heap").over(time("list")).at_most(2.0)),
        Row::new("list-heap/arithmetic", arithmetic).sizes("terms", [10_000, 100_000]),
        Row::new("list-heap/json/count-small", count_small),
    ];
    rows.extend(documents::ALL.map(|(name, document)| {
        let row = Row::new(format!("list-heap/json/{name}"), move |bench| {
            let text = &*document(bench)?;
            let tree = json::parser()?.parse(text)?;
            duel(bench, grammar::document(), |parser| parser.parse(text), tree)
        });
        row.sizes("copies", [1, 10])
    }));
    rows
}

/// One `bind` after another: each field starts with its length.
fn fields(bench: &mut Bench) -> Result<()> {
    let mut rng = bench.rng();
    let fields: Vec<_> = (0..bench.size()).map(|_| "1:x".repeat(rng.usize(..8))).collect();
    let text = &*fields.iter().map(|field| format!("{}:{field}", field.len())).collect::<String>();
    let field = regex("[0-9]+").convert(str::parse).skip(literal(":")).bind(take);
    let expected = fields.iter().map(String::as_str).collect();
    duel(bench, field.many(), |parser| parser.parse(text), expected)
}

fn arithmetic(bench: &mut Bench) -> Result<()> {
    let (mut rng, mut text, mut total) = (bench.rng(), String::from("0"), 0);
    for _ in 0..bench.size() {
        let [a, b, c] = [(); 3].map(|()| rng.i64(0..1000));
        let (term, value) = match rng.u8(..3) {
            0 => (format!(" - {a}"), -a),
            1 => (format!(" + {a} * {b}"), a * b),
            _ => (format!(" + {a} * ({b} - {c})"), a * (b - c)),
        };
        text += &term;
        total += value;
    }
    let sum = recursive(|sum| {
        let number = regex("[0-9]+").convert(str::parse::<i64>).token();
        let factor = number.or(sum.delimited_by(symbol("("), symbol(")")));
        let product = factor.chainl1(symbol("*"), |a, _, b| a * b);
        product.chainl1(symbol("+").to(1).or(symbol("-").to(-1)), |a, sign, b| a + sign * b)
    });
    duel(bench, sum, |parser| parser.parse(&text), total)
}

/// Counting has no fast path, so a short input shows what it costs to start each engine.
fn count_small(bench: &mut Bench) -> Result<()> {
    let text = &*documents::small(&mut bench.rng());
    duel(bench, grammar::document(), |parser| parser.count(text), 1.into())
}
