//! What it costs that closures with state wait until the parse is known.

use std::cell::RefCell;
use std::convert::identity;

use anyhow::Result;
use fastrand::Rng;
use parser_core::prelude::*;
use parser_core::{Stateful, TextInput};
use xtask::bench::{Bench, Race, Row, time};

pub(super) fn rows() -> Vec<Row> {
    vec![
        Row::new("protocols/state", names)
            .sizes("statements", [20_000])
            .target(time("with state").over(time("without")).at_most(2.0)),
    ]
}

/// Statements of left-recursive sums and calls, as the total of what `name` gives.
fn statements<'g, I: TextInput + ?Sized + 'g>(
    name: impl Grammar<I, usize> + 'g,
) -> impl Grammar<I, usize, No> {
    let target = name.clone();
    let sum = recursive(|sum: Rule<'g, I, usize>| {
        let arguments = sum.clone().sep_by(symbol(",")).delimited_by(symbol("("), symbol(")"));
        let call = (name, arguments.optional())
            .map(|(name, arguments)| name + arguments.iter().flatten().sum::<usize>());
        let atom = call.or(regex("[0-9]+").token().to(0));
        (sum.skip(symbol("+")), atom.clone()).map(|(a, b)| a + b).or(atom)
    });
    (target.skip(symbol("=")), sum.skip(symbol(";"))).fold_many(|| 0, |all, (a, b)| all + a + b)
}

fn expression(rng: &mut Rng, depth: usize) -> String {
    let terms = (0..rng.usize(1..4)).map(|_| match rng.usize(..4) {
        0 if depth > 0 => format!("f({}, {})", expression(rng, depth - 1), expression(rng, 0)),
        1 => rng.u16(..).to_string(),
        _ => ["count", "x", "total", "width"][rng.usize(..4)].to_owned(),
    });
    terms.collect::<Vec<_>>().join(" + ")
}

fn names(bench: &mut Bench) -> Result<()> {
    let mut rng = bench.rng();
    let text: String =
        (0..bench.size()).map(|_| format!("value = {};\n", expression(&mut rng, 2))).collect();
    let plain = HeapParser::new(statements(regex::<&str>("[a-z]+").map(str::len).token()))?;
    let noted = regex::<Stateful<&str, usize>>("[a-z]+").map_with_state(|name, letters| {
        *letters += name.len();
        0
    });
    let stateful = HeapParser::new(statements(noted.token()))?;
    let with_state = || {
        let letters = RefCell::new(0);
        stateful.parse((&text, &letters)).map(|_| letters.into_inner())
    };
    Race::new()
        .enter("without", || plain.parse(&text), identity)
        .enter("with state", with_state, identity)
        .run(bench)
}
