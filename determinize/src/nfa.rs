//! A ready-made NFA.

use std::ops::RangeInclusive;

use crate::StateId;
use crate::automaton::{AnyEdge, Automaton};
use crate::dfa::Dfa;
use crate::error::Error;
use crate::limits::Limits;
use crate::subset;
use crate::symbol::{Interval, Symbol};

/// An NFA over symbols `S`, whose accepting states carry a `V` and whose states are labelled `L`.
///
/// Methods that take a [`StateId`] panic if there is no such state.
///
/// ```
/// use determinize::Nfa;
///
/// // Any text that ends in `!`.
/// let mut nfa = Nfa::new();
/// let [body, end] = ["body", "end"].map(|label| nfa.add_state(label));
/// nfa.add_start(body);
/// nfa.add_range(body, char::MIN..=char::MAX, body);
/// nfa.add_edge(body, '!', end);
/// nfa.set_accepting(end, ());
/// assert!(nfa.accepts("¡hola!".chars()));
///
/// let dfa = nfa.determinize_labelled(Default::default())?;
/// assert_eq!(dfa.label(dfa.next(dfa.start(), '!')), &["body", "end"]);
/// # Ok::<(), determinize::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Nfa<S, V = (), L = ()> {
    states: Vec<State<V, L>>,
    /// The edges of all states, chained by state: a list for each would be an allocation for each.
    links: Vec<Link<S>>,
    starts: Vec<StateId>,
}

#[derive(Clone, Debug)]
struct State<V, L> {
    label: L,
    value: Option<V>,
    /// Links form a ring, so the first comes after this one.
    last_link: u32,
}

#[derive(Clone, Debug)]
struct Link<S> {
    edge: AnyEdge<S>,
    next: u32,
}

/// Past the end of every list of links.
const NO_LINK: u32 = u32::MAX;

impl<S, V, L> Default for Nfa<S, V, L> {
    fn default() -> Self {
        Self { states: Vec::new(), links: Vec::new(), starts: Vec::new() }
    }
}

impl<S: Symbol> Nfa<S> {
    /// An NFA that accepts just these words.
    pub fn from_words(words: impl IntoIterator<Item = impl IntoIterator<Item = S>>) -> Self {
        let mut nfa = Self::new();
        let start = nfa.add_state(());
        nfa.add_start(start);
        for word in words {
            let end = word.into_iter().fold(start, |source, symbol| {
                let target = nfa.add_state(());
                nfa.add_edge(source, symbol, target);
                target
            });
            nfa.set_accepting(end, ());
        }
        nfa
    }
}

impl<S: Symbol, V, L> Nfa<S, V, L> {
    /// An NFA without states, which accepts nothing.
    pub fn new() -> Self {
        Self::default()
    }

    /// Adds a state that does not accept and has no edges.
    pub fn add_state(&mut self, label: L) -> StateId {
        let state = StateId::try_from(self.states.len()).expect("fewer than 2^32 states");
        self.states.push(State { label, value: None, last_link: NO_LINK });
        state
    }

    /// Makes `state` one of the start states.
    pub fn add_start(&mut self, state: StateId) {
        self.starts.push(self.checked(state));
    }

    /// Makes `state` accept, with `value`. Where several accept the same word, the least value wins.
    pub fn set_accepting(&mut self, state: StateId, value: V) {
        self.states[state as usize].value = Some(value);
    }

    /// Adds an edge that reads `symbol`.
    pub fn add_edge(&mut self, source: StateId, symbol: S, target: StateId) {
        self.add_range(source, symbol..=symbol, target);
    }

    /// Adds an edge that reads any one of `symbols`, at the cost of an edge that reads one.
    pub fn add_range(&mut self, source: StateId, symbols: RangeInclusive<S>, target: StateId) {
        if let Some(interval) = Interval::from_range(symbols) {
            self.link(source, Some(interval), target);
        }
    }

    /// Adds an edge that reads nothing.
    pub fn add_epsilon(&mut self, source: StateId, target: StateId) {
        self.link(source, None, target);
    }

    /// The number of states.
    pub fn state_count(&self) -> usize {
        self.states.len()
    }

    /// The label of `state`.
    pub fn label(&self, state: StateId) -> &L {
        &self.states[state as usize].label
    }

    pub(crate) fn link(&mut self, source: StateId, symbols: Option<Interval<S>>, target: StateId) {
        let target = self.checked(target);
        let link = u32::try_from(self.links.len() + 1).expect("fewer than 2^32 edges") - 1;
        let last = std::mem::replace(&mut self.states[source as usize].last_link, link);
        let last = self.links.get_mut(last as usize);
        let next = last.map_or(link, |last| std::mem::replace(&mut last.next, link));
        self.links.push(Link { edge: (symbols, target), next });
    }

    fn edges(&self, state: StateId) -> impl Iterator<Item = AnyEdge<S>> {
        let last = self.states[state as usize].last_link;
        let mut next = self.links.get(last as usize).map_or(NO_LINK, |last| last.next);
        std::iter::from_fn(move || {
            let link = self.links.get(next as usize)?;
            next = if next == last { NO_LINK } else { link.next };
            Some(link.edge)
        })
    }

    fn checked(&self, state: StateId) -> StateId {
        assert!((state as usize) < self.states.len(), "the NFA has no state {state}");
        state
    }
}

impl<S: Symbol, V: Clone + Ord, L> Nfa<S, V, L> {
    /// Whether `word` is accepted. All paths run at once, so there is no backtracking.
    /// Each call reads the whole NFA first: for many words, use a [`LazyDfa`](crate::LazyDfa).
    pub fn accepts(&self, word: impl IntoIterator<Item = S>) -> bool {
        subset::accepts(self, word)
    }

    /// The DFA of this NFA, by the subset construction.
    ///
    /// # Errors
    /// As soon as the DFA outgrows `limits`.
    pub fn determinize(&self, limits: Limits) -> Result<Dfa<S, V>, Error> {
        subset::determinize(self, limits)
    }

    /// Like [`Nfa::determinize`], with each state [labelled](Dfa::label) by the labels of the NFA
    /// states that it stands for, in the order in which those were added.
    ///
    /// # Errors
    /// As soon as the DFA outgrows `limits`.
    pub fn determinize_labelled(&self, limits: Limits) -> Result<Dfa<S, V, Vec<L>>, Error>
    where
        L: Clone,
    {
        let dfa = subset::determinize_labelled(self, limits)?;
        Ok(dfa.map_labels(|subset| subset.iter().map(|&state| self.label(state).clone()).collect()))
    }
}

impl<S: Symbol, V: Clone + Ord, L> Automaton for Nfa<S, V, L> {
    type Symbol = S;
    type Value = V;

    fn state_count(&self) -> usize {
        self.state_count()
    }

    fn starts(&self, visit: impl FnMut(StateId)) {
        self.starts.iter().copied().for_each(visit);
    }

    fn transitions(&self, state: StateId, mut visit: impl FnMut(RangeInclusive<S>, &[StateId])) {
        for (symbols, target) in self.edges(state) {
            if let Some(symbols) = symbols {
                visit(symbols.range(), &[target]);
            }
        }
    }

    fn epsilons(&self, state: StateId, visit: impl FnMut(StateId)) {
        self.edges(state).filter(|edge| edge.0.is_none()).map(|edge| edge.1).for_each(visit);
    }

    fn value(&self, state: StateId) -> Option<V> {
        self.states[state as usize].value.clone()
    }
}
