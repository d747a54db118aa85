//! The sequences that can be parsed, behind one interface.

use std::fmt::Debug;
use std::ops::Range;

use castaway::cast;

/// What an offset counts.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Unit {
    /// Bytes of UTF-8.
    Text,
    Bytes,
    Tokens,
}

impl Unit {
    pub(crate) fn item_name(self) -> &'static str {
        match self {
            Unit::Text => "character",
            Unit::Bytes => "byte",
            Unit::Tokens => "token",
        }
    }
}

/// `str` or `[T]`. Users cannot name this trait, so they cannot implement it.
pub trait Content: ToOwned {
    type Item: Clone + Debug;

    fn unit() -> Unit;

    fn size(&self) -> usize;

    /// Empty for tokens, which have no bytes to look ahead at.
    fn as_bytes(&self) -> &[u8];

    /// Empty for text, whose items are not stored one by one.
    fn as_items(&self) -> &[Self::Item];

    /// Shows `look` the item at `at`, and gives the offset after that item too.
    fn item<R>(&self, at: usize, look: impl FnOnce(&Self::Item) -> R) -> Option<(R, usize)>;

    fn part(&self, range: Range<usize>) -> &Self;

    /// The first offset from `at` on at which an item starts or the content ends.
    fn boundary(&self, at: usize) -> usize;

    /// The content as an error message quotes it.
    fn quote(&self) -> String;

    /// The bytes that stand for `item`, unless it is a token.
    fn encode(item: &Self::Item) -> Option<Vec<u8>>;

    /// The item that `bytes` start with and its size, unless it is a token.
    fn decode(bytes: &[u8]) -> Option<(Self::Item, usize)>;

    /// Every item of one byte, in the order of those bytes.
    fn single_bytes() -> Vec<Self::Item>;
}

/// How many items of a long span an error quotes.
const QUOTED: usize = 32;

impl Content for str {
    type Item = char;

    #[inline]
    fn unit() -> Unit {
        Unit::Text
    }

    #[inline]
    fn size(&self) -> usize {
        self.len()
    }

    #[inline]
    fn as_bytes(&self) -> &[u8] {
        self.as_bytes()
    }

    #[inline]
    fn as_items(&self) -> &[char] {
        &[]
    }

    #[inline]
    fn item<R>(&self, at: usize, look: impl FnOnce(&char) -> R) -> Option<(R, usize)> {
        let item = match *self.as_bytes().get(at)? {
            ascii @ ..0x80 => char::from(ascii),
            _ => self.get(at..)?.chars().next()?,
        };
        Some((look(&item), at + item.len_utf8()))
    }

    #[inline]
    fn part(&self, range: Range<usize>) -> &Self {
        &self[range]
    }

    fn boundary(&self, at: usize) -> usize {
        (at..self.len()).find(|&at| self.is_char_boundary(at)).unwrap_or(self.len())
    }

    fn quote(&self) -> String {
        match self.char_indices().nth(QUOTED) {
            Some((cut, _)) => format!("{}…", &self[..cut]),
            None => self.to_owned(),
        }
    }

    fn encode(item: &char) -> Option<Vec<u8>> {
        Some(item.to_string().into_bytes())
    }

    fn decode(bytes: &[u8]) -> Option<(char, usize)> {
        let item = bytes[..bytes.len().min(4)].utf8_chunks().next()?.valid().chars().next()?;
        Some((item, item.len_utf8()))
    }

    fn single_bytes() -> Vec<char> {
        ('\0'..='\x7F').collect()
    }
}

impl<T: Clone + Debug> Content for [T] {
    type Item = T;

    #[inline]
    fn unit() -> Unit {
        let none: &[T] = &[];
        if cast!(none, &[u8]).is_ok() { Unit::Bytes } else { Unit::Tokens }
    }

    #[inline]
    fn size(&self) -> usize {
        self.len()
    }

    #[inline]
    fn as_bytes(&self) -> &[u8] {
        cast!(self, &[u8]).unwrap_or(&[])
    }

    #[inline]
    fn as_items(&self) -> &[T] {
        self
    }

    #[inline]
    fn item<R>(&self, at: usize, look: impl FnOnce(&T) -> R) -> Option<(R, usize)> {
        Some((look(self.get(at)?), at + 1))
    }

    #[inline]
    fn part(&self, range: Range<usize>) -> &Self {
        &self[range]
    }

    fn boundary(&self, at: usize) -> usize {
        at.min(self.len())
    }

    fn quote(&self) -> String {
        let shown = &self[..self.len().min(QUOTED)];
        let cut = if shown.len() < self.len() { "…" } else { "" };
        if Self::unit() == Unit::Bytes {
            return format!("{}{cut}", Content::as_bytes(shown).escape_ascii());
        }
        let tokens: Vec<String> = shown.iter().map(|token| format!("{token:?}")).collect();
        tokens.join(" ") + cut
    }

    fn encode(item: &T) -> Option<Vec<u8>> {
        cast!(item, &u8).ok().map(|&byte| vec![byte])
    }

    fn decode(bytes: &[u8]) -> Option<(T, usize)> {
        let mut item: Option<T> = None;
        *cast!(&mut item, &mut Option<u8>).ok()? = bytes.first().copied();
        Some((item?, 1))
    }

    fn single_bytes() -> Vec<T> {
        let mut items: Vec<T> = Vec::new();
        if let Ok(bytes) = cast!(&mut items, &mut Vec<u8>) {
            bytes.extend(0..=u8::MAX);
        }
        items
    }
}
