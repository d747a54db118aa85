//! The work is the forest alone. The answer is its number of parses, modulo 2^64.

use std::collections::HashMap;
use std::hint::black_box;

use iguana_runtime::arena::Arena;
use iguana_runtime::parser::Parser;
use peer::PeerParser;
use peer::grammar::START_VALUE;
use peer::parse_tree::Value;

pub fn work(mut parser: PeerParser, _: &Arena) {
    black_box(parser.run(START_VALUE));
}

pub fn answer(value: &Value) -> u64 {
    parses(value, &mut HashMap::new())
}

fn parses<'a>(value: &Value<'a>, known: &mut HashMap<*const Value<'a>, u64>) -> u64 {
    if let Some(&count) = known.get(&&raw const *value) {
        return count;
    }
    let count = match value {
        Value::Alt0 { value_0, value_2, .. } => {
            parses(value_0, known).wrapping_mul(parses(value_2, known))
        }
        Value::Alt1 { .. } => 1,
        Value::Amb(all) => all.iter().map(|one| parses(one, known)).fold(0, u64::wrapping_add),
    };
    known.insert(value, count);
    count
}
