//! Listing a language, shortest words first.
//!
//! The words of one length are walked depth first. The walk enters a state only if some word of
//! exactly the remaining length is accepted from it, so it never meets a dead end.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::iter::FusedIterator;

use rustc_hash::FxHashSet;

use super::live::Incoming;
use super::sparse::{Dfa, Edges};
use crate::StateId;
use crate::graph::Rows;
use crate::symbol::Symbol;

impl<S: Symbol, V, L> Dfa<S, V, L> {
    /// The accepted words, lazily: shortest first, and in the order of symbols within a length.
    ///
    /// ```
    /// use determinize::{Limits, Nfa};
    ///
    /// let dfa = Nfa::from_words(["tea", "to", "at"].map(str::chars)).determinize(Limits::default())?;
    /// assert!(dfa.words().map(String::from_iter).eq(["at", "to", "tea"]));
    /// # Ok::<(), determinize::Error>(())
    /// ```
    pub fn words(&self) -> Words<'_, S> {
        Words { edges: &self.edges, endings: Endings::new(self), length: 0, path: Vec::new() }
    }
}

/// The iterator of [`Dfa::words`].
#[derive(Clone, Debug)]
#[must_use = "iterators are lazy"]
pub struct Words<'a, S> {
    edges: &'a Edges<S>,
    endings: Endings,
    length: usize,
    /// The last word given.
    path: Vec<Step<S>>,
}

#[derive(Clone, Copy, Debug)]
struct Step<S> {
    source: StateId,
    /// The edge taken, by its place among those of `source`.
    edge: usize,
    symbol: S,
}

impl<S: Symbol> Words<'_, S> {
    /// Takes the first edge of `source`, from number `from` on, that leads to a word of the length.
    fn descend(&mut self, source: StateId, from: usize) -> bool {
        let remaining = self.length - self.path.len() - 1;
        let mut edges = self.edges[source].iter().enumerate().skip(from);
        let found = edges.find(|(_, edge)| self.endings.known.contains(&(edge.1, remaining)));
        self.path.extend(found.map(|(edge, (symbols, _))| Step {
            source,
            edge,
            symbol: symbols.first,
        }));
        found.is_some()
    }

    /// Cuts the path at the last step that has an alternative, and takes that.
    fn advance(&mut self) -> bool {
        while let Some(step) = self.path.pop() {
            let (symbols, _) = self.edges[step.source][step.edge];
            if step.symbol.index() < symbols.last.index() {
                let symbol = S::from_index(step.symbol.index() + 1);
                self.path.push(Step { symbol, ..step });
                return true;
            }
            if self.descend(step.source, step.edge + 1) {
                return true;
            }
        }
        false
    }
}

impl<S: Symbol> Iterator for Words<'_, S> {
    type Item = Vec<S>;

    fn next(&mut self) -> Option<Vec<S>> {
        if !self.advance() {
            self.length = self.endings.next_length()?;
        }
        while self.path.len() < self.length {
            let last = self.path.last();
            let state = last.map_or(0, |step| self.edges[step.source][step.edge].1);
            assert!(self.descend(state, 0), "the walk meets no dead end");
        }
        Some(self.path.iter().map(|step| step.symbol).collect())
    }
}

impl<S: Symbol> FusedIterator for Words<'_, S> {}

/// Facts of the form "from this state, a word of exactly this length is accepted".
///
/// They are derived backwards, each only once the shortest word that uses it is due. A full table
/// of states by lengths would be quadratic before the first word of `a…a a*`.
#[derive(Clone, Debug)]
struct Endings {
    known: FxHashSet<(StateId, usize)>,
    /// Facts whose predecessors are still to be derived, by the length at which they are due.
    pending: BinaryHeap<Reverse<(usize, StateId)>>,
    incoming: Rows<Incoming>,
    /// The length of the shortest way to each state.
    depths: Vec<u32>,
}

impl Endings {
    fn new<S: Symbol, V, L>(dfa: &Dfa<S, V, L>) -> Self {
        let mut depths = vec![0; dfa.state_count()];
        for source in dfa.states() {
            // States are numbered breadth first, so the first way found is the shortest.
            for &(_, target) in &dfa.edges[source] {
                if target != dfa.start() && depths[target as usize] == 0 {
                    depths[target as usize] = depths[source as usize] + 1;
                }
            }
        }
        let accepting = dfa.states().filter(|&state| dfa.is_accepting(state));
        let due = |state| Reverse((depths[state as usize] as usize, state));
        Self {
            known: accepting.clone().map(|state| (state, 0)).collect(),
            pending: accepting.map(due).collect(),
            incoming: dfa.incoming(),
            depths,
        }
    }

    /// The next length that has words, after deriving all that they need.
    fn next_length(&mut self) -> Option<usize> {
        let &Reverse((length, _)) = self.pending.peek()?;
        while let Some(&Reverse((due, state))) = self.pending.peek()
            && due == length
        {
            self.pending.pop();
            let remaining = due - self.depths[state as usize] as usize + 1;
            for &Incoming { source, .. } in &self.incoming[state] {
                if self.known.insert((source, remaining)) {
                    let due = self.depths[source as usize] as usize + remaining;
                    self.pending.push(Reverse((due, source)));
                }
            }
        }
        Some(length)
    }
}
