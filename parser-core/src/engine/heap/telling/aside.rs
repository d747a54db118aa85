//! A run on the side, after the main run is over.

use std::mem::{replace, take};

use super::super::frontier::Frontier;
use super::super::machine::{Heap, Purpose};
use super::super::run::Run;
use crate::engine::search::Job;

impl Heap {
    /// Drives `run` in place of the main run until it ends, stops for any reason, or has had `steps`.
    pub(super) fn run_aside(
        &mut self,
        run: Run,
        frontier: Frontier,
        steps: u64,
        job: &mut Job<'_>,
    ) -> (Box<Run>, Frontier) {
        let main = (replace(&mut self.run, Box::new(run)), replace(&mut self.frontier, frontier));
        let purpose = replace(&mut self.purpose, Purpose::Region);
        let patience = replace(&mut self.patience, self.spent.steps.saturating_add(steps));
        // The runs that are put by would not survive a cache that starts over.
        let cache_limit = replace(&mut self.cache_limit, usize::MAX);
        let (work, is_hungry) = (take(&mut self.work), self.is_hungry);
        self.next_upkeep = self.next_upkeep.min(self.patience);
        if self.drive(job).is_err() {
            self.drop_questions();
        }
        (self.purpose, self.patience, self.cache_limit) = (purpose, patience, cache_limit);
        (self.work, self.is_hungry) = (work, is_hungry);
        (replace(&mut self.run, main.0), replace(&mut self.frontier, main.1))
    }
}
