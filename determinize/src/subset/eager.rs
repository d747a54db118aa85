//! The whole DFA at once: a graph whose keys are subsets.

use std::rc::Rc;

use super::flat::{Closure, Edge, FlatNfa};
use crate::StateId;
use crate::automaton::Automaton;
use crate::dfa::{Dfa, push_merged};
use crate::error::Error;
use crate::graph::{Graph, GraphBuilder};
use crate::limits::Limits;
use crate::symbol::{Interval, Symbol};

/// The DFA of `nfa`, by the subset construction.
///
/// # Errors
/// As soon as the DFA outgrows `limits`.
pub fn determinize<A: Automaton>(
    nfa: &A,
    limits: Limits,
) -> Result<Dfa<A::Symbol, A::Value>, Error> {
    Ok(Dfa::from_graph(
        subsets(&FlatNfa::new(nfa), limits)?,
        |_| (),
    ))
}

/// Like [`determinize`], with each state [labelled](Dfa::label) by the NFA states that it stands
/// for: sorted, unless the NFA [is prioritized](Automaton::is_prioritized).
///
/// # Errors
/// As soon as the DFA outgrows `limits`.
#[expect(
    clippy::type_complexity,
    reason = "an alias would hide the result from the docs"
)]
pub fn determinize_labelled<A: Automaton>(
    nfa: &A,
    limits: Limits,
) -> Result<Dfa<A::Symbol, A::Value, Vec<StateId>>, Error> {
    Ok(Dfa::from_graph(
        subsets(&FlatNfa::new(nfa), limits)?,
        |subset| subset.to_vec(),
    ))
}

type Subset = Rc<[StateId]>;

/// The reference counts and the allocator's header.
const SUBSET_OVERHEAD: usize = 32;
const UNKNOWN: StateId = StateId::MAX;

/// The graph of the non-empty subsets.
fn subsets<S: Symbol, V: Clone + Ord>(
    nfa: &FlatNfa<V>,
    limits: Limits,
) -> Result<Graph<Subset, Option<V>, Interval<S>>, Error> {
    let mut closure = Closure::new(nfa);
    let start = Subset::from(closure.of(nfa, nfa.starts.iter().copied()));
    let known = vec![UNKNOWN; nfa.targets_count()];
    let mut numberer = Numberer {
        nfa,
        limits,
        closure,
        known,
        bytes: size_of_val(&*start),
    };
    let mut sweep = Sweep::default();
    Graph::try_build((!start.is_empty()).then_some(start), |subset, builder| {
        sweep.run(nfa, subset, |first, last, edges| {
            let target = numberer.target(edges, builder)?;
            push_merged(
                &mut builder.edges,
                nfa.classes.interval(first, last),
                target,
            );
            Ok(())
        })?;
        numberer.check(builder)?;
        Ok(nfa.value(subset).cloned())
    })
}

/// An edge, and its priority among those that leave a subset.
type Ranked = (Edge, u32);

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

impl<V> Numberer<'_, V> {
    #[inline]
    fn target<E>(
        &mut self,
        edges: &[Ranked],
        builder: &mut GraphBuilder<Subset, E>,
    ) -> Result<StateId, Error> {
        let [(edge, _)] = edges else {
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
        edges: &[Ranked],
        builder: &mut GraphBuilder<Subset, E>,
    ) -> Result<StateId, Error> {
        let subset = self
            .closure
            .of(self.nfa, edges.iter().map(|(edge, _)| edge.targets));
        if let Some(state) = builder.get(subset) {
            return Ok(state);
        }
        self.bytes += size_of_val(subset) + SUBSET_OVERHEAD;
        let state = builder.id(subset.into());
        self.check(builder).map(|()| state)
    }

    fn check<E>(&self, builder: &GraphBuilder<Subset, E>) -> Result<(), Error> {
        self.limits.check(
            builder.key_count(),
            self.bytes + builder.bytes::<Option<V>>(),
        )
    }
}

/// One pass over the alphabet that stops only where an edge of the subset begins or ends.
#[derive(Default)]
struct Sweep {
    waiting: Vec<Ranked>,
    active: Vec<Ranked>,
}

impl Sweep {
    /// Visits, in order, each run of classes that takes the same edges, if it takes any.
    fn run<V>(
        &mut self,
        nfa: &FlatNfa<V>,
        subset: &[StateId],
        mut visit: impl FnMut(u32, u32, &[Ranked]) -> Result<(), Error>,
    ) -> Result<(), Error> {
        let Self { waiting, active } = self;
        waiting.clear();
        for &state in subset {
            let rank = waiting.len() as u32;
            waiting.extend(nfa.edges[state].iter().copied().zip(rank..));
        }
        waiting.sort_unstable_by_key(|(edge, _)| edge.first);
        let mut waiting = waiting.iter().peekable();
        let mut first = 0;
        loop {
            if active.is_empty() {
                let Some((edge, _)) = waiting.peek() else {
                    return Ok(());
                };
                first = edge.first;
            }
            while let Some(&ranked) = waiting.next_if(|(edge, _)| edge.first == first) {
                active.push(ranked);
            }
            if nfa.prioritized {
                active.sort_unstable_by_key(|&(_, rank)| rank);
            }
            let before_next = waiting.peek().map_or(u32::MAX, |(edge, _)| edge.first - 1);
            let last = active
                .iter()
                .fold(before_next, |last, (edge, _)| last.min(edge.last));
            visit(first, last, active)?;
            active.retain(|(edge, _)| edge.last > last);
            first = last + 1;
        }
    }
}
