//! Grammars loaded from ABNF. With `--data` they are the published ones.

mod sentences;
mod toml;
mod uri;

use anyhow::Result;
use parser_core::abnf::{Abnf, Tree};
use parser_core::{HeapParser, No};
use xtask::bench::Row;

pub(super) fn rows() -> Vec<Row> {
    [uri::rows(), toml::rows(), sentences::rows()].into_iter().flatten().collect()
}

fn load(grammar: &str, rule: &str) -> Result<HeapParser<'static, str, Tree, No>> {
    Ok(HeapParser::new(Abnf::new(grammar)?.rule(rule)?)?)
}
