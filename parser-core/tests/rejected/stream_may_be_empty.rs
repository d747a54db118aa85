use parser_core::prelude::*;

fn main() {
    let parser = HeapParser::new(literal::<str>("a").many()).unwrap();
    let _ = parser.stream();
}
