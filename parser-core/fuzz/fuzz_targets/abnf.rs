//! Any text is a grammar or an error, and a grammar's answers agree with each other.
//!
//! What follows the last NUL is the input for the grammar before it.

#![no_main]

use parser_core::abnf::Abnf;
use parser_core::{Error, ErrorKind, HeapParser, Limits, ListParser, Parser};

libfuzzer_sys::fuzz_target!(|text: &str| {
    let (grammar, input) = text.rsplit_once('\0').unwrap_or((text, "aa"));
    match Abnf::new(grammar) {
        Ok(abnf) => abnf.names().take(3).for_each(|name| check(&abnf, name, input)),
        Err(error) => assert!(!error.to_string().is_empty()),
    }
});

fn check(abnf: &Abnf, name: &str, input: &str) {
    let rule = match abnf.rule::<str>(name) {
        Ok(rule) => rule,
        Err(error) => return assert!(!error.to_string().is_empty()),
    };
    let limits = Limits::default().memory(1 << 20).work(10_000).nesting(1000);
    let heap = HeapParser::new(rule.clone()).expect("a rule that loads is sound");
    let heap = heap.with_limits(limits);
    let Some(verdict) = unlimited(heap.is_match(input)) else { return };
    let verdict = verdict.expect("a verdict fails only at a limit");
    if let Some(count) = unlimited(heap.count(input)) {
        assert_eq!(count.map(|count| count > 0), Ok(verdict));
    }
    let Some(parse) = unlimited(heap.parse(input)) else { return };
    assert_eq!(parse.is_ok(), verdict);
    if let Some(valid) = unlimited(heap.validate(input)) {
        assert_eq!(valid.err().as_ref(), parse.as_ref().err());
    }
    if let Ok(list) = ListParser::new(rule)
        && let Some(listed) = unlimited(list.with_limits(limits).parse(input))
    {
        assert_eq!(listed, parse);
    }
}

fn unlimited<T>(result: Result<T, Error>) -> Option<Result<T, Error>> {
    use ErrorKind::{MemoryLimit, NestingLimit, WorkLimit};
    match result.as_ref().map_err(Error::kind) {
        Err(MemoryLimit | NestingLimit | WorkLimit) => None,
        _ => Some(result),
    }
}
