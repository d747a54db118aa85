use parser_core::Guard;
use parser_core::prelude::*;

fn longer(list: Guard<'static, str, ()>) {
    //~ E0277 may succeed without consuming input
    let _ = list.after(space(), |list| list);
}

fn main() {
    let _ = longer;
}
