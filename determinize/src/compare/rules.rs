//! Rules "these states accept all that those do", and what follows from them by union.

use crate::StateId;
use crate::subset::{SubsetId, Subsets};

/// A set that has all of `premise` gains no word by taking in `conclusion`.
#[derive(Clone, Copy)]
struct Rule {
    premise: SubsetId,
    conclusion: SubsetId,
}

pub(super) struct Rules {
    /// Each rule waits at one state of its premise, and is looked at only when that is reached.
    /// Those without a premise wait at an extra state, which is always reached.
    waiting: Vec<Vec<Rule>>,
    /// Whether some rule leads to each state.
    is_concluded: Vec<bool>,
    is_reached: Vec<bool>,
    reached: Vec<StateId>,
    /// How many states have been looked at, in all.
    pub(super) steps: u64,
}

impl Rules {
    pub(super) fn new(states: usize) -> Self {
        Self {
            waiting: vec![Vec::new(); states + 1],
            is_concluded: vec![false; states],
            is_reached: vec![false; states + 1],
            reached: Vec::new(),
            steps: 0,
        }
    }

    fn always(&self) -> StateId {
        self.is_concluded.len() as StateId
    }

    pub(super) fn add(&mut self, subsets: &Subsets, premise: SubsetId, conclusion: SubsetId) {
        let state = subsets[premise].last().copied().unwrap_or(self.always());
        self.waiting[state as usize].push(Rule { premise, conclusion });
        for &state in &subsets[conclusion] {
            self.is_concluded[state as usize] = true;
        }
    }

    /// A quick test that `goal` passes if it can be [derived](Self::derives) from other states.
    pub(super) fn may_derive(&self, goal: &[StateId]) -> bool {
        goal.iter().all(|&state| self.is_concluded[state as usize])
    }

    /// Whether the rules lead from the states `given` to all of `goal`.
    pub(super) fn derives(
        &mut self,
        subsets: &Subsets,
        given: &[StateId],
        mut goal: &[StateId],
    ) -> bool {
        self.reach(given);
        self.reach(&[self.always()]);
        for next in 0.. {
            goal =
                &goal[goal.iter().take_while(|&&state| self.is_reached[state as usize]).count()..];
            match self.reached.get(next) {
                Some(&state) if !goal.is_empty() => self.wake(subsets, state),
                _ => break,
            }
        }
        self.reached.drain(..).for_each(|state| self.is_reached[state as usize] = false);
        goal.is_empty()
    }

    /// Applies each rule that waits at `state`, or moves it to a state that it still lacks.
    fn wake(&mut self, subsets: &Subsets, state: StateId) {
        let mut rules = std::mem::take(&mut self.waiting[state as usize]);
        rules.retain(|&rule| {
            let premise = &subsets[rule.premise];
            self.steps += 1 + premise.len() as u64;
            let lacking = premise.iter().rfind(|&&state| !self.is_reached[state as usize]);
            match lacking {
                Some(&state) => self.waiting[state as usize].push(rule),
                None => self.reach(&subsets[rule.conclusion]),
            }
            lacking.is_none()
        });
        self.waiting[state as usize] = rules;
    }

    fn reach(&mut self, states: &[StateId]) {
        self.steps += states.len() as u64;
        for &state in states {
            if !std::mem::replace(&mut self.is_reached[state as usize], true) {
                self.reached.push(state);
            }
        }
    }
}
