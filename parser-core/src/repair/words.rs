//! Which words are worth inserting at a place.

use rustc_hash::FxHashMap;

use super::candidate::{Candidate, Change};
use super::lab::Lab;
use super::scan::Scene;
use crate::error::{Error, Expected};
use crate::graph::{PUNCTUATION, Word};
use crate::input::{Splice, Unit};

// Penalties. They only break ties.
const MADE_UP: usize = 3;
const UNNAMED_LITERAL: usize = 4;
const SHADOWED_LITERAL: usize = 6;

/// Hardly a language has this among its tokens, and nearly all let it stand in strings and comments.
const NONSENSE: &[u8] = b" ?$`@";
/// Within how many tokens a string or a comment must end, if its opener is to be inserted.
const MOST_SWALLOWED: usize = 16;

impl Lab<'_> {
    /// The words that the grammar takes at `at`, with their penalties. Of those that lead to the same
    /// state, as most operators do, only the likeliest is given.
    pub(super) fn words_that_fit(
        &mut self,
        scene: &Scene,
        parent: &Candidate,
        at: usize,
    ) -> Result<Vec<(Word, usize)>, Error> {
        let (text, expected) = (self.text, scene.error.expected());
        // What a `bind` gives, such as a closing tag, is not in the inventory.
        let bound =
            expected.iter().filter(|_| text.inventory.has_subjects && text.unit != Unit::Tokens);
        let bound = Vec::from_iter(bound.filter_map(|name| match name {
            _ if self.words.iter().any(|word| word.name == *name) => None,
            Expected::Literal(text) => Some(Word::literal(text.as_bytes(), name.clone())),
            Expected::Bytes(bytes) => Some(Word::literal(bytes, name.clone())),
            _ => None,
        }));
        let (mut fitting, mut by_state) = (Vec::<(Word, usize)>::new(), FxHashMap::default());
        for word in self.words.iter().chain(&bound) {
            let change = self.insertion(parent, at, word)?;
            if self.run_edits(&parent.with(change, 0))?.reached.is_none() {
                continue;
            }
            let is_punctuation = matches!(word.text[..], [byte] if PUNCTUATION.contains(&byte));
            let penalty = match word.example_of {
                Some(_) => MADE_UP,
                None if word.is_shadowed && is_punctuation => UNNAMED_LITERAL,
                None if word.is_shadowed => SHADOWED_LITERAL,
                None if is_punctuation => 0,
                None if at >= scene.reached && expected.contains(&word.name) => 1,
                None => UNNAMED_LITERAL,
            };
            let state = self.fingerprint();
            let index =
                state.map_or(fitting.len(), |it| *by_state.entry(it).or_insert(fitting.len()));
            match fitting.get_mut(index) {
                Some(known) if known.1 <= penalty => {}
                Some(known) => *known = (word.clone(), penalty),
                None => fitting.push((word.clone(), penalty)),
            }
        }
        Ok(fitting)
    }

    /// Whether `word` opens a string or a comment that does not end in its line. All parses after such
    /// an edit, so it would win every race and hide the errors that follow.
    pub(super) fn swallows(
        &mut self,
        parent: &Candidate,
        at: usize,
        word: &Word,
    ) -> Result<bool, Error> {
        let text = self.text;
        if !text.inventory.has_blanks {
            return Ok(false);
        }
        let child = parent.with(self.insertion(parent, at, word)?, 0);
        if !self.takes(&child, at, NONSENSE)? || self.takes(parent, at, NONSENSE)? {
            return Ok(false);
        }
        let mut end = at;
        for _ in 0..MOST_SWALLOWED {
            let next = text.after_tokens(end, 1);
            if text.bytes.get(end..next).is_none_or(|token| token.contains(&b'\n')) {
                break;
            } else if !self.takes(&child, next, NONSENSE)? {
                return Ok(false);
            }
            end = next;
        }
        Ok(true)
    }

    /// Puts `word` at `at`, after a blank if it needs one that the spelling of tokens does not show.
    pub(super) fn insertion(
        &mut self,
        parent: &Candidate,
        at: usize,
        word: &Word,
    ) -> Result<Change, Error> {
        let (text, left) = (self.text, self.text_before(parent, at));
        let mut change = text.change(left, at..at, Some(word));
        let seam = [left.last(), change.splice.text.first()];
        let touches = seam.iter().all(|byte| byte.is_some_and(u8::is_ascii_alphanumeric));
        if !text.inventory.has_blanks || word.text.first().is_some_and(u8::is_ascii_whitespace) {
            return Ok(change);
        } else if at == text.len && self.ends_in_comment(parent)? {
            change = text.change(b"\n", at..at, Some(word));
            change.prefix(b'\n');
        } else if touches && self.takes(parent, at, &[b" ", &word.text[..]].concat())? {
            // No token spans the seam of `1end`, but a guard on the number may refuse it.
            change.prefix(b' ');
        }
        Ok(change)
    }

    /// Whether the input ends in a comment that would hide a word, and that a line break would end.
    fn ends_in_comment(&mut self, parent: &Candidate) -> Result<bool, Error> {
        let end = self.text.len;
        Ok(parent.end() < end
            && !self.text.bytes.ends_with(b"\n")
            && self.takes(parent, end, NONSENSE)?
            && self.takes(parent, end, b"\n")?
            && !self.takes(parent, end, &[b"\n", NONSENSE].concat())?)
    }

    /// Whether the parse gets past `probe`, if that is put at `at`.
    pub(super) fn takes(
        &mut self,
        candidate: &Candidate,
        at: usize,
        probe: &[u8],
    ) -> Result<bool, Error> {
        let splice = Splice { real: at..at, text: probe.to_vec(), ..Splice::default() };
        let probe = candidate.with(Change { splice, ..Change::default() }, 0);
        Ok(self.run_edits(&probe)?.reached.is_some())
    }
}
