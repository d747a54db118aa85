//! What a stream or a reader has not used, and going on after a source that was not ready.

use std::collections::VecDeque;
use std::io::{self, Read};

use parser_core::prelude::*;
use parser_core::{ErrorKind, Next};

/// Gives each of its answers once, and then ends.
struct Scripted(VecDeque<Result<&'static [u8], io::ErrorKind>>);

impl Read for Scripted {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let mut chunk = self.0.pop_front().unwrap_or(Ok(b""))?;
        let count = chunk.read(buffer)?;
        if !chunk.is_empty() {
            self.0.push_front(Ok(chunk));
        }
        Ok(count)
    }
}

fn line() -> HeapParser<'static, str, String> {
    HeapParser::new(regex("[a-zé]+").skip(literal("\n"))).unwrap()
}

#[test]
fn the_rest_is_every_byte_after_the_last_item_however_it_was_cut() {
    let parser = line();
    let bodies: [&[u8]; 5] =
        [b"", b"next\nline", b"\xC3", b"\xC3(and on", b"ok\xFF\xFE\0 and \xC3\xA9 much more"];
    for body in bodies {
        let input = ["one\né\n".as_bytes(), body].concat();
        for size in 1..=input.len() {
            let (mut stream, mut items) = (parser.stream(), 0);
            for chunk in input.chunks(size) {
                stream.push(chunk);
                while items < 2 && stream.pull().unwrap() != Next::NeedMore {
                    items += 1;
                }
            }
            assert_eq!((items, &stream.into_rest()[..]), (2, body), "chunks of {size}");
        }
    }
}

#[test]
fn after_an_error_the_rest_starts_with_the_wrong_item() {
    let parser = HeapParser::new(just::<[u32]>(1).then(just(2))).unwrap();
    let mut stream = parser.stream();
    stream.push([1, 2, 1, 3, 4]);
    assert_eq!(stream.pull(), Ok(Next::Item((1, 2))));
    assert!(stream.pull().is_err());
    assert_eq!(stream.into_rest(), [1, 3, 4]);
}

#[test]
fn a_head_is_followed_by_a_body() {
    let parser = line();
    let mut reader = parser.read(Scripted([Ok(&b"he"[..]), Ok(b"ad\n\xFFbo"), Ok(b"dy")].into()));
    assert_eq!(reader.next(), Some(Ok("head".to_owned())));
    let mut body = Vec::new();
    reader.into_rest().read_to_end(&mut body).unwrap();
    assert_eq!(body, b"\xFFbody");
}

#[test]
fn heads_and_bodies_take_turns_and_positions_count_both() {
    let parser = line();
    let input = b"ab\n\xFF\xC3abcd\n\xC3\xA9\n?ab\n..x?\n";
    for size in 1..=input.len() {
        let reads =
            input.chunks(size).flat_map(|chunk| [Ok(chunk), Err(io::ErrorKind::WouldBlock)]);
        let (mut reader, mut bodies) = (parser.read(Scripted(reads.collect())), Vec::new());
        let error = loop {
            match reader.pull() {
                Ok(Next::Item(head)) => {
                    let mut body = reader.rest().take(head.len() as u64);
                    while body.read_to_end(&mut bodies).is_err() {}
                }
                Ok(next) => assert_eq!(next, Next::NeedMore),
                Err(error) => break error,
            }
        };
        assert_eq!(bodies, b"\xFF\xC3\xC3\xA9\n?..", "chunks of {size}");
        assert_eq!((error.offset(), error.line(), error.column()), (20, 5, 4));
        let (mut rest, mut left) = (reader.into_rest(), Vec::new());
        while rest.read_to_end(&mut left).is_err() {}
        assert_eq!(left, b"x?\n");
    }
}

#[test]
fn pulling_goes_on_after_a_source_that_was_not_ready_and_iterating_does_not() {
    use io::ErrorKind::{ConnectionReset, Interrupted, TimedOut, WouldBlock};
    let source = || {
        let reads = [Ok(&b"a\xC3"[..]), Err(WouldBlock), Err(Interrupted), Err(TimedOut)];
        Scripted(reads.into_iter().chain([Ok(&b"\xA9\nb"[..]), Err(ConnectionReset)]).collect())
    };
    let parser = line();
    let mut reader = parser.read(source());
    let pulled = [(); 3].map(|()| reader.pull().unwrap());
    assert_eq!(pulled, [Next::NeedMore, Next::NeedMore, Next::Item("aé".to_owned())]);
    let error = reader.pull().unwrap_err();
    assert_eq!((error.kind(), error.offset()), (ErrorKind::Io, 5));
    assert_eq!((reader.pull(), reader.next()), (Err(error), None));

    let kinds: Vec<_> = parser.read(source()).map(|item| item.map_err(|e| e.kind())).collect();
    assert_eq!(kinds, [Err(ErrorKind::Io)]);
    assert_eq!(parser.read(io::empty()).pull(), Ok(Next::End));
}
