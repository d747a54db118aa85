//! Runs a parser that Iguana generated on standard input. It prints the answer, or given a count,
//! the nanoseconds that so many parses take.

mod job;

use std::time::Instant;
use std::{env, io};

use iguana_runtime::arena::Arena;
use iguana_runtime::input::Input;
use peer::PeerParser;

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let input = Input::from(io::read_to_string(io::stdin())?);
    let (mut forest, mut tree) = (Arena::new(), Arena::new());
    let Some(times) = env::args().nth(1) else {
        let parse = PeerParser::new(&input, &forest).parse_value(&tree)?;
        println!("{}", job::answer(parse.tree.node));
        return Ok(());
    };
    // The arenas are used again, as in Iguana's own benchmark, and a first run fills them.
    let mut run = || {
        job::work(PeerParser::new(&input, &forest), &tree);
        forest.reset();
        tree.reset();
    };
    run();
    let start = Instant::now();
    for _ in 0..times.parse::<u64>()? {
        run();
    }
    println!("{}", start.elapsed().as_nanos());
    Ok(())
}
