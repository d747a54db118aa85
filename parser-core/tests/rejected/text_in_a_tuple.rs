use parser_core::prelude::*;

fn main() {
    let name = regex::<str>("[a-z]+");
    //~ E0277 a part of this tuple is not a grammar
    let _ = (name.clone(), "=", name.clone()).map(|(_, _, value)| value.len()).label("setting");
    //~ E0277 a part of this tuple is not a grammar
    let _ = ("-", name.clone()).many();
    //~ E0277 `alt` takes a tuple of 2 to 16 grammars
    let _ = parser_core::alt((name, "-"));
}
