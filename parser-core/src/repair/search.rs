//! The search for the cheapest edits at one error: one edit, then two, then three.

use std::cmp::Reverse;

use rustc_hash::{FxHashMap, FxHashSet};

use super::candidate::{Candidate, Change};
use super::lab::Lab;
use super::scan::Scene;
use crate::engine::Outcome;
use crate::error::Error;
use crate::sort::sort_by_key;

const MOST_EDITS: usize = 3;
/// How many tokens must parse after the edits.
pub(super) const TOKENS_AFTER: usize = 3;
/// How many tokens, from the error backwards, are edited at first.
const NEAR_PLACES: usize = 3;
/// The same if the best edit there soon meets another error, and how many tokens are soon.
const FAR_PLACES: usize = 24;
pub(super) const SOON: usize = 150;
/// How many candidates that fail get another edit.
const BEAM: usize = 16;
/// After so many [losses](Lab::losses) the text is hardly of this language. The search is then brief:
/// it skips unless one edit near the error works.
const MOST_LOSSES: usize = 4;

// Penalties. They only break ties.
const DELETED_SEPARATOR: usize = 0;
const DELETION: usize = 2;
const DELETED_WORD: usize = 4;
const REPLACEMENT: usize = 5;
const EARLIER: usize = 2;

/// The candidates with one number of edits.
#[derive(Default)]
struct Round {
    going_on: Vec<Candidate>,
    /// Those that got past their edits, each with the state in which it died.
    stuck: Vec<(Candidate, Option<u64>)>,
}

impl Lab<'_> {
    /// `None` if nothing lets the parse go on to the end.
    pub(super) fn search(&mut self, scene: &Scene) -> Result<Option<Candidate>, Error> {
        let is_brief = self.losses >= MOST_LOSSES;
        let mut round = Round::default();
        let mut closed = None;
        if let Some(closer) = self.closer(scene)? {
            round.going_on.extend(self.close_line(scene, &closer)?);
            closed = self.close_input(scene, &closer)?;
        }
        self.edit_places(scene, 0..NEAR_PLACES, &mut round)?;
        let near = self.race(std::mem::take(&mut round.going_on))?;
        let text = self.text;
        let is_lasting = |it: &Candidate| {
            let is_far = |at| at > scene.reached && at >= text.after_tokens(scene.reached, SOON);
            it.fate.outcome != Outcome::Dead || it.fate.reached.is_some_and(is_far)
        };
        if let Some(best) = near.as_ref().filter(|it| is_brief || is_lasting(it)) {
            return self.tidy(scene, best.clone()).map(Some);
        } else if near.is_none()
            && closed.as_ref().is_some_and(|it| is_brief || it.fate.outcome == Outcome::Accepted)
        {
            return Ok(closed);
        } else if is_brief {
            return self.skip(scene, Vec::new(), true);
        }
        round.going_on.extend(near);
        self.edit_places(scene, NEAR_PLACES..FAR_PLACES, &mut round)?;
        let (mut heads, mut fallback) = (Vec::new(), None);
        for edits in 1..=MOST_EDITS {
            let best = self.race(std::mem::take(&mut round.going_on))?;
            let beam = beam(std::mem::take(&mut round.stuck));
            let inserting = beam.iter().filter(|it| it.only_inserts());
            fallback =
                inserting.clone().find(|it| self.has_come_far(scene, it)).cloned().or(fallback);
            // Three insertions that keep the input are better than three edits that lose some.
            let loses =
                |it: &Candidate| edits == MOST_EDITS && fallback.is_some() && !it.only_inserts();
            // Prose that is read as code soon meets another error.
            let is_prose = |it: &Candidate| edits > 1 && closed.is_some() && !is_lasting(it);
            if let Some(best) = best.filter(|it| !loses(it) && !is_prose(it)) {
                self.losses += usize::from(edits > 1 && !best.only_inserts());
                return self.tidy(scene, self.first_mistake(scene, best)).map(Some);
            }
            if edits < MOST_EDITS {
                heads.extend(inserting.filter(|it| it.end() == scene.reached).cloned());
                for parent in &beam {
                    self.edit(scene, parent, parent.fate.reached.unwrap_or(0), 0, &mut round)?;
                }
            }
        }
        match fallback {
            _ if closed.is_some() => Ok(closed),
            Some(best) => self.tidy(scene, self.first_mistake(scene, best)).map(Some),
            None => self.skip(scene, heads, false),
        }
    }

    /// Leaves out the edits that come after a token or more and a line break, or after two tokens. They
    /// mend another mistake, which gets an error of its own.
    fn first_mistake(&self, scene: &Scene, mut best: Candidate) -> Candidate {
        let is_apart = |pair: &[Change]| {
            let (from, to) =
                (pair[0].splice.real.end.max(scene.reached), pair[1].splice.real.start);
            let has_break = self.text.bytes.get(from..to).is_some_and(|it| it.contains(&b'\n'));
            to >= self.text.after_tokens(from, if has_break { 1 } else { 2 })
        };
        if let Some(last) = best.changes.windows(2).position(is_apart) {
            best.changes.truncate(last + 1);
        }
        best
    }

    /// Whether enough tokens parse between and after its edits, as in a list without any commas.
    fn has_come_far(&self, scene: &Scene, candidate: &Candidate) -> bool {
        let goal = self.text.after_tokens(scene.reached, TOKENS_AFTER);
        candidate.fate.reached >= Some(goal.max(candidate.end() + 1))
    }

    fn edit_places(
        &mut self,
        scene: &Scene,
        places: std::ops::Range<usize>,
        round: &mut Round,
    ) -> Result<(), Error> {
        for (back, (at, base)) in
            scene.places.iter().enumerate().take(places.end).skip(places.start)
        {
            self.edit(scene, &Candidate::unchanged(base.clone()), *at, EARLIER * back, round)?;
        }
        Ok(())
    }

    /// Tries each further edit of `parent` at the real offset `at`.
    fn edit(
        &mut self,
        scene: &Scene,
        parent: &Candidate,
        at: usize,
        penalty: usize,
        round: &mut Round,
    ) -> Result<(), Error> {
        let (text, mut words) = (self.text, Vec::new());
        for (word, cost) in self.words_that_fit(scene, parent, at)? {
            if !self.swallows(parent, at, &word)? {
                words.push((word, cost));
            }
        }
        let mut changes = Vec::new();
        for (word, cost) in &words {
            changes.push((self.insertion(parent, at, word)?, *cost));
        }
        let (ends, left) = (text.token_ends(at), self.text_before(parent, at));
        changes.extend(ends.iter().map(|&end| {
            let token = text.bytes.get(at..end).unwrap_or_default();
            let is_word = token.first().is_some_and(u8::is_ascii_alphanumeric);
            let is_doubled = left.trim_ascii_end().ends_with(token);
            let cost = match token {
                b"," if at < scene.reached => DELETED_SEPARATOR,
                _ if is_word && !is_doubled => DELETED_WORD,
                _ => DELETION,
            };
            (text.deletion(left, at..end), cost)
        }));
        if at >= scene.reached {
            changes.extend(text.changes_in_token(at).into_iter().map(|change| (change, 1)));
        }
        for (word, cost) in &words {
            let replacing = ends.iter().map(|&end| text.change(left, at..end, Some(word)));
            changes.extend(replacing.map(|change| (change, cost + REPLACEMENT)));
        }
        let mut goals = FxHashMap::default();
        for (change, cost) in changes {
            let from = change.splice.real.end.max(scene.reached);
            let goal = *goals.entry(from).or_insert_with(|| text.after_tokens(from, TOKENS_AFTER));
            let mut child = parent.with(change, penalty + cost);
            self.start(&child, &child.base);
            child.fate = self.run_to(goal)?;
            if child.fate.distance() >= Some(goal) {
                round.going_on.push(child);
            } else if child.fate.reached >= Some(scene.reached) {
                round.stuck.push((child, self.fingerprint().map(|it| it.0)));
            }
        }
        Ok(())
    }

    /// The patched bytes up to the real offset `at`.
    pub(super) fn text_before(&mut self, parent: &Candidate, at: usize) -> &[u8] {
        self.apply(parent);
        self.patch.end_at(at);
        &self.patch.bytes
    }
}

/// The candidates that came furthest, one for each state.
fn beam(mut stuck: Vec<(Candidate, Option<u64>)>) -> Vec<Candidate> {
    sort_by_key(&mut stuck, |(it, _)| (Reverse(it.fate.reached), it.penalty));
    let mut seen = FxHashSet::default();
    stuck.retain(|(it, state)| state.is_none() || seen.insert((it.fate.reached, *state)));
    // Deletions always come further, and must not crowd the insertions out.
    let (inserting, others): (Vec<_>, Vec<_>) =
        stuck.into_iter().map(|it| it.0).partition(Candidate::only_inserts);
    inserting.into_iter().take(BEAM / 2).chain(others.into_iter().take(BEAM / 2)).collect()
}
