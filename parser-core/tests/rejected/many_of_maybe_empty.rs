use parser_core::prelude::*;

fn main() {
    let maybe = literal::<str>("a").optional();
    let _ = maybe.many();
}
