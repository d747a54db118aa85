//! The comments of a lexicon.

use std::any::TypeId;
use std::sync::Arc;

use memchr::memchr2;
use memchr::memmem::Finder;

use super::function::Lexed;
use super::outline::Outline;
use super::terminal::Literal;
use crate::input::Unit;

/// An opener, and a function for what comes after it.
#[derive(Clone)]
pub(crate) struct Comment {
    pub(crate) open: Literal,
    /// Whether the opener or the closer is empty.
    pub(crate) is_faulty: bool,
    pub(super) digest: u64,
    body: Arc<BodyFn>,
}

type BodyFn = dyn Fn(&[u8]) -> Lexed + Send + Sync;

impl Comment {
    pub(crate) fn new<F>(open: &str, close: Option<&str>, body: F) -> Self
    where
        F: Fn(&[u8]) -> Lexed + Send + Sync + 'static,
    {
        Comment {
            open: Literal::new(open.as_bytes(), false),
            is_faulty: open.is_empty() || close == Some(""),
            digest: Outline::digest_of_parts((open, close, TypeId::of::<F>())),
            body: Arc::new(body),
        }
    }

    pub(crate) fn line(open: &str) -> Self {
        Comment::new(open, None, |rest| {
            memchr2(b'\n', b'\r', rest).map_or(Lexed::More(Some(rest.len())), Lexed::Token)
        })
    }

    pub(crate) fn block(open: &str, close: &str) -> Self {
        let finder = Finder::new(close).into_owned();
        Comment::new(open, Some(close), move |rest| match finder.find(rest) {
            Some(at) => Lexed::Token(at + finder.needle().len()),
            None => Lexed::More(None),
        })
    }

    pub(crate) fn nested(open: &str, close: &str) -> Self {
        let marks = [open, close].map(|mark| Box::<[u8]>::from(mark.as_bytes()));
        Comment::new(open, Some(close), move |rest| nested(rest, &marks[0], &marks[1]))
    }

    /// The whole comment at the start of `rest`, which has its opener.
    #[inline]
    pub(super) fn lex(&self, rest: &[u8], unit: Unit) -> Lexed {
        let (skipped, body) = (self.open.len(), &rest[self.open.len()..]);
        match (self.body)(body).checked(body, 0, unit) {
            Lexed::Token(length) => Lexed::Token(skipped + length),
            Lexed::Mismatch(agreed) => Lexed::Mismatch(skipped + agreed),
            Lexed::More(length) => Lexed::More(length.map(|length| skipped + length)),
        }
    }
}

/// Where both marks are at one place, the closer counts.
fn nested(rest: &[u8], open: &[u8], close: &[u8]) -> Lexed {
    let (mut at, mut depth) = (0, 1_usize);
    while let Some(skipped) = memchr2(open[0], close[0], &rest[at..]) {
        at += skipped;
        if rest[at..].starts_with(close) {
            (at, depth) = (at + close.len(), depth - 1);
            if depth == 0 {
                return Lexed::Token(at);
            }
        } else if rest[at..].starts_with(open) {
            (at, depth) = (at + open.len(), depth + 1);
        } else {
            at += 1;
        }
    }
    Lexed::More(None)
}
