//! The work is the forest and then the tree. The answer is the number of values.

use std::hint::black_box;

use iguana_runtime::arena::Arena;
use peer::PeerParser;
use peer::parse_tree::{ParseTree, Value};

pub fn work(parser: PeerParser, tree: &Arena) {
    black_box(parser.parse_value(tree).is_ok());
}

pub fn answer<'a>(value: &'a Value<'a>) -> u64 {
    let (mut waiting, mut values) = (vec![value.as_parse_tree()], 0);
    while let Some(node) = waiting.pop() {
        values += u64::from(matches!(node, ParseTree::Value(_)));
        waiting.extend(node.children());
    }
    values
}
