//! Writes down the script of a guess, so that effects can wait until it has succeeded.

use super::attempts::Attempt;
use super::state::{Oracle, Source};
use crate::graph::{CONTESTED, NO_BRANCH};

/// Holds the place where a loop starts, until its rounds are known.
const LOOP: u32 = u32::MAX;

#[derive(Default)]
pub(super) struct Record {
    pub(super) is_on: bool,
    /// In the order in which they were made.
    pub(super) decisions: Vec<u32>,
    /// The decisions on the way to the head of a round, each with the place of its loop. A script has
    /// those of the last round first, and so they are noted backwards.
    heads: Vec<(u32, u32)>,
    /// Where the decisions of the round that is on its way to its head start, and the place of its loop.
    round: (u32, u32),
}

impl Record {
    #[inline(always)]
    pub(super) fn len(&self) -> u32 {
        self.decisions.len() as u32
    }

    /// Forgets an attempt that came to nothing.
    #[inline]
    pub(super) fn truncate(&mut self, len: u32) {
        self.decisions.truncate(len as usize);
        while self.heads.pop_if(|head| head.0 >= len).is_some() {}
    }

    /// Gives the place of a loop that starts.
    #[inline]
    pub(super) fn start_loop(&mut self) -> u32 {
        if self.is_on {
            self.decisions.push(LOOP);
        }
        self.len().wrapping_sub(1)
    }

    #[inline]
    pub(super) fn start_round(&mut self, place: u32) {
        self.round = (self.len(), place);
    }

    #[inline]
    pub(super) fn reach_head(&mut self) {
        if self.is_on {
            let (first, place) = self.round;
            let path = self.decisions.drain(first as usize..);
            self.heads.extend(path.rev().map(|branch| (place, branch)));
        }
    }
}

impl Oracle<'_> {
    /// Makes a guess that has not begun record its script.
    pub(crate) fn start_recording(&mut self) {
        self.record.is_on = true;
        self.read_from(Source::Guess, &[]);
    }

    /// The script of all that has been guessed.
    pub(crate) fn recorded_script(&mut self) -> Vec<u32> {
        let Record { mut decisions, mut heads, .. } = std::mem::take(&mut self.record);
        if heads.is_empty() {
            decisions.retain(|&branch| branch != LOOP);
            return decisions;
        }
        heads.sort_by_key(|&(place, _)| std::cmp::Reverse(place));
        let mut script = Vec::with_capacity(decisions.len() + heads.len());
        for (place, branch) in (0..).zip(decisions) {
            match branch {
                LOOP => {
                    script.extend(std::iter::from_fn(|| Some(heads.pop_if(|it| it.0 == place)?.1)))
                }
                _ => script.push(branch),
            }
        }
        script
    }

    /// Begins a fork that a script would have a decision for, or one on the way to a head.
    #[inline(never)]
    pub(super) fn begin_recorded(&mut self, slot: usize) -> Option<Attempt> {
        let (tables, column) = (self.context.tables, self.column());
        let attempt = match tables.guess_rows().get(slot).map_or(CONTESTED, |row| row[column]) {
            _ if self.source != Source::Guess => Attempt::sure(self.next_decision()?),
            NO_BRANCH => return None,
            branch @ ..CONTESTED => Attempt::sure(branch),
            entry => self.attempt(entry),
        };
        self.note_decision(slot, attempt.branch)?;
        Some(attempt)
    }

    /// Notes the branch that the fork at `slot` takes here, if it is contested.
    #[inline]
    pub(crate) fn note_decision(&mut self, slot: usize, branch: u32) -> Option<()> {
        if self.record.is_on && self.context.tables.entry(slot, self.column()) >= CONTESTED {
            // Each decision is copied once, and a head has its place beside it.
            let words = 2 * self.record.decisions.len() + 3 * self.record.heads.len();
            if words > (self.context.limits.memory / 4).min(u32::MAX as usize) {
                return self.give_up();
            }
            self.record.decisions.push(branch);
        }
        Some(())
    }
}
