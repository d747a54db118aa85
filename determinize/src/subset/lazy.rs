//! The subset construction on demand, in a bounded cache.

use std::marker::PhantomData;
use std::sync::Arc;

use super::cache::Cache;
use super::closure::Closure;
use super::flat::FlatNfa;
use super::table::{LazyState, LazyTable};
use crate::StateId;
use crate::automaton::Automaton;
use crate::limits::Limits;
use crate::symbol::Symbol;

/// A DFA whose states are built as the input reaches them.
///
/// When the cache outgrows [`Limits::cache`] it is cleared, so a run never fails, and a symbol costs
/// at worst one step of the NFA. Any method that takes `&mut self` may clear it. After that only
/// the state returned is valid, and others give wrong answers or panic: to keep a state for longer,
/// watch [`LazyDfa::clear_count`]. A clone shares the NFA and has a cache of its own.
///
/// ```
/// use determinize::{LazyDfa, Limits, Nfa};
///
/// // The 40th byte from the end is an `a`: a DFA of 2^40 states.
/// let mut nfa = Nfa::new();
/// let states: Vec<_> = (0..=40).map(|_| nfa.add_state(())).collect();
/// nfa.add_start(states[0]);
/// nfa.add_range(states[0], 0..=u8::MAX, states[0]);
/// nfa.add_edge(states[0], b'a', states[1]);
/// states[1..].windows(2).for_each(|pair| nfa.add_range(pair[0], 0..=u8::MAX, pair[1]));
/// nfa.set_accepting(states[40], ());
///
/// let mut dfa = LazyDfa::new(&nfa, Limits::default());
/// assert!(dfa.accepts("ab".repeat(500).bytes()));
/// assert!(!dfa.accepts("ba".repeat(500).bytes()));
/// ```
#[derive(Clone, Debug)]
pub struct LazyDfa<S, V = ()> {
    nfa: Arc<FlatNfa<V>>,
    closure: Closure,
    cache: Cache<V>,
    symbol: PhantomData<fn(S)>,
}

impl<S: Symbol, V: Clone + Ord> LazyDfa<S, V> {
    /// Copies `nfa` into a compact form, and builds no state yet.
    pub fn new(nfa: &impl Automaton<Symbol = S, Value = V>, limits: Limits) -> Self {
        let nfa = Arc::new(FlatNfa::new(nfa));
        let cache = Cache::new(&nfa.classes, limits.cache);
        Self { closure: Closure::new(&nfa), nfa, cache, symbol: PhantomData }
    }

    /// The start state.
    #[inline]
    pub fn start(&mut self) -> LazyState {
        if self.cache.start.is_unknown() {
            let subset = self.closure.of(&self.nfa, self.nfa.starts.iter().copied());
            self.cache.start = self.cache.intern(&self.nfa, subset);
        }
        self.cache.start
    }

    /// The state that stands for these NFA states and their epsilon successors: another start.
    ///
    /// # Panics
    /// If the NFA has no such state.
    pub fn start_at(&mut self, states: &[StateId]) -> LazyState {
        assert!(states.iter().all(|&state| self.nfa.is_state(state)), "no such state in the NFA");
        let subset = self.closure.of(&self.nfa, states.iter().copied());
        self.cache.intern(&self.nfa, subset)
    }

    /// The state after `symbol`, built if need be. It is never unknown.
    #[inline]
    pub fn next(&mut self, state: LazyState, symbol: S) -> LazyState {
        let next = self.table().next(state, symbol);
        if next.is_unknown() { self.build(state, symbol) } else { next }
    }

    #[cold]
    #[inline(never)]
    fn build(&mut self, state: LazyState, symbol: S) -> LazyState {
        let Self { nfa, closure, cache, .. } = self;
        let class = nfa.classes.of(symbol);
        cache.hashed(state, class).unwrap_or_else(|| {
            let subset = closure.of(nfa, nfa.step(cache.entry(state).0, class));
            cache.link(nfa, state, class, subset)
        })
    }

    /// The transitions built so far, for a loop that keeps the table in registers.
    #[inline]
    pub fn table(&self) -> LazyTable<'_, S> {
        LazyTable { classes: &self.cache.columns, cells: &self.cache.cells, symbol: PhantomData }
    }

    /// The state after `word`, read from `state`. Reading stops at the dead state.
    pub fn run(&mut self, mut state: LazyState, word: impl IntoIterator<Item = S>) -> LazyState {
        let mut table = self.table();
        for symbol in word {
            let mut next = table.next(state, symbol);
            if next.is_unknown() {
                next = self.build(state, symbol);
                table = self.table();
            }
            state = next;
            if state.is_dead() {
                break;
            }
        }
        state
    }

    /// Whether `word` is accepted.
    pub fn accepts(&mut self, word: impl IntoIterator<Item = S>) -> bool {
        let start = self.start();
        self.run(start, word).is_accepting()
    }

    /// The value of `state` if it accepts.
    pub fn value(&self, state: LazyState) -> Option<&V> {
        self.cache.entry(state).1
    }

    /// The NFA states that `state` stands for.
    pub fn subset(&self, state: LazyState) -> &[StateId] {
        self.cache.entry(state).0
    }

    /// How often the cache has been cleared. States stay valid while this stays the same.
    pub fn clear_count(&self) -> u64 {
        self.cache.clears
    }

    /// About how many bytes the cache holds now.
    pub fn cache_size(&self) -> usize {
        self.cache.bytes
    }
}
