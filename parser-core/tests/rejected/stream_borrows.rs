use parser_core::prelude::*;

fn main() {
    let parser = HeapParser::new(literal::<&str>("a")).unwrap();
    //~ E0277 borrows from its input
    let _ = parser.stream();
}
