//! The head of an HTTP/1.1 request, whole and cut short.

use std::convert::identity;

use anyhow::{Result, ensure};
use parser_core::Consumed;
use parser_core::prelude::*;
use xtask::bench::{Bench, Race, Row, time};

pub(super) fn rows() -> Vec<Row> {
    vec![
        Row::new("protocols/http-head", whole)
            .target(time("parse_prefix").over(time("httparse")).at_most(1.5)),
        Row::new("protocols/http-cut-short", cut_short)
            .target(time("parse_partial").over(time("httparse")).at_most(3.0))
            .target(time("parse_prefix").over(time("httparse")).at_most(3.0)),
    ]
}

const REQUEST: &[u8] = b"GET /articles/2026/parsing-at-speed.html?from=feed&page=2 HTTP/1.1\r\n\
Host: www.example.com\r\n\
User-Agent: Mozilla/5.0 (X11; Linux x86_64; rv:128.0) Gecko/20100101 Firefox/128.0\r\n\
Accept: text/html,application/xhtml+xml,application/xml;q=0.9,*/*;q=0.8\r\n\
Accept-Language: en-GB,en;q=0.7,de;q=0.3\r\n\
Accept-Encoding: gzip, deflate, br\r\n\
Referer: https://www.example.com/articles/2026/\r\n\
Connection: keep-alive\r\n\
Cookie: theme=dark; session=4f1c2a9be07d4c55a1d3e8b6c9f02e71; seen=1,2,3,5,8,13,21\r\n\
Upgrade-Insecure-Requests: 1\r\n\
Cache-Control: max-age=0\r\n\
\r\n";

type Field<'i> = (&'i [u8], &'i [u8]);

#[derive(Debug, PartialEq)]
struct Head<'i> {
    method: &'i [u8],
    target: &'i [u8],
    version: u8,
    fields: Vec<Field<'i>>,
}

fn grammar<'i>() -> impl Grammar<&'i [u8], Head<'i>> {
    let token = regex(r"[!#$%&'*+.^_`|~0-9A-Za-z-]+").label("token");
    let target = regex(r"[!-~\x80-\xFF]+").label("target");
    let version = literal(" HTTP/1.").ignore_then(just(b'0').to(0).or(just(b'1').to(1)));
    let value = regex_or_empty(r"[\t -~\x80-\xFF]*").map(<[u8]>::trim_ascii);
    let end = || literal("\r\n");
    let field = token.clone().skip(literal(":")).then(value).skip(end());
    // The peer is given room for its fields too.
    let fields = field.fold_many(
        || Vec::with_capacity(16),
        |mut fields, field| {
            fields.push(field);
            fields
        },
    );
    (token.skip(literal(" ")), target, version.skip(end()), fields.skip(end()))
        .map(|(method, target, version, fields)| Head { method, target, version, fields })
}

/// The length of the head and what `look` makes of it, or `None` if it is not all there.
fn with_httparse<'i, T>(
    bytes: &'i [u8],
    look: impl FnOnce(&httparse::Request<'_, 'i>) -> T,
) -> Option<(usize, T)> {
    let mut fields = [const { std::mem::MaybeUninit::uninit() }; 64];
    let mut request = httparse::Request::new(&mut []);
    match request.parse_with_uninit_headers(bytes, &mut fields).expect("the request is valid") {
        httparse::Status::Complete(length) => Some((length, look(&request))),
        httparse::Status::Partial => None,
    }
}

fn head_of<'i>(request: &httparse::Request<'_, 'i>) -> Option<Head<'i>> {
    Some(Head {
        method: request.method?.as_bytes(),
        target: request.path?.as_bytes(),
        version: request.version?,
        fields: request.headers.iter().map(|field| (field.name.as_bytes(), field.value)).collect(),
    })
}

fn whole(bench: &mut Bench) -> Result<()> {
    let bytes = &[REQUEST, b"the body"].concat()[..];
    let parser = HeapParser::new(grammar())?;
    let (Consumed(length), head) = parser.parse_prefix(bytes)?;
    ensure!(Some((length, Some(head))) == with_httparse(bytes, head_of), "the heads differ");
    let sizes = |(length, head): (Consumed, Head<'_>)| (length.0, head.fields.len());
    Race::new()
        .enter("httparse", || with_httparse(bytes, |request| request.headers.len()), identity)
        .enter("parse_prefix", || parser.parse_prefix(bytes), |found| found.ok().map(sizes))
        .run(bench)
}

/// `httparse` only says that the head is not all there, as `parse_partial` does. The error of
/// `parse_prefix` has the line, the column and what was expected too.
fn cut_short(bench: &mut Bench) -> Result<()> {
    let bytes = &REQUEST[..REQUEST.len() - 10];
    let parser = HeapParser::new(grammar())?;
    Race::new()
        .expect(true)
        .enter("httparse", || with_httparse(bytes, |_| ()), |found| found.is_none())
        .enter("parse_partial", || parser.parse_partial(bytes), |found| found == Ok(None))
        .enter("parse_prefix", || parser.parse_prefix(bytes), |it| it.is_err_and(|e| e.ran_out()))
        .run(bench)
}
