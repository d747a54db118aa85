//! The subset construction for any NFA: a graph whose keys are lists of states.

use std::rc::Rc;

use super::closure::Closure;
use super::flat::FlatNfa;
use super::sweep::{Active, Sweep};
use crate::StateId;
use crate::dfa::push_merged;
use crate::error::Error;
use crate::graph::{Graph, GraphBuilder};
use crate::limits::Limits;
use crate::symbol::{Interval, Symbol};

type Subset = Rc<[StateId]>;

/// The reference counts and the allocator's header.
const SUBSET_OVERHEAD: usize = 32;
const UNKNOWN: StateId = StateId::MAX;

/// The graph of the non-empty subsets.
pub(super) fn subsets<S: Symbol, V: Clone + Ord>(
    nfa: &FlatNfa<V>,
    limits: Limits,
) -> Result<Graph<Subset, Option<V>, Interval<S>>, Error> {
    let mut closure = Closure::new(nfa);
    let start = Subset::from(closure.of(nfa, nfa.starts.iter().copied()));
    let known = vec![UNKNOWN; nfa.targets_count()];
    let mut numberer = Numberer { nfa, limits, closure, known, bytes: size_of_val(&*start) };
    let mut sweep = Sweep::new(nfa);
    Graph::try_build((!start.is_empty()).then_some(start), |subset, builder| {
        sweep.run(nfa, subset, |first, last, edges| {
            let target = numberer.target(edges, builder)?;
            push_merged(&mut builder.edges, nfa.classes.interval(first, last), target);
            Ok(())
        })?;
        numberer.check(builder)?;
        Ok(nfa.value(subset.iter().copied()).cloned())
    })
}

/// Turns the edges that a symbol takes into a DFA state, within the budget.
struct Numberer<'a, V> {
    nfa: &'a FlatNfa<V>,
    limits: Limits,
    closure: Closure,
    /// The DFA state of each list of targets on its own. Most symbols take just one edge, and
    /// this spares them the closure and the hash.
    known: Vec<StateId>,
    bytes: usize,
}

impl<V: Ord> Numberer<'_, V> {
    #[inline]
    fn target<E>(
        &mut self,
        edges: &[Active],
        builder: &mut GraphBuilder<Subset, E>,
    ) -> Result<StateId, Error> {
        let [edge] = edges else {
            return self.intern(edges, builder);
        };
        let targets = edge.targets as usize;
        if self.known[targets] == UNKNOWN {
            self.known[targets] = self.intern(edges, builder)?;
        }
        Ok(self.known[targets])
    }

    fn intern<E>(
        &mut self,
        edges: &[Active],
        builder: &mut GraphBuilder<Subset, E>,
    ) -> Result<StateId, Error> {
        self.closure.steps += edges.len() as u64;
        self.limits.check_steps(self.closure.steps)?;
        let subset = self.closure.of(self.nfa, edges.iter().map(|edge| edge.targets));
        if let Some(state) = builder.get(subset) {
            return Ok(state);
        }
        self.bytes += size_of_val(subset) + SUBSET_OVERHEAD;
        let state = builder.id(subset.into());
        self.check(builder).map(|()| state)
    }

    fn check<E>(&self, builder: &GraphBuilder<Subset, E>) -> Result<(), Error> {
        self.limits.check(builder.key_count(), self.bytes + builder.bytes::<Option<V>>())
    }
}
