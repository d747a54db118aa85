//! Why an input has no value, and where.

use std::ops::Range;
use std::sync::Arc;
use std::{fmt, io};

use update_monad::{Action, Advance, Position};

use super::expected::{Expected, Visible};
use super::grammar::GrammarError;
use super::repair::Repair;
use super::spot::{Spot, Told};
use super::wording;
use crate::input::{Content, Input, Patch, Unit, View};

/// Why an input has no value, and where.
///
/// ```
/// use parser_core::prelude::*;
///
/// let list = regex::<&str>("[0-9]+").label("number").sep_by(literal(","));
/// let error = HeapParser::new(list)?.parse("1,2,x").unwrap_err();
/// assert_eq!(error.to_string(), "line 1, column 5: expected number, found `x`");
/// assert_eq!(error.span(), 4..5);
/// # Ok::<(), parser_core::GrammarError>(())
/// ```
#[derive(Clone)]
pub struct Error(Box<Details>);

#[derive(Clone)]
struct Details {
    cause: Cause,
    span: Range<usize>,
    unit: Unit,
    line: usize,
    column: usize,
    found: Option<String>,
    repair: Option<Repair>,
    obstacle: Obstacle,
    told: Told,
}

/// What a syntax error calls the end of a confined part.
pub(crate) const END_OF_PART: &str = "the end of the sized part";

/// What kept a parse from going on.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Obstacle {
    Content,
    /// More input might have helped.
    EndOfInput,
    /// It stands at the end of a confined part. The flag is whether another attempt ran out of input.
    EndOfPart(bool),
}

/// The kinds of [`Error`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ErrorKind {
    /// The input does not match the grammar.
    Syntax,
    /// The input matches, but a [`convert`](crate::Grammar::convert) refused a part of it.
    Convert,
    /// [`parse_unique`](crate::Parser::parse_unique) found several parses.
    Ambiguous,
    /// The input is past [`Limits::nesting`](crate::Limits::nesting), or too deep for a stack that
    /// cannot grow.
    NestingLimit,
    /// The parse is past [`Limits::memory`](crate::Limits::memory), or needs a forest for 4 GiB of
    /// input or more.
    MemoryLimit,
    /// The parse is past [`Limits::work`](crate::Limits::work).
    WorkLimit,
    /// An item of a stream is past [`Limits::item_size`](crate::Limits::item_size).
    ItemSizeLimit,
    /// A stream of text is not UTF-8.
    Encoding,
    /// Reading a stream failed.
    Io,
    /// A [`bind`](crate::Grammar::bind) gave a faulty grammar, a
    /// [`ParserCache`](crate::ParserCache) was given one, or an action gave two answers for the same input.
    Grammar,
}

#[derive(Clone, Debug)]
pub(crate) enum Cause {
    Syntax(Vec<Expected>),
    /// What a lexer or the indentation has to say.
    Lexical(String),
    Convert(Arc<dyn std::error::Error + Send + Sync>),
    Ambiguous(Option<Arc<str>>),
    Nesting(usize),
    Stack,
    Memory(usize),
    InputSize,
    Work(u64),
    ItemSize(usize),
    Encoding {
        utf16: bool,
    },
    Io(Arc<io::Error>),
    Grammar(GrammarError),
    /// The whole grammar, and not what a `bind` gave.
    Faulty(GrammarError),
    Inconsistent,
}

impl Error {
    /// An error at offsets of the view. It must pass through [`mapped`](Self::mapped) and
    /// [`located`](Self::located) before a user sees it.
    #[cold]
    pub(crate) fn new(cause: Cause, span: Range<usize>) -> Self {
        let (unit, obstacle, told) = (Unit::Text, Obstacle::Content, Told::default());
        Error(Box::new(Details {
            cause,
            span,
            unit,
            line: 1,
            column: 1,
            found: None,
            obstacle,
            told,
            repair: None,
        }))
    }

    pub(crate) fn against(mut self, obstacle: Obstacle) -> Self {
        self.0.obstacle = obstacle;
        self
    }

    #[cold]
    pub(crate) fn at(cause: Cause, offset: usize) -> Self {
        Error::new(cause, offset..offset)
    }

    /// Moves the span from the offsets of `view` to those of the caller's input.
    pub(crate) fn mapped<I: Input + ?Sized>(mut self, view: &View<'_, I>) -> Self {
        let range = self.0.span.start..view.content.boundary(self.0.span.end);
        self.0.span = view.span(range.clone());
        // A token without text, such as an indent, is not the end of the input.
        if self.0.span.is_empty() && !range.is_empty() {
            self.0.found = Some(view.content.part(range).quote());
        }
        for spot in self.0.told.spots() {
            spot.span = view.span(spot.span.start..view.content.boundary(spot.span.end));
        }
        self
    }

    /// Moves the span from the offsets of a patched input to the real ones.
    pub(crate) fn unpatched(mut self, patch: &Patch<'_>) -> Self {
        self.0.span = patch.real_range(self.span());
        let told = &mut self.0.told;
        told.spots().for_each(|spot| spot.span = patch.real_range(spot.span()));
        // An opener that was inserted cannot be shown.
        told.opener.take_if(|opener| opener.span.is_empty());
        self
    }

    pub(crate) fn with_repair(mut self, repair: Option<Repair>) -> Self {
        self.0.repair = repair;
        self
    }

    pub(crate) fn is_inconsistency(&self) -> bool {
        matches!(self.0.cause, Cause::Inconsistent)
    }

    /// Finds the line, the column and what was found, in the caller's whole input.
    pub(crate) fn located<C: Content + ?Sized>(self, content: &C) -> Self {
        self.located_after(0, Position::START, content)
    }

    /// The same when the first `dropped` offsets are gone, and `content` starts at `origin`.
    pub(crate) fn located_after<C>(mut self, dropped: usize, origin: Position, content: &C) -> Self
    where
        C: Content + ?Sized,
    {
        let details = &mut *self.0;
        let start = content.boundary(details.span.start - dropped);
        let end = content.boundary(details.span.end - dropped).max(start);
        details.span = dropped + start..dropped + end;
        details.unit = C::unit();
        if start < end {
            details.found = Some(content.part(start..end).quote());
        }
        let place = |at: usize| {
            if C::unit() == Unit::Tokens {
                return (1, dropped + at + 1);
            }
            let position = Advance::over(&content.as_bytes()[..at]).act(origin);
            (position.line(), position.column())
        };
        let own = place(start);
        (details.line, details.column) = own;
        details.told.locate(dropped, content, |at| if at == start { own } else { place(at) });
        self
    }

    /// Points an error in a slice of tokens into the text that they came from. `spans` gives the
    /// bytes of each token, in order.
    ///
    /// ```
    /// use parser_core::prelude::*;
    ///
    /// let parser = HeapParser::new(just::<&[&str]>("go").then(just("north")))?;
    /// let error = parser.parse(&["go", "up"]).unwrap_err();
    /// let error = error.in_source("go\n  up", [0..2, 5..7]);
    /// assert_eq!((error.line(), error.column(), error.found()), (2, 3, Some("up")));
    /// # Ok::<(), parser_core::GrammarError>(())
    /// ```
    #[must_use]
    pub fn in_source(mut self, text: &str, spans: impl IntoIterator<Item = Range<usize>>) -> Self {
        let Details { span, found, told, repair, .. } = &mut *self.0;
        let edits = repair.iter_mut().flat_map(|it| &mut it.edits).map(|it| &mut it.span);
        let mut ranges: Vec<_> =
            told.spots().map(|it: &mut Spot| &mut it.span).chain([span]).chain(edits).collect();
        let mut moved = vec![text.len()..text.len(); ranges.len()];
        let needed = ranges.iter().map(|it| it.end.max(it.start + 1)).max().unwrap_or(0);
        for (index, bytes) in spans.into_iter().take(needed).enumerate() {
            for (tokens, moved) in ranges.iter().zip(&mut moved) {
                if index == tokens.start {
                    *moved = bytes.start..bytes.start;
                }
                if tokens.contains(&index) {
                    moved.end = bytes.end;
                }
            }
        }
        ranges.iter_mut().zip(moved).for_each(|(tokens, moved)| **tokens = moved);
        *found = None;
        self.located(text)
    }

    /// What was found if nothing was.
    pub(super) fn end(&self) -> &'static str {
        if matches!(self.0.obstacle, Obstacle::EndOfPart(_)) { END_OF_PART } else { "end of input" }
    }

    pub(super) fn cause(&self) -> &Cause {
        &self.0.cause
    }

    pub(super) fn told(&self) -> &Told {
        &self.0.told
    }

    pub(super) fn told_mut(&mut self) -> &mut Told {
        &mut self.0.told
    }

    #[cfg(feature = "report")]
    pub(super) fn unit(&self) -> Unit {
        self.0.unit
    }

    /// What kind of error this is.
    pub fn kind(&self) -> ErrorKind {
        match self.0.cause {
            Cause::Syntax(_) | Cause::Lexical(_) => ErrorKind::Syntax,
            Cause::Convert(_) => ErrorKind::Convert,
            Cause::Ambiguous(_) => ErrorKind::Ambiguous,
            Cause::Nesting(_) | Cause::Stack => ErrorKind::NestingLimit,
            Cause::Memory(_) | Cause::InputSize => ErrorKind::MemoryLimit,
            Cause::Work(_) => ErrorKind::WorkLimit,
            Cause::ItemSize(_) => ErrorKind::ItemSizeLimit,
            Cause::Encoding { .. } => ErrorKind::Encoding,
            Cause::Io(_) => ErrorKind::Io,
            Cause::Grammar(_) | Cause::Faulty(_) | Cause::Inconsistent => ErrorKind::Grammar,
        }
    }

    /// Where the error starts, in bytes or tokens. For a syntax error it is the furthest offset
    /// that any parse reached. A literal or a regex is taken whole or not at all.
    pub fn offset(&self) -> usize {
        self.0.span.start
    }

    /// What was found, what `convert` refused, or the smallest ambiguous part.
    pub fn span(&self) -> Range<usize> {
        self.0.span.clone()
    }

    /// The line of [`offset`](Self::offset), from 1. Tokens are all on line 1.
    pub fn line(&self) -> usize {
        self.0.line
    }

    /// The column of [`offset`](Self::offset), in characters or tokens, from 1.
    pub fn column(&self) -> usize {
        self.0.column
    }

    /// The start of the input in [`span`](Self::span). For a syntax error, `None` is the end of
    /// the input, or of a [`confined`](crate::Grammar::confined) part.
    pub fn found(&self) -> Option<&str> {
        self.0.found.as_deref()
    }

    /// What a syntax error expected: sorted, without duplicates.
    pub fn expected(&self) -> &[Expected] {
        match &self.0.cause {
            Cause::Syntax(expected) => expected,
            _ => &[],
        }
    }

    /// Whether this is a syntax error in which some attempt ran out of input, so that a longer input
    /// might parse. After any other syntax error, no input that starts so does.
    ///
    /// ```
    /// # use parser_core::prelude::*;
    /// let parser = HeapParser::new(literal::<&str>("HTTP/").then(regex("[0-9]")))?;
    /// assert!(parser.parse("HTT").unwrap_err().ran_out());
    /// assert!(!parser.parse("HTM").unwrap_err().ran_out());
    /// # Ok::<(), parser_core::GrammarError>(())
    /// ```
    #[doc(alias = "incomplete", alias = "eof")]
    pub fn ran_out(&self) -> bool {
        matches!(self.0.obstacle, Obstacle::EndOfInput | Obstacle::EndOfPart(true))
    }

    /// How [`recover`](crate::Parser::recover) went on after this syntax error. It is outside the
    /// error's equality.
    pub fn repair(&self) -> Option<&Repair> {
        self.0.repair.as_ref()
    }

    /// The label of the rule around an ambiguity.
    pub fn label(&self) -> Option<&str> {
        match &self.0.cause {
            Cause::Ambiguous(label) => label.as_deref(),
            _ => None,
        }
    }

    /// The error of a `convert`, of a reader, or of a grammar that `bind` gave, for downcasting.
    /// The message includes it, so it is not also the error's `source`.
    pub fn inner(&self) -> Option<&(dyn std::error::Error + Send + Sync + 'static)> {
        match &self.0.cause {
            Cause::Convert(error) => Some(&**error),
            Cause::Io(error) => Some(&**error),
            Cause::Grammar(error) | Cause::Faulty(error) => Some(error),
            _ => None,
        }
    }

    /// The message without the position. If the grammar has tokens of a [`Lexicon`](crate::Lexicon) or
    /// tokens that are functions, it is the [`headline`](Self::headline).
    pub fn message(&self) -> String {
        if self.0.told.is_message { self.headline() } else { self.plain_message() }
    }

    /// The message from what is in the error's equality.
    fn plain_message(&self) -> String {
        match &self.0.cause {
            Cause::Syntax(expected) => wording::plain(expected, self.found(), self.end()),
            Cause::Lexical(message) => Visible(message).to_string(),
            Cause::Convert(error) => Visible(&error.to_string()).to_string(),
            Cause::Ambiguous(label) => {
                let label = Visible(label.as_deref().unwrap_or("input"));
                let text = Visible(self.found().unwrap_or(""));
                format!("ambiguous {label}: `{text}` has more than one parse")
            }
            Cause::Stack => "nested too deeply for the stack, which cannot grow here".into(),
            Cause::Nesting(limit) => format!("nested deeper than the nesting limit of {limit}"),
            Cause::Memory(limit) => format!("the parse passed the memory limit of {limit} bytes"),
            Cause::InputSize => "the input is past the size limit of 4 GiB; use a stream".into(),
            Cause::Work(limit) => format!("the parse passed the work limit of {limit} steps"),
            Cause::ItemSize(limit) => format!("an item is past the item size limit of {limit}"),
            Cause::Encoding { utf16: true } => "the input is UTF-16, not UTF-8".into(),
            Cause::Encoding { utf16: false } => "the input is not UTF-8".into(),
            Cause::Io(error) => format!("cannot read the input: {error}"),
            Cause::Grammar(error) => format!("`bind` gave a faulty grammar: {error}"),
            Cause::Faulty(error) => format!("the grammar is faulty: {error}"),
            Cause::Inconsistent => "an action gave two answers for the same input".into(),
        }
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.0.unit {
            Unit::Text => write!(f, "line {}, column {}", self.line(), self.column()),
            Unit::Bytes => write!(f, "offset {}", self.offset()),
            Unit::Tokens => write!(f, "token {}", self.column()),
        }?;
        write!(f, ": {}", self.message())
    }
}

/// `unwrap` and `main` print this form, so it leads with the message.
impl fmt::Debug for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{self} ({:?} error at {:?})", self.kind(), self.0.span)
    }
}

/// Errors are equal if they have the same kind, place and message. What only the
/// [`headline`](Error::headline) has does not count, also where that is the message.
impl PartialEq for Error {
    fn eq(&self, other: &Self) -> bool {
        let key = |error: &Self| {
            let place = (error.0.unit != Unit::Bytes).then(|| (error.line(), error.column()));
            (error.kind(), error.span(), error.0.unit, place, error.plain_message())
        };
        key(self) == key(other) && self.expected() == other.expected()
    }
}

impl Eq for Error {}

impl std::error::Error for Error {}
