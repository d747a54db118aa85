use parser_core::prelude::*;

fn main() {
    //~ E0277 may succeed without consuming input
    let _ = recursive::<str, _>(|list| literal("a").then(list).optional().to(()));
}
