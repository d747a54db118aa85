//! Says whether its argument is Lua, with the grammar of the `lua` example.

#![allow(dead_code)]

mod grammar;
mod tokens;
mod tree;

use parser_core::prelude::*;

fn main() {
    let text = std::env::args().nth(1).unwrap();
    let parser = HeapParser::new(grammar::chunk()).unwrap();
    println!("{}", u8::from(parser.parse(text.as_bytes()).is_ok()));
}
