//! Counts the values in its argument, with chumsky. The modules are where its parser expects them.

mod rows {
    pub mod json {
        pub use json_tree as grammar;
    }

    pub mod peers {
        #[allow(dead_code)]
        mod lexical;
        mod source;
        mod with_chumsky;

        pub fn count(text: &str) -> usize {
            use chumsky::Parser;
            with_chumsky::parser(text).parse(text.as_bytes()).unwrap().count()
        }
    }
}

fn main() {
    println!("{}", rows::peers::count(&std::env::args().nth(1).unwrap()));
}
