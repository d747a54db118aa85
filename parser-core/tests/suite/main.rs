//! The crate's tests, in one binary.

mod ambiguity;
mod bits;
mod cache;
mod construction;
mod depth;
mod errors;
mod fast_path;
mod framing;
mod grammars;
mod growth;
mod indentation;
mod laws;
mod leftover;
mod lexicon;
mod limits;
mod lists_and_choices;
mod model;
mod operators;
mod recovery;
mod repair_search;
#[cfg(feature = "report")]
mod report;
mod sharing;
mod state;
mod streams;
mod telling;
mod tokens;
#[cfg(feature = "tools")]
mod tools;

use parser_core::Progress;
use parser_core::prelude::*;

/// The heap and the list for one grammar.
fn both<O: 'static, P: Progress>(
    grammar: impl Grammar<str, O, P> + 'static,
) -> [Box<dyn Parser<'static, str, O, P>>; 2] {
    both_within(parser_core::Limits::default(), grammar)
}

fn both_within<O: 'static, P: Progress>(
    limits: parser_core::Limits,
    grammar: impl Grammar<str, O, P> + 'static,
) -> [Box<dyn Parser<'static, str, O, P>>; 2] {
    [
        Box::new(HeapParser::new(grammar.clone()).unwrap().with_limits(limits)),
        Box::new(ListParser::new(grammar).unwrap().with_limits(limits)),
    ]
}

/// A literal without a value.
fn t(text: &str) -> impl Grammar<str, ()> + use<> {
    literal(text).to(())
}

/// `e = e "+" e / "1"`, with its grouping in brackets.
fn catalan() -> Boxed<'static, str, String> {
    recursive(|e: Rule<str, String>| {
        (e.clone(), t("+"), e).map(|(a, (), b)| format!("({a}+{b})")).or(literal("1"))
    })
}

/// `1+1+…`
fn ones(operands: usize) -> String {
    vec!["1"; operands].join("+")
}
