//! From token patterns to one minimal DFA over bytes.

use std::ops::RangeInclusive;

use determinize::{Dfa, StateId, Symbol};
use rustc_hash::FxHashMap;

use super::utf8::{Edge, Fragment};
use crate::class::Class;
use crate::error::{Error, ErrorKind};
use crate::limits::Limits;
use crate::nfa::Nfa;
use crate::re::Re;
use crate::syntax::{Mode, Pattern, Unit};

/// The union of some rules, as an NFA over bytes whose accepting states name a rule.
#[derive(Debug)]
pub(crate) struct Rules {
    bytes: determinize::Nfa<u8, u32>,
    /// The states inside a character, by their edges. Where names leave out keywords, hundreds of
    /// states have nearly the same class, and share these.
    tails: FxHashMap<Vec<(RangeInclusive<u8>, StateId)>, StateId>,
    allows_lazy: bool,
    count: u32,
    edges: usize,
    limits: Limits,
}

impl Rules {
    pub(crate) fn new(limits: Limits) -> Self {
        Rules {
            bytes: determinize::Nfa::new(),
            tails: FxHashMap::default(),
            allows_lazy: false,
            count: 0,
            edges: 0,
            limits,
        }
    }

    /// Adds a rule, and tells whether it matches the empty string.
    pub(crate) fn add_pattern(&mut self, pattern: &str, mode: Mode) -> Result<bool, Error> {
        let pattern = Pattern::parse(pattern, mode, &self.limits)?;
        self.add(&pattern.to_re::<Unit>(), Unit::clone).map_err(|error| pattern.locate(error))
    }

    /// Adds a rule that ends at its first match, and tells whether that is the empty string.
    pub(crate) fn add_shortest(&mut self, pattern: &str, mode: Mode) -> Result<bool, Error> {
        let mut alone = Rules { allows_lazy: true, ..Rules::new(self.limits) };
        alone.add_pattern(pattern, mode)?;
        let dfa = alone.to_dfa()?;
        let first = self.add_states(&dfa);
        for state in dfa.states().filter(|&state| !dfa.is_accepting(state)) {
            for (bytes, target) in dfa.transitions(state) {
                self.edges += 1;
                self.bytes.add_range(first + state, bytes, first + target);
            }
        }
        self.limits.check_edges(self.edges).map(|()| dfa.is_accepting(dfa.start()))
    }

    /// Adds a rule for the words of `dfa` in UTF-8, and tells whether the empty string is one.
    pub(crate) fn add_words(&mut self, dfa: &Dfa<char>) -> bool {
        let first = self.add_states(dfa);
        let mut fragments = FxHashMap::<Class, Fragment>::default();
        for state in dfa.states() {
            let mut edges: Vec<_> = dfa.transitions(state).collect();
            edges.sort_by_key(|edge| edge.1);
            for alike in edges.chunk_by(|a, b| a.1 == b.1) {
                let class = alike.iter().map(|edge| edge.0.clone()).collect();
                let fragment = fragments.entry(class).or_insert_with_key(Fragment::new);
                self.add_fragment(fragment, first + state, first + alike[0].1);
            }
        }
        dfa.is_accepting(dfa.start())
    }

    /// Begins a rule with the states of `dfa`, and gives the number here of its state 0.
    fn add_states<S: Symbol, V>(&mut self, dfa: &Dfa<S, V>) -> StateId {
        let first = self.bytes.state_count() as StateId;
        for state in dfa.states() {
            self.bytes.add_state(());
            if dfa.is_accepting(state) {
                self.bytes.set_accepting(first + state, self.count);
            }
        }
        self.bytes.add_start(first + dfa.start());
        self.count += 1;
        first
    }

    /// Adds a rule, and tells whether it matches the empty string.
    pub(super) fn add<S: Clone>(
        &mut self,
        re: &Re<S>,
        unit: impl Fn(&S) -> Unit,
    ) -> Result<bool, Error> {
        re.nodes().try_for_each(|node| check_token_node(node, self.allows_lazy))?;
        let nfa = Nfa::with_limits(re, self.limits)?;
        let mut fragments = FxHashMap::<Class, Fragment>::default();
        let mut embedding = nfa.embed(&mut self.bytes, self.count);
        self.count += 1;
        embedding.try_for_each(|(symbol, source, target)| {
            match unit(symbol) {
                Unit::Byte(range) => {
                    self.edges += 1;
                    self.bytes.add_range(source, range, target);
                }
                Unit::Char(class) => {
                    let fragment = fragments.entry(class).or_insert_with_key(Fragment::new);
                    self.edges +=
                        fragment.nodes.iter().chain([&fragment.root]).map(Vec::len).sum::<usize>();
                    self.add_fragment(fragment, source, target);
                }
            }
            self.limits.check_edges(self.edges)
        })?;
        Ok(nfa.entries().iter().any(|exit| exit.target() == 0))
    }

    fn add_fragment(&mut self, fragment: &Fragment, source: StateId, end: StateId) {
        let placed = |edges: &[Edge], nodes: &[StateId]| -> Vec<_> {
            let place =
                |edge: &Edge| (edge.first..=edge.last, edge.target.map_or(end, |n| nodes[n]));
            edges.iter().map(place).collect()
        };
        // A node comes after those that it leads to.
        let mut nodes = Vec::new();
        for edges in &fragment.nodes {
            nodes.push(*self.tails.entry(placed(edges, &nodes)).or_insert_with_key(|edges| {
                let state = self.bytes.add_state(());
                edges
                    .iter()
                    .for_each(|(bytes, to)| self.bytes.add_range(state, bytes.clone(), *to));
                state
            }));
        }
        for (bytes, target) in placed(&fragment.root, &nodes) {
            self.bytes.add_range(source, bytes, target);
        }
    }

    /// Where rules tie, the earlier one wins.
    pub(crate) fn to_dfa(&self) -> Result<Dfa<u8, u32>, Error> {
        Ok(self.bytes.determinize(self.limits.for_dfa()).map_err(Error::past_limit)?.minimize())
    }
}

fn check_token_node<S>(node: &Re<S>, allows_lazy: bool) -> Result<(), Error> {
    match *node {
        Re::Rep { greedy: false, min, max, .. } if max != Some(min) && !allows_lazy => {
            let error = Error::new(ErrorKind::LazyRepeat, "a token cannot have a lazy repeat");
            Err(error.with_hint(
                "a token is its longest match, so exclude the terminator instead: \
                 `\"[^\"]*\"` for `\".*?\"`, `/\\*([^*]|\\*+[^*/])*\\*+/` for `/\\*.*?\\*/`; \
                 a lexer's rule can also be `shortest`",
            ))
        }
        Re::Assert(_) => {
            let error = Error::new(ErrorKind::Assertion, "a token cannot have an assertion");
            Err(error.with_hint(
                "a token starts where the last one ended and is its longest match, \
                 so leave out `^`, `$` and `\\b`",
            ))
        }
        _ => Ok(()),
    }
}
