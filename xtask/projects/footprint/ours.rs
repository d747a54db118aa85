//! Adds up a list of numbers, with `parser-core`.

use parser_core::prelude::*;

fn main() {
    let text = std::env::args().nth(1).unwrap();
    let list = regex::<&str>("[0-9]+").convert(str::parse::<u64>).sep_by(literal(","));
    let numbers = HeapParser::new(list).unwrap().parse(&text).unwrap();
    println!("{}", numbers.iter().sum::<u64>());
}
