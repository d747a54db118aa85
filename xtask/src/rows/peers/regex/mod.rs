//! `regex-nfa` beside regex-automata's dense DFA, logos and `regex`.

mod lexer;
mod prose;
mod scanner;
mod search;

use xtask::bench::Row;

const OURS: &str = "regex-nfa";

pub(super) fn rows() -> Vec<Row> {
    [scanner::rows(), lexer::rows(), search::rows()].into_iter().flatten().collect()
}
