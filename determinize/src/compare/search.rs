//! A breadth-first search for a word that tells two NFAs apart.
//!
//! A pair of subsets is dropped if it follows, by unions and chains, from pairs that were reached
//! by words no longer than its own. Whatever tells it apart tells one of those apart, so a
//! shortest counterexample is never lost.

use super::both::Both;
use super::relation::{Claim, Pair, Relation};
use crate::StateId;
use crate::automaton::Automaton;
use crate::error::Error;
use crate::limits::Limits;
use crate::subset::{Closure, FlatNfa, Sweep};

/// A shortest word that just one of the automata accepts, if there is any.
///
/// It builds only the subsets that do not follow from smaller ones, which are often few where the
/// DFAs would be huge. Values and priorities play no part.
///
/// ```
/// use determinize::{Limits, Nfa, equivalence_counterexample, inclusion_counterexample};
///
/// let few = Nfa::from_words(["to"].map(str::chars));
/// let more = Nfa::from_words(["to", "tea"].map(str::chars));
/// let limits = Limits::default();
/// assert_eq!(equivalence_counterexample(&few, &more, limits)?, Some(vec!['t', 'e', 'a']));
/// assert_eq!(inclusion_counterexample(&few, &more, limits)?, None);
/// # Ok::<(), determinize::Error>(())
/// ```
///
/// # Errors
/// If the subsets of either automaton outgrow `limits` before the answer is known.
pub fn equivalence_counterexample<A: Automaton, B: Automaton<Symbol = A::Symbol>>(
    left: &A,
    right: &B,
    limits: Limits,
) -> Result<Option<Vec<A::Symbol>>, Error> {
    counterexample(&Both(left, right), Claim::Equal, limits)
}

/// A shortest word that `left` accepts and `right` does not, if there is any. It is found as by
/// [`equivalence_counterexample`].
///
/// # Errors
/// If the subsets of either automaton outgrow `limits` before the answer is known.
pub fn inclusion_counterexample<A: Automaton, B: Automaton<Symbol = A::Symbol>>(
    left: &A,
    right: &B,
    limits: Limits,
) -> Result<Option<Vec<A::Symbol>>, Error> {
    counterexample(&Both(left, right), Claim::Included, limits)
}

fn counterexample<A: Automaton, B: Automaton<Symbol = A::Symbol>>(
    both: &Both<'_, A, B>,
    claim: Claim,
    limits: Limits,
) -> Result<Option<Vec<A::Symbol>>, Error> {
    let mut nfa = FlatNfa::new(both);
    nfa.contract_cycles();
    let mut search = Search {
        nfa: &nfa,
        border: both.border(),
        claim,
        limits,
        relation: Relation::new(claim, both.state_count()),
        level: Vec::new(),
        trail: Vec::new(),
    };
    match search.run() {
        Ok(()) => Ok(None),
        Err(Stop::Limit(error)) => Err(error),
        Err(Stop::Found(last)) => {
            let way_back = std::iter::successors(last, |&(pair, _)| search.trail[pair as usize]);
            let symbols = way_back.map(|(_, class)| nfa.classes.interval(class, class).first);
            let mut word: Vec<_> = symbols.collect();
            word.reverse();
            Ok(Some(word))
        }
    }
}

/// Up to this many pairs, they are taken in the order of their words, so that the counterexample
/// is the first of the shortest. After that, small ones go first: large ones are their unions.
const PAIRS_IN_ORDER: usize = 1024;

/// The place in the trail of the pair before, and the class read there. The start has none.
type Origin = Option<(u32, u32)>;

enum Stop {
    Found(Origin),
    Limit(Error),
}

struct Search<'a> {
    nfa: &'a FlatNfa<()>,
    border: StateId,
    claim: Claim,
    limits: Limits,
    relation: Relation,
    /// The new pairs that the words of one length reach, in the order of those words.
    level: Vec<(Pair, Origin)>,
    /// How each pair that was explored was reached.
    trail: Vec<Origin>,
}

impl Search<'_> {
    fn run(&mut self) -> Result<(), Stop> {
        let nfa = self.nfa;
        let (mut closure, mut sweep) = (Closure::new(nfa), Sweep::new(nfa));
        self.arrive(closure.of(nfa, nfa.starts.iter().copied()), None)?;
        while !self.level.is_empty() {
            for (pair, origin) in self.take_level() {
                let place = self.trail.len() as u32;
                self.trail.push(origin);
                sweep.run(nfa, &self.relation.sides(pair).concat(), |class, _, edges| {
                    closure.steps += edges.len() as u64;
                    let subset = closure.of(nfa, edges.iter().map(|edge| edge.targets));
                    self.arrive(subset, Some((place, class)))?;
                    self.relation.check(&self.limits, closure.steps).map_err(Stop::Limit)
                })?;
            }
        }
        Ok(())
    }

    fn arrive(&mut self, subset: &[StateId], origin: Origin) -> Result<(), Stop> {
        let sides = subset.split_at(subset.partition_point(|&state| state < self.border)).into();
        let Some(pair) = self.relation.meet(sides) else {
            return Ok(());
        };
        let [left, right] =
            sides.map(|side| side.iter().any(|&state| self.nfa.is_accepting(state)));
        if left != right && (left || self.claim == Claim::Equal) {
            return Err(Stop::Found(origin));
        }
        self.level.push((pair, origin));
        Ok(())
    }

    /// The pairs of the level that do not follow from others.
    fn take_level(&mut self) -> impl Iterator<Item = (Pair, Origin)> + use<> {
        let level = std::mem::take(&mut self.level);
        let mut order: Vec<_> = (0..level.len()).collect();
        if self.relation.len > PAIRS_IN_ORDER {
            order.sort_by_cached_key(|&place| {
                let [left, right] = self.relation.sides(level[place].0);
                left.len().max(right.len())
            });
        }
        order.retain(|&place| self.relation.assume(level[place].0));
        order.sort_unstable();
        order.into_iter().map(move |place| level[place])
    }
}
