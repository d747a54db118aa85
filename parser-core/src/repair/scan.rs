//! Runs over the input from one error to the next, and keeps snapshots of the tokens before each.

use std::collections::VecDeque;
use std::rc::Rc;

use super::candidate::{Candidate, Change};
use super::lab::{Jobs, Lab};
use super::text::Text;
use crate::engine::{Loan, Outcome, Search, Snapshot};
use crate::error::{Cause, Error};
use crate::graph::{Inventory, Word};
use crate::input::{Patch, Unit};
use crate::sort::sort_by;

/// A syntax error at its real offsets, and its edits. There are none if nothing helps.
pub(crate) struct Mistake {
    pub(crate) error: Error,
    pub(crate) changes: Vec<Change>,
}

impl Mistake {
    pub(crate) fn is_skip(&self) -> bool {
        self.changes.is_empty() || self.changes.iter().any(|change| change.is_skip)
    }
}

/// What has become of the input.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Mended {
    /// The patch is all of it, and should parse.
    Mended,
    /// Nothing completes it.
    Unfinished,
}

/// Where a parse has died.
pub(super) struct Scene {
    pub(super) error: Error,
    /// The real offset that it came to.
    pub(super) reached: usize,
    /// The real offsets of the tokens up to `reached`, each with a snapshot before it. Latest first.
    pub(super) places: Vec<(usize, Rc<Snapshot>)>,
}

/// The steps between snapshots while no error is in sight.
const STRIDE: u64 = 256;
/// How many snapshots are kept before an error.
const RECENT: usize = 64;
/// How much input is patched at a time.
const WINDOW: usize = 1 << 14;
/// After so many tokens without an error, the [losses](Lab::losses) are forgotten.
const SOUND_TOKENS: usize = 12;

impl<'a> Lab<'a> {
    pub(crate) fn new(
        (heap, jobs): (Loan, &'a mut dyn Jobs),
        patch: Patch<'a>,
        (unit, inventory, words): (Unit, &'a Inventory, &'a [Word]),
        work_limit: u64,
    ) -> Self {
        let text = Text { bytes: patch.real, len: patch.real_len, unit, inventory };
        Lab {
            heap,
            patch,
            jobs,
            text,
            words,
            work: 0,
            work_limit,
            front: 0,
            error_at: 0,
            losses: 0,
        }
    }

    /// The work that is left.
    pub(crate) fn allowance(&self) -> u64 {
        self.work_limit.saturating_sub(self.work + self.heap.spent.steps)
    }

    /// Adds to `mistakes` until the input ends. The one after the first `most` skips all the rest.
    ///
    /// A snapshot may have read beyond an edit, in a token that failed or in a lookahead. Then the
    /// patch may not parse, and a search that `is_careful` runs each trial from the start.
    pub(crate) fn mend(
        &mut self,
        most: usize,
        is_careful: bool,
        mistakes: &mut Vec<Mistake>,
    ) -> Result<Mended, Error> {
        self.patch = Patch::new(self.patch.real, self.patch.real_len);
        let origin = Rc::new(self.run(true, |heap, job| heap.begin_trials(job)));
        let ending = self.mend_from(origin, most, is_careful, mistakes);
        self.heap.end_trials();
        ending
    }

    /// Whether all of the patch parses. If so, the heap has the script of the first parse.
    pub(crate) fn parse_patch(&mut self) -> Result<bool, Error> {
        self.open_window(self.text.len);
        let is_found = self.run(false, |heap, job| heap.first(job, job.tape.len));
        is_found.map_err(|error| error.unpatched(&self.patch))
    }

    fn mend_from(
        &mut self,
        mut base: Rc<Snapshot>,
        most: usize,
        is_careful: bool,
        mistakes: &mut Vec<Mistake>,
    ) -> Result<Mended, Error> {
        let mut sound_at = 0;
        while let Some(mut scene) = self.next_scene(&base)? {
            if scene.reached >= sound_at {
                self.losses = 0;
            }
            self.error_at = scene.error.offset();
            if is_careful {
                scene.places.iter_mut().for_each(|place| place.1 = base.clone());
            }
            let found = match mistakes.len() < most {
                true => self.search(&scene),
                false => self.give_up(&scene),
            };
            let changes = found.iter().flatten().flat_map(|it| it.changes.clone()).collect();
            mistakes.push(Mistake { error: scene.error, changes });
            let Some(found) = found? else { return Ok(Mended::Unfinished) };
            sound_at = self.text.after_tokens(found.end(), SOUND_TOKENS);
            self.apply(&found);
            self.patch.keep();
            base = found.base;
        }
        Ok(Mended::Mended)
    }

    /// Runs from `from` to the end of the run, and shows `note` a snapshot after each stride, each
    /// further on than the last.
    fn sweep(
        &mut self,
        from: &Snapshot,
        stride: u64,
        mut note: impl FnMut(Rc<Snapshot>),
    ) -> Result<Outcome, Error> {
        self.heap.restore(from);
        let mut more = self.open_window(self.patch.real_end());
        let (mut noted, mut size) = (from.at(), 0);
        loop {
            // A snapshot takes as long as it is large.
            match self.go_on(stride.max(size * stride.min(16) / 16), more)? {
                Outcome::Paused if self.heap.reached() <= noted => {}
                Outcome::Paused => self.snapshot().into_iter().for_each(|snapshot| {
                    (noted, size) = (snapshot.at(), snapshot.size() as u64);
                    note(snapshot);
                }),
                Outcome::Starved => {
                    let unread = self.patch.len - self.heap.reached();
                    more = self.open_window(self.patch.real_end() + WINDOW.max(unread));
                }
                outcome => return Ok(outcome),
            }
        }
    }

    /// `None` if the rest parses.
    fn next_scene(&mut self, base: &Rc<Snapshot>) -> Result<Option<Scene>, Error> {
        let mut strides = [base.clone(), base.clone(), base.clone()];
        let note = |snapshot| {
            strides.rotate_left(1);
            strides[2] = snapshot;
        };
        self.heap.forget_hunger();
        if self.sweep(base, STRIDE, note)? == Outcome::Accepted {
            return Ok(None);
        }
        let (oldest, mut recent) = (&strides[1], VecDeque::<Rc<Snapshot>>::new());
        self.sweep(oldest, 1, |snapshot| {
            recent.drain(..usize::from(recent.len() == RECENT));
            recent.push_back(snapshot);
        })?;
        let floor = self.patch.splices.last().map_or(0, |last| last.real.end);
        let reached = self.patch.real_start(self.heap.reached()).max(floor);
        let error = self.explain()?;

        let mut offsets = Vec::from_iter(recent.iter().map(|it| self.patch.real_start(it.at())));
        // The heap does not pause before the token after one that it dashed over.
        let passed = offsets.iter().map(|&at| self.text.next_token(self.text.after_blanks(at)));
        let passed = Vec::from_iter(passed);
        // There are no snapshots inside a confined part, nor after a question that read further.
        let latest = offsets.last().copied().unwrap_or(self.patch.real_start(oldest.at()));
        let mut at = self.text.after_blanks(latest.max(floor));
        while at < reached {
            offsets.push(at);
            at = self.text.next_token(at);
        }
        offsets.drain(..offsets.len().saturating_sub(2 * RECENT));
        offsets.extend(passed.into_iter().chain([error.offset(), self.text.word_start(reached)]));
        offsets.retain(|at| (floor..=reached).contains(at));
        offsets.iter_mut().for_each(|at| *at = self.text.after_blanks(*at).min(reached));
        offsets.push(reached);
        sort_by(&mut offsets, |a, b| b.cmp(a));
        offsets.dedup();

        // The token before an edit is read again, since the edit may lengthen it.
        let snapshots = Vec::from_iter(recent.iter().rev().chain([oldest, &strides[0]]));
        let shift = |at: usize| self.patch.len + at - self.patch.real_end();
        let before = |at| *snapshots.iter().find(|it| it.front() < shift(at)).unwrap_or(&base);
        let places = offsets.into_iter().map(|at| (at, before(at).clone())).collect();
        Ok(Some(Scene { error, reached, places }))
    }

    /// The error of a run that is dead.
    fn explain(&mut self) -> Result<Error, Error> {
        self.open_window(self.text.len);
        match self.run(false, |heap, job| heap.cause_of_death(job)) {
            Ok(Some(error)) => Ok(error.unpatched(&self.patch)),
            Ok(None) => Err(Error::at(Cause::Inconsistent, self.error_at)),
            Err(error) => Err(error.unpatched(&self.patch)),
        }
    }
}

impl Scene {
    /// No edit yet, to be tried from before the token at the real offset `at`.
    pub(super) fn before(&self, at: usize) -> Candidate {
        let place = self.places.iter().find(|place| place.0 <= at).or(self.places.last());
        Candidate::unchanged(place.expect("an error has a place").1.clone())
    }
}
