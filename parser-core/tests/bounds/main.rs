//! Bounds on steps, memory and stack: what `docs/limits.md` promises, one grammar at a time.

mod cliffs;
mod growth;
mod ordinary;
mod promises;
mod stack;

use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use parser_core::abnf::{Abnf, Tree};
use parser_core::prelude::*;
use parser_core::{Error, ErrorKind, Limits, Progress};

/// A literal without a value.
fn t(text: &str) -> impl Grammar<str, ()> + use<> {
    literal(text).to(())
}

/// A parser that may fill `memory` bytes.
fn within<O: 'static, P: Progress>(
    memory: usize,
    grammar: impl Grammar<str, O, P> + 'static,
) -> HeapParser<'static, str, O, P> {
    HeapParser::new(grammar).unwrap().with_limits(Limits::default().memory(memory))
}

/// The first rule of an ABNF text.
fn loaded(text: &str) -> impl Grammar<str, Tree, No> + use<> {
    let abnf = Abnf::new(text).unwrap();
    abnf.rule(abnf.names().next().unwrap()).unwrap()
}

/// The result of `work`, and the most bytes that it held at once.
fn peak<T>(work: impl FnOnce() -> T) -> (T, usize) {
    let mut result = None;
    let used = allocation_counter::measure(|| result = Some(work()));
    (result.expect("the work has run"), used.bytes_max as usize)
}

/// A function for a grammar to call, and one that says how often it has.
fn counter() -> (impl Fn() + Clone + Send + Sync, impl Fn() -> usize) {
    let calls = Arc::new(AtomicUsize::new(0));
    let seen = calls.clone();
    (move || _ = calls.fetch_add(1, Relaxed), move || seen.swap(0, Relaxed))
}

/// The offset of a syntax error.
#[track_caller]
fn mistake<T>(result: Result<T, Error>) -> usize {
    let error = result.err().expect("an error");
    assert_eq!(error.kind(), ErrorKind::Syntax, "{error}");
    error.offset()
}

/// `depth` parentheses around `inner`.
fn nested(depth: usize, inner: &str) -> String {
    "(".repeat(depth) + inner + &")".repeat(depth)
}
