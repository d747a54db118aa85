//! How many words a DFA accepts.

use std::ops::{Add, Mul};

use super::sparse::Dfa;
use crate::symbol::Symbol;

/// The size of the language.
impl<S: Symbol, V, L> Dfa<S, V, L> {
    /// Whether no word is accepted.
    pub fn is_empty(&self) -> bool {
        self.values.iter().all(Option::is_none)
    }

    /// Whether only finitely many words are accepted.
    pub fn is_finite(&self) -> bool {
        // Peel off live states that lead to no other. What remains lies on or before a cycle.
        let incoming = self.incoming();
        let live = self.liveness(&incoming);
        let live_exits = |state| self.edges[state].iter().filter(|edge| live[edge.1 as usize]);
        let mut exits: Vec<_> = self.states().map(|state| live_exits(state).count()).collect();
        let is_last = |&state: &u32| live[state as usize] && exits[state as usize] == 0;
        let mut peeled: Vec<_> = self.states().filter(is_last).collect();
        while let Some(state) = peeled.pop() {
            for edge in &incoming[state] {
                exits[edge.source as usize] -= 1;
                if exits[edge.source as usize] == 0 {
                    peeled.push(edge.source);
                }
            }
        }
        exits.iter().all(|&left| left == 0)
    }

    /// The number of accepted words of exactly `length` symbols, or `None` if it overflows.
    /// It takes at most `length` passes over the transitions.
    pub fn count_words(&self, length: usize) -> Option<u128> {
        self.count_words_as::<Checked>(length).0
    }

    /// Like [`Dfa::count_words`], in a number type of your choice: a big integer, say, or residues.
    ///
    /// ```
    /// use determinize::{Limits, Nfa};
    /// use num_bigint::BigUint;
    ///
    /// let any_bytes = Nfa::<u8>::new().determinize(Limits::default())?.complement();
    /// assert_eq!(any_bytes.count_words(2), Some(65_536));
    /// assert_eq!(any_bytes.count_words(100), None);
    /// assert_eq!(any_bytes.count_words_as::<BigUint>(100), BigUint::from(256u32).pow(100));
    /// # Ok::<(), determinize::Error>(())
    /// ```
    pub fn count_words_as<N>(&self, length: usize) -> N
    where
        N: Clone + From<u128> + Add<Output = N> + Mul<Output = N>,
    {
        let live = self.liveness(&self.incoming());
        // Each state that the words so far reach, and how many of them do.
        let mut frontier = vec![(self.start(), N::from(1))];
        let mut sums: Vec<Option<N>> = vec![None; self.state_count()];
        let mut reached = Vec::new();
        for _ in 0..length {
            for (state, ways) in frontier.drain(..) {
                let edges = self.edges[state].iter();
                for &(symbols, target) in edges.filter(|edge| live[edge.1 as usize]) {
                    let more = ways.clone() * N::from(symbols.len());
                    let sum = &mut sums[target as usize];
                    *sum = Some(match sum.take() {
                        Some(sum) => sum + more,
                        None => {
                            reached.push(target);
                            more
                        }
                    });
                }
            }
            if reached.is_empty() {
                break;
            }
            let take_sum = |state| Some((state, sums[state as usize].take()?));
            frontier.extend(reached.drain(..).filter_map(take_sum));
        }
        frontier.retain(|&(state, _)| self.is_accepting(state));
        let ways = frontier.into_iter().map(|(_, ways)| ways);
        ways.fold(N::from(0), N::add)
    }
}

/// A count that remembers an overflow.
#[derive(Clone)]
struct Checked(Option<u128>);

impl From<u128> for Checked {
    fn from(count: u128) -> Self {
        Self(Some(count))
    }
}

impl Add for Checked {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        Self(self.0.zip(other.0).and_then(|(a, b)| a.checked_add(b)))
    }
}

impl Mul for Checked {
    type Output = Self;

    fn mul(self, other: Self) -> Self {
        Self(self.0.zip(other.0).and_then(|(a, b)| a.checked_mul(b)))
    }
}
