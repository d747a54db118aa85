//! Equivalence and inclusion: breadth-first searches for a pair of states that disagree.

use super::pair::Pair;
use super::sparse::Dfa;
use crate::error::Error;
use crate::graph::{DisjointSets, ENTRY_OVERHEAD, Numbering};
use crate::limits::Limits;
use crate::symbol::Symbol;

/// Comparisons of languages. Values and labels play no part.
impl<S: Symbol, V, L> Dfa<S, V, L> {
    /// Whether both DFAs accept the same words.
    pub fn is_equivalent<W, M>(&self, other: &Dfa<S, W, M>) -> bool {
        self.equivalence_counterexample(other).is_none()
    }

    /// The first of the shortest words that just one of the DFAs accepts, if there is any.
    /// By Hopcroft and Karp's method, it visits no more pairs than the DFAs have states.
    ///
    /// ```
    /// use determinize::{Limits, Nfa};
    ///
    /// let few = Nfa::from_words(["to"].map(str::chars)).determinize(Limits::default())?;
    /// let more = Nfa::from_words(["to", "tea"].map(str::chars)).determinize(Limits::default())?;
    /// assert_eq!(few.equivalence_counterexample(&more), Some(vec!['t', 'e', 'a']));
    /// assert!(few.is_subset(&more, Limits::default())?);
    /// # Ok::<(), determinize::Error>(())
    /// ```
    pub fn equivalence_counterexample<W, M>(&self, other: &Dfa<S, W, M>) -> Option<Vec<S>> {
        // If earlier pairs link two states, whatever tells those apart tells an earlier pair apart.
        let dead = self.state_count() + other.state_count();
        let mut linked = DisjointSets::new(dead + 1);
        let is_new = |(left, right): Pair| {
            let left = left.map_or(dead, |state| state as usize);
            let right = right.map_or(dead, |state| self.state_count() + state as usize);
            Ok::<_, std::convert::Infallible>(linked.join(left, right))
        };
        let Ok(word) = self.search(other, is_new, |left, right| left != right);
        word
    }

    /// Whether `other` accepts every word that this DFA does.
    ///
    /// # Errors
    /// If the pairs of states visited outgrow `limits` before the answer is known.
    pub fn is_subset<W, M>(&self, other: &Dfa<S, W, M>, limits: Limits) -> Result<bool, Error> {
        Ok(self.inclusion_counterexample(other, limits)?.is_none())
    }

    /// The first of the shortest words that this DFA accepts and `other` does not, if there is any.
    ///
    /// # Errors
    /// If the pairs of states visited outgrow `limits` before the answer is known.
    pub fn inclusion_counterexample<W, M>(
        &self,
        other: &Dfa<S, W, M>,
        limits: Limits,
    ) -> Result<Option<Vec<S>>, Error> {
        let bytes_per_pair = size_of::<Visit<S>>() + size_of::<Pair>() + ENTRY_OVERHEAD;
        let mut seen = Numbering::default();
        let is_new = |pair: Pair| {
            let is_new = pair.0.is_some() && seen.insert(pair);
            limits.check(seen.len(), seen.len() * bytes_per_pair)?;
            Ok(is_new)
        };
        self.search(other, is_new, |left, right| left && !right)
    }

    /// The first word that leads through new pairs to one whose verdicts `disagree`.
    fn search<W, M, X>(
        &self,
        other: &Dfa<S, W, M>,
        mut is_new: impl FnMut(Pair) -> Result<bool, X>,
        disagree: impl Fn(bool, bool) -> bool,
    ) -> Result<Option<Vec<S>>, X> {
        let pair = (self.start_side(), other.start_side());
        if !is_new(pair)? {
            return Ok(None);
        }
        let mut visits = vec![Visit { pair, from: None }];
        let mut next = 0;
        while let Some(&Visit { pair, from }) = visits.get(next) {
            let (left, right) = (self.side_value(pair.0), other.side_value(pair.1));
            if disagree(left.is_some(), right.is_some()) {
                let way_back = std::iter::successors(from, |&(visit, _)| visits[visit].from);
                let mut word: Vec<_> = way_back.map(|(_, symbol)| symbol).collect();
                word.reverse();
                return Ok(Some(word));
            }
            for (symbols, pair) in self.pair_edges(other, pair) {
                if is_new(pair)? {
                    let from = Some((next, symbols.first));
                    visits.push(Visit { pair, from });
                }
            }
            next += 1;
        }
        Ok(None)
    }
}

/// A pair, with the earlier visit and the symbol that led to it.
struct Visit<S> {
    pair: Pair,
    from: Option<(usize, S)>,
}
