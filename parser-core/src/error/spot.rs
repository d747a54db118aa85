//! The parts of an error that are for people: all of what is wrong, and the places that led to it.

use std::ops::Range;

use super::expected::{Expected, Visible};
use crate::input::{Content, Unit};

/// A part of the input that an error points at: its [`culprit`](crate::Error::culprit), its
/// [`token_start`](crate::Error::token_start) or its [`opener`](crate::Error::opener).
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Spot {
    pub(super) span: Range<usize>,
    pub(super) line: usize,
    pub(super) column: usize,
    pub(super) label: String,
}

impl Spot {
    pub(super) fn new(span: Range<usize>, label: String) -> Self {
        Spot { span, line: 1, column: 1, label }
    }

    /// Where it is, counted as the error's own [`span`](crate::Error::span) is.
    pub fn span(&self) -> Range<usize> {
        self.span.clone()
    }

    /// The line on which it starts, from 1.
    pub fn line(&self) -> usize {
        self.line
    }

    /// The column at which it starts, in characters or tokens, from 1.
    pub fn column(&self) -> usize {
        self.column
    }

    /// What to write beside it, such as ``this `(` is still open``. It is safe to print.
    pub fn label(&self) -> &str {
        &self.label
    }
}

/// What the heap adds to a syntax error, in the offsets of its view. None of it is waited for.
#[derive(Clone, Default)]
pub(crate) struct Diagnosis {
    /// The whole word or token, or else the character at which a token went wrong.
    pub(crate) culprit: Option<Range<usize>>,
    /// Whether the culprit is a word that would have done if it were not reserved.
    pub(crate) is_keyword: bool,
    /// Where the token around the culprit starts, and what it is called.
    pub(crate) token: Option<(usize, String)>,
    pub(crate) opener: Option<Range<usize>>,
    /// Something expected that says too little, and the words for it.
    pub(crate) paraphrase: Option<(Expected, Vec<String>)>,
    /// Whether the grammar has tokens whose errors have the headline for their message.
    pub(crate) is_message: bool,
}

/// A [`Diagnosis`] on its way to the caller's input.
#[derive(Clone, Default)]
pub(super) struct Told {
    pub(super) culprit: Option<Spot>,
    pub(super) token_start: Option<Spot>,
    pub(super) opener: Option<Spot>,
    /// The culprit as it is quoted, unless it is empty.
    pub(super) found: Option<String>,
    pub(super) token_name: Option<String>,
    pub(super) is_keyword: bool,
    pub(super) paraphrase: Option<(Expected, Vec<String>)>,
    pub(super) is_message: bool,
}

impl From<Diagnosis> for Told {
    fn from(diagnosis: Diagnosis) -> Self {
        let Diagnosis { culprit, is_keyword, token, opener, paraphrase, is_message } = diagnosis;
        let token = token.map(|(at, name)| (at, Visible(&name).to_string()));
        let start = |(at, name): &(usize, _)| Spot::new(*at..at + 1, format!("{name} starts here"));
        Told {
            culprit: culprit.map(|span| Spot::new(span, String::new())),
            token_start: token.as_ref().map(start),
            opener: opener.map(|span| Spot::new(span, String::new())),
            found: None,
            token_name: token.map(|(_, name)| name),
            is_keyword,
            paraphrase,
            is_message,
        }
    }
}

impl Told {
    pub(super) fn spots(&mut self) -> impl Iterator<Item = &mut Spot> {
        [&mut self.opener, &mut self.token_start, &mut self.culprit].into_iter().flatten()
    }

    /// Reads the spots in `content`, which lacks the first `dropped` offsets. `place` gives the line
    /// and the column of an offset of it.
    pub(super) fn locate<C: Content + ?Sized>(
        &mut self,
        dropped: usize,
        content: &C,
        place: impl Fn(usize) -> (usize, usize),
    ) {
        for spot in self.spots() {
            let start = content.boundary(spot.span.start.saturating_sub(dropped));
            let mut end = content.boundary(spot.span.end.saturating_sub(dropped)).max(start);
            // The token of an earlier stage may have taken its blanks along.
            if C::unit() == Unit::Text {
                let word = content.as_bytes()[start..end].trim_ascii_end();
                end = if word.is_empty() { end } else { start + word.len() };
            }
            spot.span = dropped + start..dropped + end;
            (spot.line, spot.column) = place(start);
        }
        let text = |spot: &Spot| {
            let part = content.part(spot.span.start - dropped..spot.span.end - dropped);
            (part.size() > 0).then(|| quoted(part))
        };
        self.found = self.culprit.as_ref().and_then(text);
        if let Some(opener) = &mut self.opener {
            opener.label = match text(opener) {
                Some(text) => format!("this `{}` is still open", Visible(&text)),
                None => "this is still open".into(),
            };
        }
    }
}

/// Bytes that are text are quoted as text.
fn quoted<C: Content + ?Sized>(part: &C) -> String {
    let is_text = |text: &&str| !text.contains(|c: char| c.is_control() && !c.is_whitespace());
    match str::from_utf8(part.as_bytes()).ok().filter(is_text) {
        Some(text) if C::unit() == Unit::Bytes => text.quote(),
        _ => part.quote(),
    }
}
