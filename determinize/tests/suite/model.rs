//! Random NFAs, and what they mean by brute force. No code is shared with the crate.

use std::collections::BTreeSet;
use std::ops::RangeInclusive;

use determinize::{Automaton, Dfa, Limits, Nfa, StateId, Symbol};
use quickcheck::{Arbitrary, Gen};

/// Four letters, so that ranges can nest, overlap and touch both ends of the alphabet.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Letter(pub(crate) u8);

impl Symbol for Letter {
    const MAX_INDEX: u64 = 3;

    fn index(self) -> u64 {
        self.0.into()
    }

    fn from_index(index: u64) -> Self {
        assert!(index <= Self::MAX_INDEX);
        Self(index as u8)
    }
}

pub(crate) const LETTERS: [Letter; 4] = [Letter(0), Letter(1), Letter(2), Letter(3)];
pub(crate) const MAX_LENGTH: usize = 4;

/// All words of up to [`MAX_LENGTH`] letters, by length and then alphabetically.
pub(crate) fn short_words() -> impl Iterator<Item = Vec<Letter>> {
    (0..=MAX_LENGTH).flat_map(|length| {
        (0..1 << (2 * length)).map(move |number: usize| {
            let digit = |place| LETTERS[(number >> (2 * place)) & 3];
            (0..length).rev().map(digit).collect()
        })
    })
}

/// A state, and the number of letters read on the way to it.
type End = (StateId, usize);

#[derive(Clone, Debug)]
pub(crate) struct Model {
    pub(crate) starts: Vec<StateId>,
    pub(crate) edges: Vec<(StateId, RangeInclusive<Letter>, Vec<StateId>)>,
    pub(crate) epsilons: Vec<(StateId, StateId)>,
    pub(crate) values: Vec<Option<u8>>,
    pub(crate) prioritized: bool,
}

/// Runs `check` on pairs of random NFAs, and prints the pair on which it fails.
pub(crate) fn for_pairs(check: impl Fn(&Model, &Model) + std::panic::RefUnwindSafe) {
    for seed in 0..300 {
        let mut random = Gen::from_size_and_seed(8, seed);
        let (a, b) = (Model::random(&mut random), Model::random(&mut random));
        let outcome = std::panic::catch_unwind(|| check(&a, &b));
        assert!(outcome.is_ok(), "seed {seed}:\n{a:?}\n{b:?}");
    }
}

pub(crate) fn for_models(check: impl Fn(&Model) + std::panic::RefUnwindSafe) {
    for_pairs(|a, b| [a, b].into_iter().for_each(&check));
}

impl Model {
    fn random(random: &mut Gen) -> Self {
        let mut below = |bound: u32| u32::arbitrary(random) % bound;
        let states = 1 + below(6);
        let starts = (0..below(8).div_ceil(4)).map(|_| below(states)).collect();
        let edges = (0..below(3 * states + 1)).map(|_| {
            // One range in five is empty.
            let first = below(4) as u8;
            let last = (first + [0, 1, 1, 2, 4][below(5) as usize]).saturating_sub(1);
            let targets = (0..below(8).div_ceil(4)).map(|_| below(states)).collect();
            (below(states), Letter(first)..=Letter(last.min(3)), targets)
        });
        Self {
            starts,
            edges: edges.collect(),
            epsilons: (0..below(3)).map(|_| (below(states), below(states))).collect(),
            values: (0..states).map(|_| Some(below(4) as u8).filter(|&v| v < 2)).collect(),
            prioritized: false,
        }
    }

    /// The same NFA after `shift` idle states.
    pub(crate) fn shifted(&self, shift: u32) -> Self {
        let mut model = self.clone();
        let edges = model.edges.iter_mut().flat_map(|(a, _, b)| b.iter_mut().chain([a]));
        let epsilons = model.epsilons.iter_mut().flat_map(|(a, b)| [a, b]);
        edges.chain(epsilons).chain(&mut model.starts).for_each(|state| *state += shift);
        model.values.splice(..0, vec![None; shift as usize]);
        model
    }

    /// The end of every path that reads a prefix of `word`, in the order of a backtracking search
    /// that tries to read on, then to stop, then the epsilon edges.
    pub(crate) fn paths(&self, word: &[Letter]) -> Vec<End> {
        let (mut seen, mut found) = (Vec::new(), Vec::new());
        for &start in &self.starts {
            self.explore((start, 0), word, &mut seen, &mut found);
        }
        found
    }

    fn explore(
        &self,
        (state, at): End,
        word: &[Letter],
        seen: &mut Vec<End>,
        found: &mut Vec<End>,
    ) {
        if seen.contains(&(state, at)) {
            return;
        }
        seen.push((state, at));
        for (source, letters, targets) in &self.edges {
            if *source == state && word.get(at).is_some_and(|letter| letters.contains(letter)) {
                for &target in targets {
                    self.explore((target, at + 1), word, seen, found);
                }
            }
        }
        found.push((state, at));
        for &(_, target) in self.epsilons.iter().filter(|edge| edge.0 == state) {
            self.explore((target, at), word, seen, found);
        }
    }

    pub(crate) fn subset(&self, word: &[Letter]) -> BTreeSet<StateId> {
        let ends = self.paths(word).into_iter();
        ends.filter(|end| end.1 == word.len()).map(|end| end.0).collect()
    }

    pub(crate) fn value_of(&self, word: &[Letter]) -> Option<u8> {
        let states = self.subset(word).into_iter();
        states.filter_map(|state| self.values[state as usize]).min()
    }

    pub(crate) fn accepts(&self, word: &[Letter]) -> bool {
        self.value_of(word).is_some()
    }

    pub(crate) fn dfa(&self) -> Dfa<Letter, u8> {
        determinize::determinize(self, Limits::default()).unwrap()
    }

    pub(crate) fn nfa(&self) -> Nfa<Letter, u8> {
        let mut nfa = Nfa::new();
        for value in &self.values {
            let state = nfa.add_state(());
            value.inspect(|&value| nfa.set_accepting(state, value));
        }
        self.starts.iter().for_each(|&state| nfa.add_start(state));
        for (source, letters, targets) in &self.edges {
            for &target in targets {
                nfa.add_range(*source, letters.clone(), target);
            }
        }
        for &(source, target) in &self.epsilons {
            nfa.add_epsilon(source, target);
        }
        nfa
    }
}

impl Automaton for Model {
    type Symbol = Letter;
    type Value = u8;

    fn state_count(&self) -> usize {
        self.values.len()
    }

    fn starts(&self, visit: impl FnMut(StateId)) {
        self.starts.iter().copied().for_each(visit);
    }

    fn transitions(&self, state: StateId, mut visit: impl FnMut(RangeInclusive<Letter>, &[u32])) {
        for (_, letters, targets) in self.edges.iter().filter(|edge| edge.0 == state) {
            visit(letters.clone(), targets);
        }
    }

    fn epsilons(&self, state: StateId, visit: impl FnMut(StateId)) {
        let edges = self.epsilons.iter().filter(|edge| edge.0 == state);
        edges.map(|edge| edge.1).for_each(visit);
    }

    fn value(&self, state: StateId) -> Option<u8> {
        self.values[state as usize]
    }

    fn is_prioritized(&self) -> bool {
        self.prioritized
    }
}

/// Checks that `dfa` gives every short word the value that `expected` does.
pub(crate) fn assert_values<V: Copy + PartialEq + std::fmt::Debug, L>(
    dfa: &Dfa<Letter, V, L>,
    expected: impl Fn(&[Letter]) -> Option<V>,
) {
    for word in short_words() {
        let value = dfa.value(dfa.run(dfa.start(), word.iter().copied()));
        assert_eq!(value.copied(), expected(&word), "{word:?}");
    }
}

/// The DFA of just these words.
pub(crate) fn dfa_of(words: &[&str]) -> Dfa<char> {
    let nfa = Nfa::from_words(words.iter().map(|word| word.chars()));
    nfa.determinize(Limits::default()).unwrap()
}
