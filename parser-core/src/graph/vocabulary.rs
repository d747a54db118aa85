//! A compiled lexicon: where its blanks, words and symbols end.
//!
//! One table of flags settles the usual case. The regexes run only where it cannot.

use std::cmp::Reverse;
use std::sync::Arc;

use super::comment::Comment;
use super::function::Lexed;
use super::lookahead::Lookahead;
use super::outline::Outline;
use super::pattern::Pattern;
use super::terminal::Literal;
use crate::input::Unit;
use crate::sort::sort_by_key;

/// A blank of one byte, which leaves the DFA of blanks at its start.
const BLANK: u8 = 1;
/// It may start a blank of any kind, or a comment.
pub(super) const GAP: u8 = 2;
/// Alone it is a word, and leads to the *plain* state of the DFA of words.
const INITIAL: u8 = 4;
/// The plain state loops on it.
const LETTER: u8 = 8;
/// The plain state does not die on it.
pub(super) const IN_WORD: u8 = 16;
/// It is the first byte of a symbol or an opener of several bytes.
const STARTS_SYMBOL: u8 = 32;
/// It is a later byte of one.
const IN_SYMBOL: u8 = 64;
/// Every byte has it.
const ANY: u8 = 128;

pub(crate) struct Vocabulary {
    flags: [u8; 256],
    /// Any number of blanks.
    pub(super) blanks: Arc<Pattern>,
    /// Longest opener first.
    comments: Vec<Comment>,
    pub(super) word: Arc<Pattern>,
    /// By the low bits of a first byte, a bit for the length of each reserved word.
    reserved_lengths: [u32; 32],
    /// Sorted by those bits.
    reserved: Vec<Literal>,
    /// Where each value of those bits starts among them.
    reserved_from: [u32; 33],
    /// Those of several bytes.
    symbols: Vec<Literal>,
    unit: Unit,
    pub(super) digest: u64,
}

/// What a whole token is, for errors.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Whole {
    Name,
    Reserved,
    Symbol,
    UnclosedComment,
}

/// The same for both cases of a letter.
#[inline(always)]
fn bucket(word: &[u8]) -> usize {
    word.first().map_or(0, |&byte| usize::from(byte & 31))
}

impl Vocabulary {
    pub(crate) fn new(
        [blanks, word]: [Arc<Pattern>; 2],
        mut comments: Vec<Comment>,
        mut reserved: Vec<Literal>,
        mut symbols: Vec<Literal>,
        unit: Unit,
    ) -> Self {
        sort_by_key(&mut comments, |comment| Reverse(comment.open.len()));
        sort_by_key(&mut reserved, |word| bucket(word.bytes()));
        symbols.retain(|symbol| symbol.len() > 1);
        let mut flags = pattern_flags(&blanks, &word);
        for mark in symbols.iter().chain(comments.iter().map(|comment| &comment.open)) {
            if let [first, later @ ..] = mark.bytes()
                && !later.is_empty()
            {
                flags[usize::from(*first)] |= STARTS_SYMBOL;
                later.iter().for_each(|&byte| flags[usize::from(byte)] |= IN_SYMBOL);
            }
        }
        for comment in &comments {
            flags[usize::from(comment.open.bytes()[0])] |= GAP;
        }
        let mut reserved_lengths = [0; 32];
        for word in &reserved {
            reserved_lengths[bucket(word.bytes())] |= 1 << (word.len() % 32);
        }
        let reserved_from = std::array::from_fn(|index| {
            reserved.partition_point(|word| bucket(word.bytes()) < index) as u32
        });
        let digests = |texts: &[Literal]| Vec::from_iter(texts.iter().map(Outline::literal));
        let openers = Vec::from_iter(comments.iter().map(|comment| comment.digest));
        let parts = (blanks.digest, word.digest, openers, digests(&reserved), digests(&symbols));
        Vocabulary {
            digest: Outline::digest_of_parts(parts),
            flags,
            blanks,
            comments,
            word,
            reserved_lengths,
            reserved,
            reserved_from,
            symbols,
            unit,
        }
    }

    /// The flags of the byte at `at`. The end has them all, since anything may yet come.
    #[inline(always)]
    pub(super) fn flags(&self, bytes: &[u8], at: usize) -> u8 {
        bytes.get(at).map_or(!0, |&byte| self.flags[usize::from(byte)])
    }

    /// Whether blanks or a comment may start at `at`.
    #[inline(always)]
    pub(crate) fn may_skip(&self, bytes: &[u8], at: usize) -> bool {
        self.flags(bytes, at) & GAP != 0
    }

    /// Where the run of bytes with `flag` from `at` on ends, and the flags there.
    #[inline(always)]
    fn run(&self, flag: u8, bytes: &[u8], mut at: usize) -> (usize, u8) {
        while let Some(&byte) = bytes.get(at) {
            let flags = self.flags[usize::from(byte)];
            if flags & flag == 0 {
                return (at, flags);
            }
            at += 1;
        }
        (at, !0)
    }

    /// Where the blanks from `at` on end, if the flags can tell.
    #[inline(always)]
    pub(crate) fn plain_gap(&self, bytes: &[u8], at: usize) -> Option<usize> {
        let (end, flags) = self.run(BLANK, bytes, at);
        (flags & GAP == 0).then_some(end)
    }

    /// Where the blanks and comments from `at` on end, and whether more input could change that.
    #[inline(always)]
    pub(crate) fn skip(&self, bytes: &[u8], at: usize) -> (usize, bool) {
        self.plain_gap(bytes, at).map(|end| (end, false)).unwrap_or_else(|| {
            let (end, unsure) = self.skip_on(bytes, at);
            (end, unsure.is_some())
        })
    }

    /// The same, with the offset from which more input could change it.
    #[inline(never)]
    pub(super) fn skip_on(&self, bytes: &[u8], mut at: usize) -> (usize, Option<usize>) {
        let mut unsure = None;
        loop {
            let (start, flags) = self.run(BLANK, bytes, at);
            if flags & GAP == 0 {
                return (start, unsure);
            }
            let (mut hungry, rest) = (false, &bytes[start..]);
            at = start;
            if rest.first().is_some_and(|&byte| self.blanks.may_start_with(byte.into())) {
                let scan = self.blanks.scanner.scan(rest);
                (at, hungry) = (at + scan.longest.unwrap_or(0), scan.read == rest.len());
            }
            let comment = self.comment(&bytes[at..], 0);
            if hungry || comment.is_hungry() || at == bytes.len() {
                unsure = unsure.or(Some(start));
            }
            let Some(length) = comment.length() else { return (at, unsure) };
            at += length;
        }
    }

    /// The comment at the start of `rest`, of those whose opener is longer than `shorter`.
    #[inline]
    fn comment(&self, rest: &[u8], shorter: usize) -> Lexed {
        let mut hungry = false;
        for comment in self.comments.iter().take_while(|comment| comment.open.len() > shorter) {
            if !comment.open.matches(rest) {
                hungry |= comment.open.is_cut_short(rest);
                continue;
            }
            match comment.lex(rest, self.unit) {
                Lexed::Mismatch(_) => {}
                Lexed::Token(length) => return Lexed::of(length, hungry),
                more => return more,
            }
        }
        if hungry { Lexed::More(None) } else { Lexed::Mismatch(0) }
    }

    pub(super) fn gap_starts(&self) -> Lookahead {
        (0..=u8::MAX).filter(|&byte| self.flags[usize::from(byte)] & GAP != 0).collect()
    }

    /// Where the word at `at` ends, if the flags can tell.
    #[inline(always)]
    pub(crate) fn plain_word(&self, bytes: &[u8], at: usize) -> Option<usize> {
        (self.flags[usize::from(*bytes.get(at)?)] & INITIAL != 0).then_some(())?;
        let (end, flags) = self.run(LETTER, bytes, at + 1);
        (flags & IN_WORD == 0).then_some(end)
    }

    /// The longest word at the start of `rest`.
    #[inline(always)]
    pub(super) fn word(&self, rest: &[u8]) -> Lexed {
        self.plain_word(rest, 0).map_or_else(|| self.scan_word(rest), Lexed::Token)
    }

    #[inline(never)]
    fn scan_word(&self, rest: &[u8]) -> Lexed {
        let scan = self.word.scanner.scan(rest);
        if scan.read == rest.len() && self.word.wants_more(rest) {
            return Lexed::More(scan.longest);
        }
        scan.longest.map_or(Lexed::Mismatch(scan.read), Lexed::Token)
    }

    /// Whether a reserved word starts like `rest`, and is about as long.
    #[inline(always)]
    pub(crate) fn may_be_reserved(&self, rest: &[u8], length: usize) -> bool {
        self.reserved_lengths[bucket(rest)] >> (length % 32) & 1 == 1
    }

    /// Whether the first `length` bytes of `rest` are a reserved word.
    #[inline(always)]
    pub(crate) fn is_reserved(&self, rest: &[u8], length: usize) -> bool {
        self.may_be_reserved(rest, length) && {
            let bucket = bucket(rest);
            let [from, to] = [bucket, bucket + 1].map(|index| self.reserved_from[index] as usize);
            self.reserved[from..to].iter().any(|word| word.len() == length && word.matches(rest))
        }
    }

    /// The flags of a byte after `keyword` that may make it the start of a longer word. `None` if it
    /// is no word itself.
    pub(super) fn keyword_guard(&self, keyword: &Literal) -> Option<u8> {
        let has = |byte, flag| {
            keyword.cases(byte).iter().all(|&byte| self.flags[usize::from(byte)] & flag != 0)
        };
        let (&first, later) = keyword.bytes().split_first()?;
        if has(first, INITIAL) && later.iter().all(|&byte| has(byte, LETTER)) {
            return Some(IN_WORD);
        }
        self.word.scanner.is_whole_match(keyword.bytes()).then_some(ANY)
    }

    /// The same for a longer symbol.
    pub(super) fn symbol_guard(&self, symbol: &Literal) -> u8 {
        if self.flags(symbol.bytes(), 0) & STARTS_SYMBOL != 0 { IN_SYMBOL } else { 0 }
    }

    /// Whether `text` starts no plain word, and is one byte or one of the symbols.
    pub(super) fn is_plain_symbol(&self, text: &[u8]) -> bool {
        self.flags(text, 0) & INITIAL == 0
            && (text.len() == 1 || self.symbols.iter().any(|symbol| symbol.bytes() == text))
    }

    /// The first `length` bytes of `rest`, unless they start a longer symbol or a comment.
    pub(super) fn symbol(&self, rest: &[u8], length: usize) -> Lexed {
        let mut hungry = false;
        for symbol in self.symbols.iter().filter(|symbol| symbol.len() > length) {
            if symbol.matches(rest) {
                return Lexed::Mismatch(length);
            }
            hungry |= symbol.is_cut_short(rest);
        }
        let is_opened = |comment: &Comment| {
            comment.open.len() > length
                && comment.open.matches(rest)
                && !matches!(comment.lex(rest, self.unit), Lexed::Mismatch(_))
        };
        match self.comment(rest, length) {
            Lexed::Token(_) => Lexed::Mismatch(length),
            Lexed::Mismatch(_) => Lexed::of(length, hungry),
            Lexed::More(_) => Lexed::More((!self.comments.iter().any(is_opened)).then_some(length)),
        }
    }

    /// The word, the symbol of several bytes, or the opener of an unclosed comment at the start of
    /// `rest`, with its length.
    pub(crate) fn whole(&self, rest: &[u8]) -> Option<(Whole, usize)> {
        let is_unclosed = |comment: &&Comment| {
            comment.open.matches(rest) && comment.lex(rest, self.unit) == Lexed::More(None)
        };
        if let Some(comment) = self.comments.iter().find(is_unclosed) {
            return Some((Whole::UnclosedComment, comment.open.len()));
        } else if let Some(length) = self.word(rest).length() {
            let kind = if self.is_reserved(rest, length) { Whole::Reserved } else { Whole::Name };
            return Some((kind, length));
        }
        let symbols = self.symbols.iter().filter(|symbol| symbol.matches(rest));
        symbols.map(Literal::len).max().map(|length| (Whole::Symbol, length))
    }
}

fn pattern_flags(blanks: &Pattern, word: &Pattern) -> [u8; 256] {
    let (gap, word) = (&blanks.scanner, &word.scanner);
    let first = |byte| word.step(word.start(), byte).filter(|&state| word.is_accepting(state));
    let plain = (b'a'..=b'z').chain(0..=u8::MAX).find_map(first);
    std::array::from_fn(|byte| {
        let byte = byte as u8;
        let (in_gap, in_word) =
            (gap.step(gap.start(), byte), plain.and_then(|plain| word.step(plain, byte)));
        let facts = [
            (BLANK, in_gap == Some(gap.start())),
            (GAP, in_gap.is_some()),
            (INITIAL, plain.is_some() && first(byte) == plain),
            (LETTER, plain.is_some() && in_word == plain),
            (IN_WORD, in_word.is_some()),
        ];
        facts.iter().fold(ANY, |flags, &(flag, holds)| flags | if holds { flag } else { 0 })
    })
}
