//! From the targets of some edges to the subset that they stand for.

use super::bits::Bits;
use super::flat::{FlatNfa, Targets};
use crate::StateId;
use crate::automaton::Automaton;

/// Scratch space in which lists of targets become a subset.
#[derive(Clone, Debug)]
pub(crate) struct Closure {
    /// The [`Targets`] taken in so far: states, and lists of them.
    taken: Bits,
    stack: Vec<StateId>,
    subset: Vec<StateId>,
    /// How many targets have been looked at, in all.
    pub(crate) steps: u64,
}

impl Closure {
    pub(crate) fn new<V: Ord>(nfa: &FlatNfa<V>) -> Self {
        Self {
            taken: Bits::new(nfa.targets_count()),
            stack: Vec::new(),
            subset: Vec::new(),
            steps: 0,
        }
    }

    /// All that `seeds` reach without reading: sorted, or else by priority and cut.
    #[inline]
    pub(crate) fn of<V: Ord>(
        &mut self,
        nfa: &FlatNfa<V>,
        seeds: impl IntoIterator<Item = Targets>,
    ) -> &[StateId] {
        self.subset.clear();
        if nfa.prioritized {
            self.by_priority(nfa, seeds.into_iter());
        } else {
            self.sorted(nfa, seeds.into_iter());
        }
        &self.subset
    }

    fn sorted<V: Ord>(&mut self, nfa: &FlatNfa<V>, seeds: impl Iterator<Item = Targets>) {
        let Self { taken, stack, subset, steps } = self;
        let can_expand = nfa.has_expansions();
        // Most targets lead nowhere without reading, and never touch the stack.
        let mut take = |targets, stack: &mut Vec<_>| {
            if taken.insert(targets) && can_expand && !nfa.expansions[targets].is_empty() {
                stack.push(targets);
            }
        };
        seeds.for_each(|seed| take(seed, stack));
        while let Some(targets) = stack.pop() {
            *steps += nfa.expansions[targets].len() as u64;
            for &state in &nfa.expansions[targets] {
                take(state, stack);
            }
        }
        taken.drain_into(subset);
        while subset.pop_if(|targets| !nfa.is_state(*targets)).is_some() {}
    }

    /// Takes states in preorder, up to the first that accepts.
    fn by_priority<V: Ord>(&mut self, nfa: &FlatNfa<V>, mut seeds: impl Iterator<Item = Targets>) {
        while let Some(targets) = self.stack.pop().or_else(|| seeds.next()) {
            self.steps += 1;
            if !self.taken.insert(targets) {
                continue;
            }
            if nfa.is_state(targets) {
                self.subset.push(targets);
                if nfa.is_accepting(targets) {
                    break;
                }
            }
            self.stack.extend(nfa.expansions[targets].iter().rev());
        }
        self.stack.clear();
        self.taken.clear();
    }
}

/// Runs all paths of `nfa` at once, keeping only the current subset.
pub(crate) fn accepts<A: Automaton>(nfa: &A, word: impl IntoIterator<Item = A::Symbol>) -> bool {
    let nfa = FlatNfa::new(nfa);
    let mut closure = Closure::new(&nfa);
    let mut subset = closure.of(&nfa, nfa.starts.iter().copied()).to_vec();
    for symbol in word {
        closure.of(&nfa, nfa.step(&subset, nfa.classes.of(symbol))).clone_into(&mut subset);
        if subset.is_empty() {
            return false;
        }
    }
    nfa.value(subset.into_iter()).is_some()
}
