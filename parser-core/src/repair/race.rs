//! Finds which of several candidates parses furthest. They run side by side, over ever longer
//! stretches, and those that come to the same state become one.

use rustc_hash::FxHashSet;

use super::candidate::Candidate;
use super::lab::Lab;
use crate::engine::Outcome;
use crate::error::Error;
use crate::sort::sort_by_key;

/// How many stay in the race after its first few hundred tokens.
const FINALISTS: usize = 6;

impl Lab<'_> {
    /// The winner is still [`Starved`](Outcome::Starved) if it has come far and has no rival left.
    pub(super) fn race(&mut self, mut all: Vec<Candidate>) -> Result<Option<Candidate>, Error> {
        sort_by_key(&mut all, |it| it.penalty);
        let Some(start) = all.iter().map(Candidate::end).max() else { return Ok(None) };
        let mut runners = Vec::from_iter(all.into_iter().map(|it| (it.base.clone(), it)));
        let (mut best, mut stretch) = (None::<Candidate>, self.text.token_size());
        let far = 64 * self.text.token_size();
        while !runners.is_empty() {
            let (mut seen, mut left) = (FxHashSet::default(), Vec::new());
            for (from, mut runner) in runners {
                if runner.fate.outcome == Outcome::Starved {
                    self.start(&runner, &from);
                    runner.fate = self.run_to(start + stretch)?;
                }
                let key = |it: &Candidate| (it.fate.distance(), std::cmp::Reverse(it.penalty));
                if runner.fate.outcome != Outcome::Starved {
                    let has_won = runner.fate.outcome == Outcome::Accepted && left.is_empty();
                    best = best.filter(|best| key(best) >= key(&runner)).or(Some(runner));
                    if has_won {
                        return Ok(best);
                    }
                } else if self.fingerprint().is_none_or(|it| seen.insert((runner.fate.reached, it)))
                {
                    left.push((self.snapshot().unwrap_or(from), runner));
                }
            }
            if stretch >= far {
                left.truncate(FINALISTS);
                if let [(_, only)] = &left[..]
                    && best.as_ref().is_none_or(|it| it.fate.distance() < only.fate.distance())
                {
                    return Ok(left.pop().map(|it| it.1));
                }
            }
            (runners, stretch) = (left, stretch * 4);
        }
        Ok(best)
    }
}
