//! Writes down the script of a guess, so that effects can wait until it has succeeded.

use super::state::{Guide, Oracle};
use crate::graph::{CONTESTED, NO_BRANCH};

/// The flag on the entry at which a loop starts. The rest is the index of its first [`Head`].
const LOOP: u32 = 1 << 31;

/// The entry of a loop that has no more of those.
const NO_HEAD: u32 = u32::MAX;

/// A decision on the way to the head of a round. A script has those of the last round first.
struct Head {
    /// That of its loop.
    place: u32,
    branch: u32,
    next: u32,
}

#[derive(Default)]
pub(super) struct Record {
    pub(super) is_on: bool,
    /// In the order in which they were made.
    pub(super) decisions: Vec<u32>,
    heads: Vec<Head>,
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
        while self.heads.pop_if(|head| head.place >= len).is_some() {}
    }

    /// Gives the place of a loop that starts.
    #[inline]
    pub(super) fn start_loop(&mut self) -> u32 {
        if self.is_on {
            self.decisions.push(NO_HEAD);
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
            while self.len() > first
                && let Some(branch) = self.decisions.pop()
            {
                let entry = LOOP | self.heads.len() as u32;
                let next = std::mem::replace(&mut self.decisions[place as usize], entry);
                self.heads.push(Head { place, branch, next });
            }
        }
    }
}

impl Oracle<'_> {
    /// Makes a guess that has not begun record its script.
    pub(crate) fn start_recording(&mut self) {
        self.record.is_on = true;
        self.read_from(Guide::Guess, &[]);
    }

    /// The script of all that has been guessed.
    pub(crate) fn recorded_script(&mut self) -> Vec<u32> {
        let Record { decisions, heads, .. } = std::mem::take(&mut self.record);
        let mut script = Vec::with_capacity(decisions.len() + heads.len());
        for mut entry in decisions {
            while let Some(head) = entry.checked_sub(LOOP).and_then(|it| heads.get(it as usize)) {
                script.push(head.branch);
                entry = head.next;
            }
            if entry < LOOP {
                script.push(entry);
            }
        }
        script
    }

    /// Decides a fork that a script would have a decision for, or one on the way to a head.
    #[inline(never)]
    pub(super) fn decide_recorded(&mut self, slot: usize) -> Option<u32> {
        let (tables, column) = (self.context.tables, self.column());
        let entry = match tables.guess_rows().get(slot).map_or(CONTESTED, |row| row[column]) {
            _ if self.source != Guide::Guess => self.next_decision()?,
            NO_BRANCH => return None,
            entry => self.recall(slot, entry),
        };
        // Only the way to a head stops at forks that are not contested.
        if self.source != Guide::PathToHead || tables.entry(slot, column) >= CONTESTED {
            self.record_branch(entry & !CONTESTED)?;
        }
        Some(entry)
    }

    /// Notes the branch that the fork at `slot` takes here, if it is contested.
    #[inline]
    pub(crate) fn note_decision(&mut self, slot: usize, branch: u32) -> Option<()> {
        if self.record.is_on && self.context.tables.entry(slot, self.column()) >= CONTESTED {
            self.record_branch(branch)?;
        }
        Some(())
    }

    #[inline]
    fn record_branch(&mut self, branch: u32) -> Option<()> {
        // Each decision is copied into the script.
        let words = 2 * self.record.decisions.len() + 4 * self.record.heads.len();
        if words > (self.context.limits.memory / 4).min(u32::MAX as usize) {
            return self.give_up();
        }
        self.record.decisions.push(branch);
        Some(())
    }
}
