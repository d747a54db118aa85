//! Boolean operations: graphs whose keys are pairs of states.

use std::ops::RangeInclusive;

use super::pair::Pair;
use super::sparse::{Dfa, Edges, push_merged};
use crate::error::Error;
use crate::graph::Graph;
use crate::limits::Limits;
use crate::symbol::{Interval, Symbol, merge};

/// Boolean operations. Their results are not [minimized](Dfa::minimize).
impl<S: Symbol, V, L> Dfa<S, V, L> {
    /// The words that either DFA accepts. Where both do, the least value wins.
    ///
    /// ```
    /// use determinize::{Limits, Nfa};
    ///
    /// let limits = Limits::default();
    /// let pets = Nfa::from_words(["cat", "dog"].map(str::chars)).determinize(limits)?;
    /// let cats = Nfa::from_words(["cat", "lion"].map(str::chars)).determinize(limits)?;
    /// assert_eq!(pets.union(&cats, limits)?.words().count(), 3);
    /// assert!(pets.intersection(&cats, limits)?.words().eq([['c', 'a', 't']]));
    /// assert!(pets.difference(&cats, limits)?.words().eq([['d', 'o', 'g']]));
    /// # Ok::<(), determinize::Error>(())
    /// ```
    ///
    /// # Errors
    /// As soon as the result outgrows `limits`.
    pub fn union<M>(&self, other: &Dfa<S, V, M>, limits: Limits) -> Result<Dfa<S, V>, Error>
    where
        V: Clone + Ord,
    {
        self.product(
            other,
            |states, bytes| limits.check(states, bytes),
            |pair| pair != (None, None),
            |left, right| left.into_iter().chain(right).min().cloned(),
        )
    }

    /// The words that both DFAs accept, with this one's values.
    ///
    /// # Errors
    /// As soon as the result outgrows `limits`.
    pub fn intersection<W, M>(
        &self,
        other: &Dfa<S, W, M>,
        limits: Limits,
    ) -> Result<Dfa<S, V>, Error>
    where
        V: Clone,
    {
        self.product(
            other,
            |states, bytes| limits.check(states, bytes),
            |(left, right)| left.is_some() && right.is_some(),
            |left, right| right.and(left).cloned(),
        )
    }

    /// The words that this DFA accepts and `other` does not, with their values.
    ///
    /// # Errors
    /// As soon as the result outgrows `limits`.
    pub fn difference<W, M>(&self, other: &Dfa<S, W, M>, limits: Limits) -> Result<Dfa<S, V>, Error>
    where
        V: Clone,
    {
        self.subtract(other, |states, bytes| limits.check(states, bytes))
    }

    /// The words over all of `S` that this DFA rejects. It takes at most one more state.
    #[must_use]
    pub fn complement(&self) -> Dfa<S> {
        self.complement_over([Interval::from_indices(0, S::MAX_INDEX).range()])
    }

    /// The words over `alphabet` that this DFA rejects. The ranges may overlap.
    ///
    /// ```
    /// use determinize::{Limits, Nfa};
    ///
    /// let a = Nfa::from_words(["a".chars()]).determinize(Limits::default())?;
    /// let others = a.complement_over(['a'..='b']);
    /// assert!(others.words().map(String::from_iter).take(4).eq(["", "b", "aa", "ab"]));
    /// # Ok::<(), determinize::Error>(())
    /// ```
    #[must_use]
    pub fn complement_over(&self, alphabet: impl IntoIterator<Item = RangeInclusive<S>>) -> Dfa<S> {
        let mut loops = Edges::new();
        for symbols in merge(alphabet.into_iter().filter_map(Interval::from_range)) {
            loops.push((symbols, 0));
        }
        loops.close_row();
        let all_words = Dfa::from_parts(loops, vec![Some(())], vec![()]);
        let Ok(rest) = all_words.subtract(self, |_, _| Ok::<_, std::convert::Infallible>(()));
        rest
    }

    fn subtract<W, M, X>(
        &self,
        other: &Dfa<S, W, M>,
        check_size: impl Fn(usize, usize) -> Result<(), X>,
    ) -> Result<Dfa<S, V>, X>
    where
        V: Clone,
    {
        self.product(
            other,
            check_size,
            |(left, _)| left.is_some(),
            |left, right| left.filter(|_| right.is_none()).cloned(),
        )
    }

    /// The DFA of the pairs that `may_accept`. All others become the dead state.
    fn product<W, M, X>(
        &self,
        other: &Dfa<S, W, M>,
        check_size: impl Fn(usize, usize) -> Result<(), X>,
        may_accept: impl Fn(Pair) -> bool,
        value: impl Fn(Option<&V>, Option<&W>) -> Option<V>,
    ) -> Result<Dfa<S, V>, X> {
        let start = (self.start_side(), other.start_side());
        let graph = Graph::try_build(may_accept(start).then_some(start), |&pair, builder| {
            for (symbols, target) in self.pair_edges(other, pair) {
                if may_accept(target) {
                    let target = builder.id(target);
                    push_merged(&mut builder.edges, symbols, target);
                }
            }
            check_size(builder.key_count(), builder.bytes::<Option<V>>())?;
            Ok(value(self.side_value(pair.0), other.side_value(pair.1)))
        })?;
        Ok(Dfa::from_graph(graph, drop))
    }
}
