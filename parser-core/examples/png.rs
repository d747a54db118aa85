//! Lists the chunks of a PNG file, a length-prefixed format: `cargo run --example png -- FILE`.

use std::io::{self, Write};
use std::process::ExitCode;

use parser_core::prelude::*;

const SIGNATURE: &[u8] = b"\x89PNG\r\n\x1a\n";

#[derive(Debug, PartialEq)]
struct Chunk<'i> {
    kind: &'i [u8],
    data: &'i [u8],
    checksum: u32,
}

fn png<'i>() -> impl Grammar<&'i [u8], Vec<Chunk<'i>>> {
    let length = big_endian::<_, u32>().label("a chunk");
    let kind = regex("[A-Za-z]{4}").label("a chunk type");
    // The length decides what comes next, so this needs `bind`. As `take` only slices the input, a
    // length of 4 GiB in a short file is an error that costs nothing.
    let body = length
        .then(kind)
        .bind(|(length, kind)| take(length as usize).map(move |data| (kind, data)));
    let checksum = big_endian().label("a checksum");
    let chunk = body.then(checksum).map(|((kind, data), checksum)| Chunk { kind, data, checksum });
    byte_literal(SIGNATURE).label("the PNG signature").ignore_then(chunk.many1())
}

fn main() -> Result<ExitCode, Box<dyn std::error::Error>> {
    let Some(path) = std::env::args_os().nth(1) else {
        eprintln!("usage: png FILE");
        return Ok(ExitCode::from(2));
    };
    let bytes = std::fs::read(&path).map_err(|error| format!("{}: {error}", path.display()))?;
    let chunks = match HeapParser::new(png())?.parse(&bytes) {
        Ok(chunks) => chunks,
        Err(error) => {
            error.report(&bytes).file(path.display()).eprint();
            return Ok(ExitCode::FAILURE);
        }
    };
    for Chunk { kind, data, checksum } in chunks {
        let (kind, length) = (kind.escape_ascii(), data.len());
        match writeln!(io::stdout(), "{kind} {length:10} bytes, checksum {checksum:08x}") {
            Err(error) if error.kind() == io::ErrorKind::BrokenPipe => break,
            written => written?,
        }
    }
    Ok(ExitCode::SUCCESS)
}

#[test]
fn each_length_says_where_its_chunk_ends() {
    let file =
        [SIGNATURE, b"\0\0\0\x03tEXta\0b\0\0\x01\0", b"\0\0\0\0IEND\xae\x42\x60\x82"].concat();
    let text = Chunk { kind: b"tEXt", data: b"a\0b", checksum: 256 };
    let end = Chunk { kind: b"IEND", data: b"", checksum: 0xae42_6082 };
    let chunks = HeapParser::new(png()).unwrap().parse(&file);
    assert_eq!(chunks, ListParser::new(png()).unwrap().parse(&file));
    assert_eq!(chunks, Ok(vec![text, end]));
}

#[test]
fn a_huge_length_in_a_short_file_is_an_error() {
    let file = [SIGNATURE, b"\xff\xff\xff\xffIDATabc"].concat();
    let error = HeapParser::new(png()).unwrap().parse(&file).unwrap_err();
    assert_eq!(error.offset(), 16);
    assert!(error.message().contains("4294967295"), "{error}");
}
