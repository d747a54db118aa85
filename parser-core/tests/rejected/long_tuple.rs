use parser_core::prelude::*;

fn main() {
    let a = || literal::<str>("a");
    //~ E0277 a tuple of more than ten grammars
    let _ = (a(), a(), a(), a(), a(), a(), a(), a(), a(), a(), a()).to(()).many();
}
