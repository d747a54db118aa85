use parser_core::Guard;
use parser_core::prelude::*;

fn body(list: Guard<'static, str, String>) {
    let _ = literal::<str>("a").or(list);
}

fn main() {
    let _ = body;
}
