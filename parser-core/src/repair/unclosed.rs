//! Closes a comment, a raw string or an `up_to` that runs to the end of the input.
//!
//! A function does not tell what would end its token, so closers are guessed and then tried: the
//! grammar's literals, and mirror images of the punctuation that the token starts with.

use super::candidate::{Candidate, Change};
use super::lab::Lab;
use super::scan::Scene;
use super::search::{SOON, TOKENS_AFTER};
use crate::error::Error;
use crate::graph::spelt;
use crate::input::Splice;
use crate::sort::sort_by_key;

/// How much punctuation is taken for the opener.
const LONGEST_OPENER: usize = 12;
/// At the end of how many lines the closer is tried.
const MOST_LINES: usize = 64;

/// What ends the token that starts at `start`.
pub(super) struct Closer {
    start: usize,
    /// Without its place.
    change: Change,
}

impl Closer {
    fn at(&self, scene: &Scene, at: usize) -> Candidate {
        let mut change = self.change.clone();
        change.splice.real = at..at;
        scene.before(self.start).with(change, 0)
    }
}

impl Lab<'_> {
    /// `None` unless the input has ended inside a token, and that is no regex.
    pub(super) fn closer(&mut self, scene: &Scene) -> Result<Option<Closer>, Error> {
        let text = self.text;
        let Some(start) = scene.error.token_start().map(|it| it.span().start) else {
            return Ok(None);
        };
        let is_cut_short = scene.error.culprit().span().start == text.bytes.len();
        if !is_cut_short || start < scene.reached || !text.changes_in_token(start).is_empty() {
            return Ok(None);
        }
        let (prefix, opener) = opener(&text.bytes[start..]);
        let inside = start + prefix + opener.len();
        let literals = self.words.iter().filter(|word| word.example_of.is_none());
        let mut guesses = Vec::from_iter(literals.map(|word| word.text.clone()));
        guesses.extend(closers(opener));
        sort_by_key(&mut guesses, Vec::len);
        for guess in guesses {
            // The space keeps `/**` from being closed by `/`.
            let spaced = [b" ", &guess[..]].concat();
            let closed = [&text.bytes[start..inside], &spaced].concat();
            if !self.takes(&scene.before(start), inside, &spaced)? {
                continue;
            }
            // A comment has no value, and the delimiter after an `up_to` is a token of its own.
            let is_in_token = text.inventory.after_blanks(&closed, 0) == 0
                && text.inventory.longest(&closed) == closed.len();
            let (hole, inserted) =
                (is_in_token.then_some(0..guess.len()), spelt(&guess, text.unit));
            let splice = Splice { text: guess, hole, is_in_token, ..Splice::default() };
            let change = Change { splice, inserted: Some(inserted), is_skip: false };
            return Ok(Some(Closer { start, change }));
        }
        Ok(None)
    }

    /// The closer at the end of the first line after which the parse goes on. Where it takes in
    /// several lines, the opener may be a stray one, so the parse must go on for long.
    pub(super) fn close_line(
        &mut self,
        scene: &Scene,
        closer: &Closer,
    ) -> Result<Option<Candidate>, Error> {
        let text = self.text;
        let breaks = memchr::memchr_iter(b'\n', &text.bytes[closer.start..]);
        let ends = breaks.map(|at| closer.start + at).chain([text.len]);
        for (line, end) in ends.take(MOST_LINES).enumerate() {
            let end = end - usize::from(text.bytes[closer.start..end].ends_with(b"\r"));
            let is_last = text.after_blanks(end) == text.len;
            let goal = match (line, is_last) {
                (0, true) => text.len,
                (0, false) => text.after_tokens(end, TOKENS_AFTER),
                (_, true) => break,
                (_, false) => text.after_tokens(end, SOON),
            };
            if let Some(closed) = self.reaching(closer.at(scene, end), goal)? {
                return Ok(Some(closed));
            }
        }
        Ok(None)
    }

    /// The closer after all the rest. It would win every race and hide the errors that follow, so it
    /// takes part in none.
    pub(super) fn close_input(
        &mut self,
        scene: &Scene,
        closer: &Closer,
    ) -> Result<Option<Candidate>, Error> {
        let end = closer.start + self.text.bytes[closer.start..].trim_ascii_end().len();
        match self.reaching(closer.at(scene, end), self.text.len)? {
            None => self.reaching(closer.at(scene, self.text.len), self.text.len),
            closed => Ok(closed),
        }
    }

    /// `candidate`, if it parses up to the real offset `goal`.
    fn reaching(
        &mut self,
        mut candidate: Candidate,
        goal: usize,
    ) -> Result<Option<Candidate>, Error> {
        self.start(&candidate, &candidate.base);
        candidate.fate = self.run_to(goal)?;
        Ok((candidate.fate.distance() >= Some(goal)).then_some(candidate))
    }
}

/// How many letters a token starts with, as `r#"` does, and the punctuation after them.
fn opener(token: &[u8]) -> (usize, &[u8]) {
    let prefix = token.iter().take_while(|byte| byte.is_ascii_alphabetic()).count();
    let marks = token[prefix..].iter().take(LONGEST_OPENER);
    (prefix, &token[prefix..][..marks.take_while(|byte| byte.is_ascii_punctuation()).count()])
}

/// The mirror image of each part of `opener`, and the one common closer that is none.
fn closers(opener: &[u8]) -> impl Iterator<Item = Vec<u8>> {
    let mirror = |byte: &u8| match byte {
        b'(' => b')',
        b'[' => b']',
        b'{' => b'}',
        b'<' => b'>',
        _ => *byte,
    };
    let parts = (1..=opener.len()).flat_map(|length| opener.windows(length));
    parts.map(move |part| part.iter().rev().map(mirror).collect()).chain([b"-->".to_vec()])
}
