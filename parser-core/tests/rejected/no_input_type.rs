use parser_core::prelude::*;

fn main() {
    //~ E0283
    let _words = regex("a").token().many();
}
