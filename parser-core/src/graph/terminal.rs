//! The leaves of a grammar. Each matches at most one way at an offset.

use std::sync::Arc;

use super::columns::Columns;
use super::function::Function;
use super::lookahead::{EMPTY, END, Lookahead, THROUGH};
use super::pattern::Pattern;
use crate::error::Expected;
use crate::input::Unit;

/// The input without its type.
#[derive(Clone, Copy)]
pub(crate) struct Tape<'x> {
    /// Empty for tokens.
    pub(crate) bytes: &'x [u8],
    pub(crate) len: usize,
    pub(crate) unit: Unit,
    /// Whether a stream may add to it.
    pub(crate) more: bool,
    /// Whether it ends with a confined part, and not with the input.
    pub(crate) is_confined: bool,
    /// Only tokens use these.
    pub(crate) columns: Columns<'x>,
}

impl Tape<'_> {
    /// The tape of a confined part.
    #[inline]
    pub(crate) fn up_to(self, end: usize) -> Self {
        let bytes = &self.bytes[..end.min(self.bytes.len())];
        Tape { bytes, len: end, more: false, is_confined: true, ..self }
    }

    /// Where it ends if it is confined.
    #[inline]
    pub(crate) fn limit(&self) -> Option<usize> {
        self.is_confined.then_some(self.len)
    }

    #[inline]
    pub(crate) fn column(&self, at: usize) -> usize {
        match self.bytes.get(at) {
            Some(&byte) => byte.into(),
            None if at >= self.len => END,
            None => self.token_column(at),
        }
    }

    /// The column of a token, which exists.
    #[inline(always)]
    pub(crate) fn token_column(&self, at: usize) -> usize {
        self.columns.at(at, self.len).into()
    }
}

/// The predicates of a grammar, on the typed input.
pub(crate) trait ItemTests {
    /// The offset after the item at `at`, if that item passes.
    fn test(&self, test: u32, at: usize) -> Option<usize>;
}

#[derive(Clone)]
pub(crate) enum Terminal {
    Literal(Literal),
    Pattern(Arc<Pattern>),
    Function(Arc<dyn Function>),
    /// One item that passes a test. `starts` is exact for items of one byte, if it is known. For
    /// tokens it holds their columns, which may be shared.
    Item {
        test: u32,
        starts: Option<Box<Lookahead>>,
        expected: Arc<Expected>,
    },
    /// So many items, at least one.
    Take(usize),
    End,
}

/// What a terminal made of the input at an offset.
#[derive(Clone, Copy)]
pub(crate) struct Scanned {
    pub(crate) end: Option<usize>,
    /// Whether it read up to the end of the input, and may have wanted more.
    pub(crate) hungry: bool,
}

impl Terminal {
    #[inline(always)]
    pub(crate) fn scan(&self, tape: &Tape<'_>, at: usize, items: &dyn ItemTests) -> Scanned {
        let (end, hungry) = match self {
            Terminal::Literal(literal) => match literal.matches(&tape.bytes[at..]) {
                true => (Some(at + literal.len()), false),
                false => (None, at + literal.agreement(&tape.bytes[at..]) == tape.len),
            },
            Terminal::Pattern(pattern) if !pattern.may_start_with(tape.column(at)) => {
                (pattern.may_be_empty().then_some(at), at == tape.len)
            }
            Terminal::Pattern(pattern) => {
                let scan = pattern.scanner.scan(&tape.bytes[at..]);
                (scan.longest.map(|length| at + length), at + scan.read == tape.len)
            }
            Terminal::Function(function) => {
                let lexed = function.lex(&tape.bytes[at..]);
                (lexed.length().map(|length| at + length), lexed.is_hungry())
            }
            Terminal::Item { test, starts, .. } => match (starts, tape.bytes.get(at)) {
                (Some(starts), Some(&byte)) if byte.is_ascii() || tape.unit == Unit::Bytes => {
                    (starts.contains(byte.into()).then_some(at + 1), false)
                }
                _ if at == tape.len => (None, true),
                _ => (items.test(*test, at), false),
            },
            Terminal::Take(count) => {
                let end = take(tape, at, *count).ok();
                (end, end.is_none())
            }
            Terminal::End => ((at == tape.len).then_some(at), at == tape.len),
        };
        Scanned { end, hungry }
    }

    /// The same for a terminal that needs no typed test.
    pub(crate) fn scan_text(&self, tape: &Tape<'_>, at: usize) -> Option<Scanned> {
        struct NoItems;
        impl ItemTests for NoItems {
            fn test(&self, _: u32, _: usize) -> Option<usize> {
                None
            }
        }
        matches!(self, Terminal::Literal(_) | Terminal::Pattern(_) | Terminal::Function(_))
            .then(|| self.scan(tape, at, &NoItems))
    }

    /// Whether more input could change `scanned`, this terminal's answer at `at`.
    #[inline]
    pub(crate) fn is_starved(&self, scanned: Scanned, tape: &Tape<'_>, at: usize) -> bool {
        scanned.hungry
            && match self {
                Terminal::Pattern(pattern) => pattern.wants_more(&tape.bytes[at..]),
                _ => true,
            }
    }

    /// How much input from `at` on could be the start of a match.
    pub(crate) fn agreement(&self, tape: &Tape<'_>, at: usize) -> usize {
        match self {
            Terminal::Literal(literal) => literal.agreement(&tape.bytes[at..]),
            Terminal::Pattern(pattern) => pattern.scanner.scan(&tape.bytes[at..]).read,
            Terminal::Function(function) => function.agreement(&tape.bytes[at..]),
            Terminal::Take(count) if take(tape, at, *count).is_err() => tape.len - at,
            _ => 0,
        }
    }

    /// Whether it can match nothing, whatever is next.
    pub(crate) fn may_be_empty(&self) -> bool {
        match self {
            Terminal::Pattern(pattern) => pattern.may_be_empty(),
            Terminal::Function(function) => function.starts().contains(THROUGH),
            _ => false,
        }
    }

    pub(crate) fn starts(&self) -> Lookahead {
        match self {
            Terminal::Literal(literal) => literal.first_bytes().collect(),
            Terminal::Pattern(pattern) => pattern.starts,
            Terminal::Function(function) => function.starts(),
            Terminal::Item { starts: Some(starts), .. } => **starts,
            Terminal::Item { .. } | Terminal::Take(_) => Lookahead::BYTES,
            Terminal::End => Lookahead::NONE.with(END).with(EMPTY),
        }
    }

    pub(crate) fn expected(&self, unit: Unit) -> Expected {
        match self {
            Terminal::Literal(literal) => spelt(literal.bytes(), unit),
            Terminal::Function(function) => function.expected(unit),
            Terminal::Pattern(pattern) => Expected::Pattern(pattern.source.clone()),
            Terminal::Item { expected, .. } => Expected::clone(expected),
            Terminal::Take(count) => {
                let plural = if *count == 1 { "" } else { "s" };
                Expected::Label(format!("{count} {}{plural}", unit.item_name()))
            }
            Terminal::End => Expected::End,
        }
    }
}

/// How an error names these very bytes.
pub(crate) fn spelt(bytes: &[u8], unit: Unit) -> Expected {
    if unit == Unit::Bytes && bytes.iter().any(u8::is_ascii_control) {
        return Expected::Bytes(bytes.to_vec());
    }
    String::from_utf8(bytes.to_vec())
        .map_or_else(|error| Expected::Bytes(error.into_bytes()), Expected::Literal)
}

/// The offset after `count` items, or else how many of them lie past the end.
#[inline]
pub(crate) fn take(tape: &Tape<'_>, at: usize, count: usize) -> Result<usize, usize> {
    if tape.unit != Unit::Text {
        return if count <= tape.len - at { Ok(at + count) } else { Err(count - (tape.len - at)) };
    }
    let mut missing = count;
    for (offset, &byte) in (at..).zip(&tape.bytes[at..]) {
        if byte & 0xC0 != 0x80 {
            if missing == 0 {
                return Ok(offset);
            }
            missing -= 1;
        }
    }
    if missing == 0 { Ok(tape.len) } else { Err(missing) }
}

/// Fixed bytes. The first eight are compared as one word.
#[derive(Clone)]
pub(crate) struct Literal {
    word: u64,
    /// The bits of the word that count.
    mask: u64,
    caseless: bool,
    len: usize,
    bytes: Spelling,
}

/// Most literals are short, and making or cloning those allocates nothing.
#[derive(Clone)]
enum Spelling {
    Short([u8; 8]),
    Long(Arc<[u8]>),
}

impl Literal {
    #[inline]
    pub(crate) fn new(bytes: &[u8], caseless: bool) -> Self {
        let (mut start, mut mask) = ([0; 8], [0; 8]);
        for (index, &byte) in bytes.iter().take(8).enumerate() {
            mask[index] = if caseless && byte.is_ascii_alphabetic() { !0x20 } else { !0 };
            start[index] = byte;
        }
        let (len, mask) = (bytes.len(), u64::from_le_bytes(mask));
        let bytes = if len <= 8 { Spelling::Short(start) } else { Spelling::Long(bytes.into()) };
        // An empty literal is refused, and until then it must not let a loop spin.
        let word = u64::from_le_bytes(start) & mask | u64::from(len == 0);
        Literal { word, mask, caseless, len, bytes }
    }

    /// All of a short literal as it is spelt, and the bits that count.
    #[inline]
    pub(super) fn as_word(&self) -> Option<(u64, u64)> {
        let Spelling::Short(bytes) = self.bytes else { return None };
        Some((u64::from_le_bytes(bytes), self.mask))
    }

    #[inline(always)]
    pub(crate) fn len(&self) -> usize {
        self.len
    }

    /// Whether it is at the start of `word`, unless it is empty or that is not enough to tell.
    #[inline(always)]
    pub(crate) fn matches_word(&self, word: [u8; 8]) -> Option<bool> {
        let is_same = u64::from_le_bytes(word) & self.mask == self.word;
        let is_sure = if is_same { self.len <= 8 } else { self.len > 0 };
        is_sure.then_some(is_same)
    }

    #[inline(always)]
    pub(crate) fn matches(&self, rest: &[u8]) -> bool {
        match rest.first_chunk().and_then(|&word| self.matches_word(word)) {
            Some(matches) => matches,
            // A closing bracket at the end of a short input.
            None if self.len() == 1 => {
                rest.first().is_some_and(|&byte| u64::from(byte) & self.mask == self.word)
            }
            None => self.agreement(rest) == self.len().max(1),
        }
    }

    /// How many bytes at the start of `rest` are those of the literal.
    pub(crate) fn agreement(&self, rest: &[u8]) -> usize {
        let same = |(a, b): &(&u8, &u8)| a == b || self.caseless && a.eq_ignore_ascii_case(b);
        self.bytes().iter().zip(rest).take_while(same).count()
    }

    /// Whether `rest` is the start of the literal, but not all of it.
    #[inline]
    pub(crate) fn is_cut_short(&self, rest: &[u8]) -> bool {
        rest.len() < self.len() && self.agreement(rest) == rest.len()
    }

    pub(crate) fn bytes(&self) -> &[u8] {
        match &self.bytes {
            Spelling::Short(bytes) => &bytes[..self.len],
            Spelling::Long(bytes) => bytes,
        }
    }

    pub(super) fn is_caseless(&self) -> bool {
        self.caseless
    }

    /// The bytes that may stand for `byte`. They are the same one twice unless case is ignored.
    pub(crate) fn cases(&self, byte: u8) -> [u8; 2] {
        match self.caseless {
            true => [byte.to_ascii_uppercase(), byte.to_ascii_lowercase()],
            false => [byte; 2],
        }
    }

    pub(super) fn first_bytes(&self) -> impl Iterator<Item = u8> {
        self.bytes().first().into_iter().flat_map(|&byte| self.cases(byte))
    }
}
