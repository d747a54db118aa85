//! The pairs of subsets that are taken to agree until a word shows otherwise.

use rustc_hash::FxHashSet;

use super::rules::Rules;
use crate::StateId;
use crate::error::Error;
use crate::graph::DisjointSets;
use crate::limits::Limits;
use crate::subset::{SubsetId, Subsets};

/// What is asked of two languages.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Claim {
    Equal,
    /// The left is within the right.
    Included,
}

/// A subset of each automaton.
pub(super) type Pair = [SubsetId; 2];

/// Deriving a pair only saves work, and may cost more than it saves. So it has a budget of steps:
/// this many to begin with, and some more for each state of each pair.
const FIRST_BUDGET: u64 = 1 << 26;
const BUDGET_PER_STATE: u64 = 32;

/// A subset's place among the classes and in a level, beside what [`Subsets`] holds.
const SUBSET_OVERHEAD: usize = Subsets::OVERHEAD + 32;
/// What is kept for a pair that is explored: its rules, and the way back to the start.
const PAIR_BYTES: usize = 32;

pub(super) struct Relation {
    claim: Claim,
    subsets: Subsets,
    /// For each side, the number of its subsets and their bytes.
    sizes: [(usize, usize); 2],
    /// The pairs met so far: for an equivalence, as classes, so that there are no more than subsets.
    linked: DisjointSets,
    met: FxHashSet<Pair>,
    rules: Rules,
    budget: u64,
    pub(super) len: usize,
}

impl Relation {
    pub(super) fn new(claim: Claim, states: usize) -> Self {
        Self {
            claim,
            subsets: Subsets::new(states),
            sizes: Default::default(),
            linked: DisjointSets::new(0),
            met: FxHashSet::default(),
            rules: Rules::new(states),
            budget: FIRST_BUDGET,
            len: 0,
        }
    }

    pub(super) fn sides(&self, pair: Pair) -> [&[StateId]; 2] {
        pair.map(|subset| &self.subsets[subset])
    }

    /// The pair of these subsets, unless it follows from those met before by a glance.
    pub(super) fn meet(&mut self, sides: [&[StateId]; 2]) -> Option<Pair> {
        if self.claim == Claim::Included && sides[0].is_empty() {
            return None;
        }
        let pair = [0, 1].map(|side| {
            let (subset, count) = (sides[side], self.subsets.len());
            let id = self.subsets.id(subset);
            if self.subsets.len() > count && !subset.is_empty() {
                self.sizes[side].0 += 1;
                self.sizes[side].1 += size_of_val(subset) + SUBSET_OVERHEAD;
            }
            id
        });
        self.linked.grow(self.subsets.len());
        let is_new = match self.claim {
            Claim::Equal => self.linked.join(pair[0] as usize, pair[1] as usize),
            Claim::Included => self.met.insert(pair),
        };
        is_new.then_some(pair)
    }

    /// Adds `pair` and says so, unless it follows from the pairs added before.
    pub(super) fn assume(&mut self, pair: Pair) -> bool {
        let Self { subsets, rules, .. } = self;
        let states = |subset: SubsetId| &subsets[subset];
        let [left, right] = pair;
        let both_ways = [(right, left), (left, right)];
        let ways = &both_ways[..if self.claim == Claim::Equal { 2 } else { 1 }];
        self.budget += BUDGET_PER_STATE * (states(left).len() + states(right).len()) as u64;
        if rules.steps < self.budget
            && ways.iter().all(|&(_, goal)| rules.may_derive(states(goal)))
            && ways.iter().all(|&(given, goal)| rules.derives(subsets, states(given), states(goal)))
        {
            return false;
        }
        ways.iter().for_each(|&(given, goal)| rules.add(subsets, given, goal));
        self.len += 1;
        true
    }

    /// Holds each side to `limits`, as if its DFA were being built.
    pub(super) fn check(&self, limits: &Limits, closure_steps: u64) -> Result<(), Error> {
        limits.check_steps(closure_steps + self.rules.steps)?;
        let pair_bytes = (self.len + self.met.len()) * PAIR_BYTES / 2;
        self.sizes.iter().try_for_each(|&(count, bytes)| limits.check(count, bytes + pair_bytes))
    }
}
