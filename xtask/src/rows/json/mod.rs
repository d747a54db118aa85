//! The JSON grammar of `parser-core`'s example, and documents to run it on.

pub(super) mod documents;
#[allow(dead_code, reason = "the example uses more of it than the rows do")]
#[path = "../../../../parser-core/examples/json/grammar.rs"]
pub(crate) mod grammar;

use anyhow::Result;
use parser_core::HeapParser;

use grammar::Tree;

/// The parser that the example makes.
pub(crate) fn parser<'i>() -> Result<HeapParser<'i, &'i str, Tree<'i>>> {
    Ok(HeapParser::new(grammar::document())?.with_limits(grammar::limits()))
}
