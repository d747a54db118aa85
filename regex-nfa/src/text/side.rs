//! All that an assertion can see of the text.

use regex_syntax::hir::Look;

use crate::assertion::Assertion;

/// What lies on one side of a position.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Side {
    /// The start or the end of the text.
    Edge,
    LineFeed,
    Return,
    AsciiWord,
    /// A word character that is not ASCII.
    WideWord,
    Other,
}

impl Side {
    pub(crate) const ALL: [Side; 6] =
        [Side::Edge, Side::LineFeed, Side::Return, Side::AsciiWord, Side::WideWord, Side::Other];

    pub(crate) fn of(c: Option<char>) -> Self {
        match c {
            None => Side::Edge,
            Some('\n') => Side::LineFeed,
            Some('\r') => Side::Return,
            Some('0'..='9' | 'A'..='Z' | 'a'..='z' | '_') => Side::AsciiWord,
            Some(c) if !c.is_ascii() && regex_syntax::is_word_character(c) => Side::WideWord,
            Some(_) => Side::Other,
        }
    }

    /// The same side for one who asks only `assertions`.
    pub(super) fn as_seen_by(self, assertions: Assertion) -> Self {
        let looks = assertions.looks();
        let is_seen = match self {
            Side::LineFeed => looks.contains_anchor_line(),
            Side::Return => looks.contains_anchor_crlf(),
            Side::AsciiWord => looks.contains_word(),
            Side::WideWord => looks.contains_word_unicode(),
            Side::Edge | Side::Other => true,
        };
        if is_seen { self } else { Side::Other }
    }

    /// Whether `assertion` holds with `self` before the position and `after` after it.
    pub(crate) fn allows(self, assertion: Assertion, after: Side) -> bool {
        assertion.looks().iter().all(|look| holds(look, self, after))
    }
}

fn holds(look: Look, before: Side, after: Side) -> bool {
    use Side::{AsciiWord, Edge, LineFeed, Return, WideWord};

    let ascii = (before == AsciiWord, after == AsciiWord);
    let unicode = (ascii.0 || before == WideWord, ascii.1 || after == WideWord);
    let splits_crlf = (before, after) == (Return, LineFeed);
    match look {
        Look::Start => before == Edge,
        Look::End => after == Edge,
        Look::StartLF => matches!(before, Edge | LineFeed),
        Look::EndLF => matches!(after, Edge | LineFeed),
        Look::StartCRLF => matches!(before, Edge | LineFeed | Return) && !splits_crlf,
        Look::EndCRLF => matches!(after, Edge | LineFeed | Return) && !splits_crlf,
        Look::WordAscii => ascii.0 != ascii.1,
        Look::WordAsciiNegate => ascii.0 == ascii.1,
        Look::WordStartAscii => ascii == (false, true),
        Look::WordEndAscii => ascii == (true, false),
        Look::WordStartHalfAscii => !ascii.0,
        Look::WordEndHalfAscii => !ascii.1,
        Look::WordUnicode => unicode.0 != unicode.1,
        Look::WordUnicodeNegate => unicode.0 == unicode.1,
        Look::WordStartUnicode => unicode == (false, true),
        Look::WordEndUnicode => unicode == (true, false),
        Look::WordStartHalfUnicode => !unicode.0,
        Look::WordEndHalfUnicode => !unicode.1,
    }
}
