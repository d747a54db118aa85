use parser_core::prelude::*;

fn main() {
    let maybe = literal::<str>("a").optional();
    //~ E0277 may succeed without consuming input
    let _ = maybe.many();
}
