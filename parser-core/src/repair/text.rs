//! Tokens of the real input, without a lexer: where they end, and how an edit keeps them apart.

use std::ops::Range;

use super::candidate::Change;
use crate::graph::{Inventory, Word};
use crate::input::{Content, Splice, Unit};

#[derive(Clone, Copy)]
pub(super) struct Text<'a> {
    /// Empty for tokens.
    pub(super) bytes: &'a [u8],
    pub(super) len: usize,
    pub(super) unit: Unit,
    pub(super) inventory: &'a Inventory,
}

/// How much on each side of a seam is looked at.
const NEAR: usize = 16;

impl Text<'_> {
    /// A generous size for one token.
    pub(super) fn token_size(&self) -> usize {
        if self.unit == Unit::Tokens { 2 } else { 24 }
    }

    /// The first offset from `at` on that is not inside a character.
    pub(super) fn boundary(&self, at: usize) -> usize {
        (at..self.len).find(|&at| !self.is_inside_character(at)).unwrap_or(self.len)
    }

    /// The start of the item before `at`.
    pub(super) fn item_before(&self, at: usize) -> usize {
        (0..at).rfind(|&at| !self.is_inside_character(at)).unwrap_or(0)
    }

    fn is_inside_character(&self, at: usize) -> bool {
        self.unit == Unit::Text && self.bytes[at] & 0xC0 == 0x80
    }

    fn is_letter(&self, byte: u8) -> bool {
        byte.is_ascii_alphanumeric() || byte == b'_' || self.unit == Unit::Text && byte >= 0x80
    }

    pub(super) fn after_blanks(&self, at: usize) -> usize {
        if self.unit == Unit::Tokens { at } else { self.inventory.after_blanks(self.bytes, at) }
    }

    /// Where the word that `at` is in starts.
    pub(super) fn word_start(&self, at: usize) -> usize {
        let Some(_) = self.bytes.get(at).filter(|&&byte| self.is_letter(byte)) else { return at };
        at - self.bytes[..at].iter().rev().take_while(|&&byte| self.is_letter(byte)).count()
    }

    /// Where what starts at `at` may be taken to end, likeliest first: a token of the grammar or a
    /// word, and if the grammar has no longer token there, a character of UTF-8 or one item.
    pub(super) fn token_ends(&self, at: usize) -> Vec<usize> {
        let Some(rest) = self.bytes.get(at..).filter(|rest| !rest.is_empty()) else {
            return Vec::from_iter((at < self.len).then_some(at + 1));
        };
        let token = self.inventory.longest(rest);
        let word = rest.iter().take_while(|&&byte| self.is_letter(byte)).count();
        let item = usize::from(token == 0 || word == 0 && matches!(rest[0], b'"' | b'\''));
        let character = item * str::decode(rest).map_or(0, |it| it.1);
        let lengths = [token.max(word), token, character, item].into_iter().filter(|&it| it > 0);
        let mut ends = Vec::from_iter(lengths.map(|length| self.boundary(at + length)));
        ends.dedup();
        ends
    }

    /// The start of the token after the one at `at`.
    pub(super) fn next_token(&self, at: usize) -> usize {
        self.token_ends(at).first().map_or(at, |&end| self.after_blanks(end))
    }

    /// The end of the last of so many tokens from `at` on, or past the input if it has fewer.
    pub(super) fn after_tokens(&self, mut at: usize, count: usize) -> usize {
        for _ in 0..count {
            let Some(&end) = self.token_ends(self.after_blanks(at)).first() else {
                return self.len + 1;
            };
            at = end;
        }
        at
    }

    /// Whether the last token of `left` would run on into `right`.
    fn joins(&self, left: &[u8], right: &[u8]) -> bool {
        let is_apart = |byte: &u8| byte.is_ascii_whitespace() || matches!(byte, b'"' | b'\'');
        if left.last().is_none_or(is_apart) || right.first().is_none_or(u8::is_ascii_whitespace) {
            return false;
        }
        let letters = left.iter().rev().take(NEAR).take_while(|&&byte| self.is_letter(byte));
        let (left, right) = (&left[left.len() - letters.count().max(1)..], right.iter().take(NEAR));
        let (mut both, seam) = ([0; 2 * NEAR], left.len());
        let size = both.iter_mut().zip(left.iter().chain(right)).map(|(to, it)| *to = *it).count();
        let both = &both[..size];
        self.inventory.longest(both) > seam || self.inventory.after_blanks(both, 0) > seam
    }

    /// Puts `word`, or nothing, in place of `real`, after the patched text `left`.
    pub(super) fn change(&self, left: &[u8], real: Range<usize>, word: Option<&Word>) -> Change {
        let right = self.bytes.get(real.end..).unwrap_or_default();
        let new = word.map_or(&[][..], |word| &word.text);
        let joins = match word {
            Some(_) => [self.joins(left, new), self.joins(new, right)],
            None => [self.joins(left, right), false],
        };
        let [before, after] = joins.map(|it| usize::from(it && self.inventory.has_blanks));
        let is_in_token = joins.contains(&true) && !self.inventory.has_blanks;
        let is_made_up = is_in_token || word.is_some_and(|word| word.example_of.is_some());
        let splice = Splice {
            real,
            text: [&b" "[..before], new, &b" "[..after]].concat(),
            phantom: word.and_then(|word| word.phantom.clone()),
            hole: is_made_up.then_some(before..before + new.len()),
            is_in_token,
            at: 0,
        };
        Change { splice, inserted: word.map(|word| word.name.clone()), is_skip: false }
    }

    /// Deletes a token, and the spaces after it if there are some before it too.
    pub(super) fn deletion(&self, left: &[u8], Range { start, mut end }: Range<usize>) -> Change {
        if self.inventory.has_blanks && left.last().is_none_or(u8::is_ascii_whitespace) {
            let goes = |&&byte: &&u8| byte == b' ' || left.is_empty() && byte.is_ascii_whitespace();
            end += self.bytes[end..].iter().take_while(goes).count();
        }
        self.change(left, start..end, None)
    }

    /// The edits inside a token that starts at `at` and goes wrong: to end it there, or to take out
    /// the character at that place or the one before.
    pub(super) fn changes_in_token(&self, at: usize) -> Vec<Change> {
        let mut changes = Vec::new();
        let mut add = |real: Range<usize>, text: Vec<u8>| {
            let inserted = (!text.is_empty()).then(|| crate::graph::spelt(&text, self.unit));
            let (hole, is_in_token) = (Some(0..text.len()), true);
            let splice = Splice { real, text, hole, is_in_token, ..Splice::default() };
            changes.push(Change { splice, inserted, is_skip: false });
        };
        for (read, ending) in self.inventory.broken_tokens(self.bytes.get(at..).unwrap_or(&[])) {
            let wrong = at + read;
            if self.boundary(wrong) != wrong {
                continue;
            } else if self.unit != Unit::Text || str::from_utf8(&ending).is_ok() {
                // The closer of a string is mostly missing before the brackets that end its line.
                let is_closer = |byte: &&u8| b",;)]} ".contains(byte);
                let closers = self.bytes[at + 1..wrong].iter().rev().take_while(is_closer).count();
                (0..=closers.min(4))
                    .for_each(|back| add(wrong - back..wrong - back, ending.clone()));
            }
            if self.item_before(wrong) > at {
                add(self.item_before(wrong)..wrong, Vec::new());
            }
            if wrong < self.len {
                add(wrong..self.boundary(wrong + 1), Vec::new());
            }
        }
        changes
    }
}
