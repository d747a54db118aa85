use parser_core::prelude::*;

fn main() {
    let _words = regex("a").token().many();
}
