use parser_core::prelude::*;

fn main() {
    let _ = recursive::<str, _>(|list| literal("a").then(list).optional().to(()));
}
