//! The forest of `e = e "+" e / "1"`, beside other parsers that take any grammar.

use anyhow::{Error, Result};
use earlgrey::{EarleyParser, GrammarBuilder};
use parser_core::{HeapParser, Parser};
use xtask::bench::{Bench, Race, Row, time};

use super::iguana;
use crate::rows::parsing::sums;

pub(super) fn rows() -> Vec<Row> {
    let faster = |size| time(iguana::NAME).over(time("forest")).at_least(1.5).at_size(size);
    vec![
        Row::new("sums/iguana", beside_iguana)
            .sizes("operands", [20, 50, 100, 200])
            .target(faster(100))
            .target(faster(200)),
        Row::new("sums/earlgrey", beside_earlgrey).sizes("operands", [100, 200]),
    ]
}

fn beside_iguana(bench: &mut Bench) -> Result<()> {
    let (text, parses) = (&*sums::text(bench.size()), sums::parses(bench.size()));
    let ours = HeapParser::new(sums::grammar())?;
    let count = |_| sums::low_bits(&ours.count(text).ok()?);
    let race = Race::new().expect(Some(parses)).enter("forest", || ours.measure(text), count);
    iguana::SUMS.enter(race, bench, text)?.run(bench)
}

/// earlgrey lists too few parses, and not as many on each run, so only the verdicts are compared.
fn beside_earlgrey(bench: &mut Bench) -> Result<()> {
    let text = &*sums::text(bench.size());
    let (ours, earlgrey) = (HeapParser::new(sums::grammar())?, earlgrey()?);
    let tokens = || text.split_inclusive(['1', '+']);
    Race::new()
        .expect(true)
        .enter("forest", || ours.measure(text), |_| ours.validate(text).is_ok())
        .enter("earlgrey", || earlgrey.parse(tokens()), |forest| forest.is_ok())
        .run(bench)
}

fn earlgrey() -> Result<EarleyParser> {
    let grammar = GrammarBuilder::default()
        .nonterm("e")
        .terminal("+", |token| token == "+")
        .terminal("1", |token| token == "1")
        .rule("e", &["e", "+", "e"])
        .rule("e", &["1"])
        .into_grammar("e");
    Ok(EarleyParser::new(grammar.map_err(Error::msg)?))
}
