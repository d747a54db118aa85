use parser_core::prelude::*;

fn main() {
    let parser = HeapParser::new(literal::<str>("a").many()).unwrap();
    //~ E0277 may succeed without consuming input
    let _ = parser.stream();
}
