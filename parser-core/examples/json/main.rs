//! Parses JSON and counts its values.

mod grammar;

use parser_core::prelude::*;

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let path = std::env::args().nth(1).ok_or("usage")?;
    if path == "--stream" {
        let parser = HeapParser::new(grammar::stream_item())?.with_limits(grammar::limits());
        let mut total = 0;
        for item in parser.read(std::io::stdin()) {
            total += item?.map_or(0, |value| value.count());
        }
        println!("{total} values");
        return Ok(());
    }
    let text = std::fs::read_to_string(path)?;
    let parser = HeapParser::new(grammar::document())?.with_limits(grammar::limits());
    println!("{} values", parser.parse(&text)?.count());
    Ok(())
}
