//! Edits that may mend an error, and how they have fared.

use std::rc::Rc;

use crate::engine::{Outcome, Snapshot};
use crate::error::Expected;
use crate::input::Splice;

/// One edit.
#[derive(Clone, Default)]
pub(crate) struct Change {
    pub(crate) splice: Splice,
    pub(crate) inserted: Option<Expected>,
    pub(crate) is_skip: bool,
}

impl Change {
    /// Puts a blank before what is inserted.
    pub(super) fn prefix(&mut self, blank: u8) {
        self.splice.text.insert(0, blank);
        self.splice.hole = self.splice.hole.take().map(|hole| hole.start + 1..hole.end + 1);
    }
}

/// Edits in order, and the snapshot from which they are tried.
#[derive(Clone)]
pub(super) struct Candidate {
    pub(super) base: Rc<Snapshot>,
    pub(super) changes: Vec<Change>,
    /// Of two that parse equally far, the lower is the likelier.
    pub(super) penalty: usize,
    pub(super) fate: Trial,
}

/// What a run made of a candidate.
#[derive(Clone, Copy)]
pub(super) struct Trial {
    pub(super) outcome: Outcome,
    /// The real offset that it came to, if it got past the last edit.
    pub(super) reached: Option<usize>,
}

impl Trial {
    /// Greater is further.
    pub(super) fn distance(self) -> Option<usize> {
        if self.outcome == Outcome::Accepted { Some(usize::MAX) } else { self.reached }
    }
}

impl Candidate {
    pub(super) fn unchanged(base: Rc<Snapshot>) -> Self {
        let fate = Trial { outcome: Outcome::Dead, reached: None };
        Candidate { base, changes: Vec::new(), penalty: 0, fate }
    }

    pub(super) fn with(&self, change: Change, penalty: usize) -> Self {
        let changes = self.changes.iter().cloned().chain([change]).collect();
        let (base, penalty) = (self.base.clone(), self.penalty + penalty);
        Candidate { base, changes, penalty, fate: self.fate }
    }

    /// The real offset after its last edit.
    pub(super) fn end(&self) -> usize {
        self.changes.last().map_or(0, |last| last.splice.real.end)
    }

    pub(super) fn only_inserts(&self) -> bool {
        self.changes.iter().all(|change| change.splice.real.is_empty())
    }
}
