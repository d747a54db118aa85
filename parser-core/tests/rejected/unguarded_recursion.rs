use parser_core::Guard;
use parser_core::prelude::*;

fn body(list: Guard<'static, str, String>) {
    //~ E0277 is not a grammar that reads
    let _ = literal::<str>("a").or(list);
}

fn main() {
    let _ = body;
}
