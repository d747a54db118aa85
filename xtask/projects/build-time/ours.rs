//! Counts the values in its argument, with `parser-core`.

#[allow(dead_code)]
mod grammar;

use parser_core::{HeapParser, Parser};

fn main() {
    let text = std::env::args().nth(1).unwrap();
    let parser = HeapParser::new(grammar::document()).unwrap().with_limits(grammar::limits());
    println!("{}", parser.parse(&text).unwrap().count());
}
