use parser_core::Guard;
use parser_core::prelude::*;

fn longer(list: Guard<'static, str, ()>) {
    let _ = list.after(space(), |list| list);
}

fn main() {
    let _ = longer;
}
