//! Adds up a list of numbers, with winnow.

use winnow::ascii::dec_uint;
use winnow::combinator::separated;
use winnow::error::ContextError;
use winnow::prelude::*;

fn main() {
    let text = std::env::args().nth(1).unwrap();
    let mut list = separated(0.., dec_uint::<_, u64, ContextError>, ',');
    let numbers: Vec<u64> = list.parse(text.as_str()).unwrap();
    println!("{}", numbers.iter().sum::<u64>());
}
