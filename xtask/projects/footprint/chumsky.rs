//! Adds up a list of numbers, with chumsky.

use chumsky::prelude::*;

fn main() {
    let text = std::env::args().nth(1).unwrap();
    let number = text::int::<&str, extra::Err<Rich<char>>>(10).from_str::<u64>().unwrapped();
    let list = number.separated_by(just(',')).collect::<Vec<_>>();
    println!("{}", list.parse(text.as_str()).unwrap().iter().sum::<u64>());
}
