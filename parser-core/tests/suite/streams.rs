//! When items come, and how a stream fails.

use std::collections::VecDeque;
use std::io::{self, Read};
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use parser_core::prelude::*;
use parser_core::{Error, ErrorKind, Limits, Next};

use crate::{both, both_within, t};

/// Each item with the number of bytes that had come, one at a time, and the error if there is one.
fn trickle(
    parser: &dyn Parser<'static, str, String>,
    bytes: &[u8],
) -> (Vec<String>, Option<Error>) {
    let (mut stream, mut items) = (parser.stream(), Vec::new());
    for count in 1..=bytes.len() + 1 {
        match bytes.get(count - 1) {
            Some(&byte) => stream.push([byte]),
            None => stream.close(),
        }
        loop {
            match stream.pull() {
                Ok(Next::Item(item)) => items.push(format!("{item}@{count}")),
                Ok(Next::NeedMore | Next::End) => break,
                Err(error) => {
                    assert_eq!(stream.pull(), Err(error.clone()));
                    return (items, Some(error));
                }
            }
        }
    }
    (items, None)
}

#[track_caller]
fn delivers<O: 'static>(grammar: impl Grammar<str, O> + 'static, text: &str, items: &[&str]) {
    for parser in both(grammar.slice()) {
        let (found, error) = trickle(&*parser, text.as_bytes());
        assert_eq!(
            (Vec::from_iter(found.iter().map(String::as_str)), error),
            (items.to_vec(), None)
        );
    }
}

fn line() -> impl Grammar<str, String> {
    regex(r"\w+").skip(t("\n"))
}

#[test]
fn an_item_comes_as_soon_as_no_longer_one_can() {
    delivers(regex("[a-z]+;"), "ab;c;", &["ab;@3", "c;@5"]);
    delivers(t("<").or(t("<=")), "<<=<", &["<@2", "<=@3", "<@5"]);
    delivers(t("a").or(t("abc")).or(t("b")), "abb", &["a@3", "b@3", "b@3"]);
    delivers(take(2).consuming(), "éaaa", &["éa@3", "aa@5"]);
    delivers(t("(").skip(t("a").repeat(..=2)), "(aa(a", &["(aa@3", "(a@6"]);
    let nest = recursive(|nest: Rule<str, ()>| nest.many().delimited_by(t("["), t("]")).to(()));
    delivers(nest, "[[]][]", &["[[]]@4", "[]@6"]);
    delivers(
        select(|c: &char| c.to_digit(10)).bind(|n| take(n as usize)),
        "2ab0",
        &["2ab@3", "0@4"],
    );
}

#[test]
fn a_committed_choice_does_not_wait_for_what_it_rules_out() {
    delivers(t("a").committed_or(t("ab")), "aa", &["a@1", "a@2"]);
}

#[test]
fn a_lookahead_waits_for_its_answer() {
    delivers(t("a").not_followed_by(t("bc")).or(t("b")), "abb", &["a@3", "b@3", "b@3"]);
    delivers(t("a").skip(end()), "a", &["a@2"]);
}

#[test]
fn an_error_has_its_place_in_the_whole_stream_after_every_item() {
    for parser in both(line()) {
        let (items, error) = trickle(&*parser, "één\n漢\nx😀\n".as_bytes());
        let error = error.unwrap();
        assert_eq!(items, ["één@6", "漢@10"]);
        assert_eq!((error.line(), error.column(), error.span()), (3, 2, 11..15));
        assert_eq!(trickle(&*parser, b"a\nb").1.unwrap().found(), None);
    }
}

#[test]
fn text_that_is_not_utf8_is_named() {
    for parser in both(line()) {
        for bytes in [&b"a\nb\xFFc\n"[..], b"a\nb\xC3", b"a\nb\xE6\xBCc\n"] {
            let (items, error) = trickle(&*parser, bytes);
            let error = error.unwrap();
            assert_eq!((items.len(), error.kind(), error.offset()), (1, ErrorKind::Encoding, 3));
        }
        let error = trickle(&*parser, b"\xFF\xFEa\0").1.unwrap();
        assert_eq!(error.message(), "the input is UTF-16, not UTF-8");
    }
}

#[test]
fn an_item_past_the_size_limit_is_refused_without_waiting_for_its_end() {
    for parser in both_within(Limits::default().item_size(4), line()) {
        let mut stream = parser.stream();
        stream.push("abc\nabcde");
        assert_eq!(stream.pull(), Ok(Next::Item("abc".to_owned())));
        let error = stream.pull().unwrap_err();
        assert_eq!((error.kind(), error.line()), (ErrorKind::ItemSizeLimit, 2));
        assert!(error.message().contains("item size limit of 4"));
    }
}

#[test]
fn a_lookahead_in_a_doomed_branch_meets_the_size_limit_whatever_the_cuts() {
    let doomed = regex("a+").peek().non_empty();
    let parser = HeapParser::new(recursive(|e| e.skip(doomed).or(literal("a")))).unwrap();
    let parser = parser.with_limits(Limits::default().item_size(2));
    let uncut: Vec<_> = parser.read(&b"aaaa"[..]).collect();
    let (items, error) = trickle(&parser, b"aaaa");
    assert_eq!((items.len(), error), (uncut.len(), uncut.into_iter().find_map(Result::err)));
}

#[test]
fn the_heap_resumes_an_item_where_it_stopped() {
    let tests = Arc::new(AtomicUsize::new(0));
    let counter = tests.clone();
    let zero = satisfy::<[u32]>(move |&n| counter.fetch_add(1, Relaxed) < usize::MAX && n == 0);
    let parser = HeapParser::new(zero.many().skip(just(1)).map(|zeros| zeros.len())).unwrap();
    let mut stream = parser.stream();
    for _ in 0..1000 {
        stream.push([0]);
        assert_eq!(stream.pull(), Ok(Next::NeedMore));
    }
    stream.push([1]);
    assert_eq!(stream.pull(), Ok(Next::Item(1000)));
    assert!(tests.load(Relaxed) < 5000);
}

/// Gives one prepared answer to each read.
struct Reads(VecDeque<io::Result<&'static [u8]>>);

impl Read for Reads {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.0.pop_front().expect("no read after the last")?.read(buffer)
    }
}

#[test]
fn a_reader_retries_an_interruption_and_passes_on_other_errors() {
    let parser = HeapParser::new(line()).unwrap();
    let interrupted = || Err(io::ErrorKind::Interrupted.into());
    let reads = [Ok(&b"a\n\xC3"[..]), interrupted(), Ok(b"\xA9\n"), interrupted(), Ok(b"")];
    let lines: Result<Vec<_>, _> = parser.read(Reads(reads.into())).collect();
    assert_eq!(lines.unwrap(), ["a", "é"]);

    let mut lines =
        parser.read(Reads([Ok(&b"a\nb"[..]), Err(io::Error::other("unplugged"))].into()));
    assert_eq!(lines.next(), Some(Ok("a".to_owned())));
    let error = lines.next().unwrap().unwrap_err();
    assert_eq!(error.to_string(), "line 2, column 2: cannot read the input: unplugged");
    assert!(error.kind() == ErrorKind::Io && error.inner().unwrap().is::<io::Error>());
    assert_eq!(lines.next(), None);
}
