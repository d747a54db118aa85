//! Counts, lengths and tags, and input that is not all there. The laws cover their parses.

use parser_core::prelude::*;
use parser_core::{Consumed, Error, ErrorKind, GrammarErrorKind, Limits, Next, Progress};

/// The answer of `parse`, which both parsers give.
fn parse<O: PartialEq + std::fmt::Debug + 'static, P: Progress>(
    grammar: impl Grammar<[u8], O, P> + 'static,
    bytes: &[u8],
) -> Result<O, Error> {
    let answer = HeapParser::new(grammar.clone()).unwrap().parse(bytes);
    assert_eq!(ListParser::new(grammar).unwrap().parse(bytes), answer);
    answer
}

fn byte() -> impl Grammar<[u8], u8> {
    big_endian()
}

#[test]
fn a_confined_grammar_sees_its_part_and_reports_in_the_whole() {
    let words = byte().confined(regex("[a-z]+").label("word").span().sep_by1(literal(",")));
    let grammar = literal("<<").ignore_then(words).skip(regex("[a-z]+"));
    assert_eq!(parse(grammar.clone(), b"<<\x04a,bcde"), Ok(vec![3..4, 5..7]));
    let error = |bytes| {
        let error = parse(grammar.clone(), bytes).unwrap_err();
        (error.to_string(), error.ran_out())
    };
    let stray = "offset 4: expected `,` or the end of the sized part, found `!`";
    assert_eq!(error(b"<<\x02a!z"), (stray.into(), false));
    let short = "offset 5: expected word, found the end of the sized part";
    assert_eq!(error(b"<<\x02a,z"), (short.into(), false));
    assert_eq!(error(b"<<\x02a,"), (short.into(), false));
    assert_eq!(error(b"<<\x09a,"), ("offset 3: expected 9 bytes, found `a,`".into(), true));
    assert_eq!(error(b"<<\x01a!"), ("offset 4: expected /[a-z]+/, found `!`".into(), false));
}

#[test]
fn an_inner_length_cannot_reach_past_an_outer_one() {
    let nested = byte().confined(byte().confined(any().many())).then(any().many());
    assert_eq!(parse(nested.clone(), b"\x02\x01ab"), Ok((b"a".into(), b"b".into())));
    let error = parse(nested, b"\x02\x02abc").unwrap_err();
    assert_eq!(
        (error.to_string(), error.ran_out()),
        ("offset 2: expected 2 bytes, found `a`".into(), false)
    );
}

#[test]
fn a_count_that_is_huge_or_negative_is_an_error() {
    let error = parse(big_endian::<_, u32>().counted(byte()), b"\xFF\xFF\xFF\xFFab").unwrap_err();
    assert_eq!((error.offset(), error.ran_out()), (6, true));
    let error = parse(big_endian::<_, i8>().counted(byte()), b"\xFFab").unwrap_err();
    assert_eq!((error.kind(), error.span()), (ErrorKind::Convert, 0..1));
}

#[test]
fn an_error_after_many_items_needs_no_room_for_them() {
    let list = big_endian::<[u8], u32>().counted(byte().counted(regex("[a-z]").label("letter")));
    let parser =
        HeapParser::new(list).unwrap().with_limits(Limits::default().memory(20_000).work(1000));
    let bytes = [&50_000_u32.to_be_bytes()[..], &b"\x02ab".repeat(50_000)].concat();
    let error = parser.parse(&bytes[..bytes.len() - 1]).unwrap_err();
    assert_eq!(error.to_string(), "offset 150003: expected letter, found end of input");
}

#[test]
fn an_unknown_tag_is_an_error_at_the_tag_unless_something_takes_it() {
    let cases = || [(7, take(1)), (2, take(2))];
    let closed = literal("#").ignore_then(byte().label("a tag").switch(cases()));
    assert_eq!(parse(closed.clone(), b"#\x02ab"), Ok(b"ab".into()));
    let error = parse(closed, b"#x").unwrap_err();
    assert_eq!(
        (error.to_string(), error.ran_out()),
        ("offset 1: expected a tag, found `x`".into(), false)
    );

    let open = byte().switch_or(cases(), |tag| pure(vec![tag]));
    assert_eq!(parse(open.many(), b"\x07ax"), Ok(vec![b"a".into(), b"x".into()]));

    let twice = HeapParser::new(byte().switch([(1, empty()), (1, empty())]));
    assert_eq!(twice.unwrap_err().kind(), GrammarErrorKind::Format);
}

#[test]
fn a_stream_waits_for_a_whole_part_and_no_longer() {
    let parser = HeapParser::new(byte().confined(regex_or_empty("[a-z]*"))).unwrap();
    let mut stream = parser.stream();
    let pulled = b"\x02ab\0".map(|byte| {
        stream.push([byte]);
        stream.pull().unwrap()
    });
    assert_eq!(
        pulled,
        [Next::NeedMore, Next::NeedMore, Next::Item(b"ab".into()), Next::Item(vec![])]
    );
}

#[test]
fn a_prefix_is_the_longest_and_a_partial_one_waits_until_that_is_sure() {
    let grammar = literal::<&str>("a").or(literal("a;")).or(literal("a;bc"));
    let parsers: [&dyn Parser<&str, &str>; 2] =
        [&HeapParser::new(grammar.clone()).unwrap(), &ListParser::new(grammar).unwrap()];
    for parser in parsers {
        assert_eq!(parser.parse_prefix("a;b"), Ok((Consumed(2), "a;")));
        assert_eq!(parser.parse_partial("a;b"), Ok(None));
        assert_eq!(parser.parse_partial("a;bx"), Ok(Some((Consumed(2), "a;"))));
        assert_eq!(parser.parse_partial(""), Ok(None));
        assert!(parser.parse_prefix("").unwrap_err().ran_out());
        assert!(!parser.parse_prefix("x").unwrap_err().ran_out());
        assert_eq!(parser.parse_partial("x").unwrap_err().offset(), 0);
    }
}

#[test]
fn a_prefix_builds_one_value_and_reads_no_further_than_it_must() {
    use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
    let (built, tested) = (AtomicUsize::new(0), AtomicUsize::new(0));
    let digit = satisfy::<[u32]>(|&token| {
        tested.fetch_add(1, Relaxed);
        token < 10
    });
    let parser = HeapParser::new(digit.many1().map(|_| built.fetch_add(1, Relaxed))).unwrap();
    let tokens = [vec![1; 100], vec![99; 100_000]].concat();
    assert_eq!(parser.parse_prefix(&tokens).unwrap().0, Consumed(100));
    assert!(built.load(Relaxed) <= 2 && tested.load(Relaxed) < 1000, "{built:?} {tested:?}");
}
