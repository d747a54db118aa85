//! What is done where no small edit works: input is skipped, and one that ends too soon is completed.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use rustc_hash::FxHashSet;

use super::candidate::Candidate;
use super::lab::Lab;
use super::scan::Scene;
use super::search::TOKENS_AFTER;
use crate::engine::Outcome;
use crate::error::Error;

/// From how many tokens before the error a skip may start.
const EARLIER_STARTS: usize = 4;
/// After so many tokens, or in a brief search, a skip is tried only from its likeliest few starts.
const SHORT_SKIP: usize = 64;
/// How many states the search for a completion looks at.
const MOST_STATES: usize = 200;

impl Lab<'_> {
    /// Skips to the first token from which the parse goes on. The skip may follow the insertions of
    /// one of `heads`, which can close what is open.
    pub(super) fn skip(
        &mut self,
        scene: &Scene,
        heads: Vec<Candidate>,
        is_brief: bool,
    ) -> Result<Option<Candidate>, Error> {
        self.losses += 1;
        let text = self.text;
        let earlier = scene.places.iter().take(1 + EARLIER_STARTS);
        let mut starts = Vec::from_iter(earlier.map(|place| (place.0, scene.before(place.0))));
        starts.splice(1..1, heads.into_iter().map(|head| (scene.reached, head)));
        let mut at = text.next_token(scene.reached);
        for count in 0.. {
            if at == text.len {
                break;
            } else if count == SHORT_SKIP || is_brief {
                starts.truncate(3);
            }
            let (goal, mut going_on) = (text.after_tokens(at, TOKENS_AFTER), Vec::new());
            for (index, (from, head)) in starts.iter().enumerate() {
                let mut candidate = self.skipping(head, *from..at, index);
                self.start(&candidate, &candidate.base);
                candidate.fate = self.run_to(goal)?;
                if candidate.fate.distance() >= Some(goal) {
                    going_on.push(candidate);
                }
            }
            if let Some(best) = self.race(going_on)? {
                return Ok(Some(best));
            }
            at = text.next_token(at);
        }
        self.give_up(scene)
    }

    fn skipping(
        &mut self,
        head: &Candidate,
        real: std::ops::Range<usize>,
        penalty: usize,
    ) -> Candidate {
        let text = self.text;
        let mut change = text.change(self.text_before(head, real.start), real, None);
        (change.is_skip, change.splice.hole) = (true, Some(0..0));
        head.with(change, penalty)
    }

    /// Ends the token at the error, if the input is cut short inside it.
    fn ending_of_last_token(&mut self, scene: &Scene) -> Result<Option<Candidate>, Error> {
        let text = self.text;
        for change in text.changes_in_token(scene.reached) {
            if change.splice.real.start == text.len {
                let ended = scene.before(scene.reached).with(change, 0);
                if self.run_edits(&ended)?.reached.is_some() {
                    return Ok(Some(ended));
                }
            }
        }
        Ok(None)
    }

    /// Skips all the rest, unless it is the start of one token, and inserts what is needed to end the
    /// input. The fewer calls a state has under way, the sooner it is looked at.
    pub(super) fn give_up(&mut self, scene: &Scene) -> Result<Option<Candidate>, Error> {
        let (text, mut start) = (self.text, scene.before(scene.reached));
        if scene.reached < text.len {
            start = match self.ending_of_last_token(scene)? {
                Some(ended) => ended,
                None => self.skipping(&start, scene.reached..text.len, 0),
            };
            if self.run_edits(&start)?.outcome == Outcome::Accepted {
                return Ok(Some(start));
            }
        }
        let (mut all, mut seen) = (vec![start], FxHashSet::default());
        let mut queue = BinaryHeap::from([Reverse((0, 0, 0))]);
        for _ in 0..MOST_STATES {
            let Some(Reverse((_, _, index))) = queue.pop() else { break };
            let parent = all[index].clone();
            for (word, penalty) in self.words_that_fit(scene, &parent, text.len)? {
                let change = self.insertion(&parent, text.len, &word)?;
                let child = parent.with(change, penalty);
                if self.run_edits(&child)?.outcome == Outcome::Accepted {
                    return Ok(Some(child));
                }
                let state = self.fingerprint();
                if state.is_none_or(|it| seen.insert(it)) {
                    let depth = state.map_or(usize::MAX, |it| it.1);
                    queue.push(Reverse((depth, child.changes.len() + child.penalty, all.len())));
                    all.push(child);
                }
            }
        }
        Ok(None)
    }
}
