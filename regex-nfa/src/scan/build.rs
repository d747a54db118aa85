//! From token patterns to one minimal DFA over bytes.

use determinize::{Dfa, StateId};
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
    count: u32,
    edges: usize,
    limits: Limits,
}

impl Rules {
    pub(crate) fn new(limits: Limits) -> Self {
        Rules { bytes: determinize::Nfa::new(), count: 0, edges: 0, limits }
    }

    /// Adds a rule, and tells whether it matches the empty string.
    pub(crate) fn add_pattern(&mut self, pattern: &str, mode: Mode) -> Result<bool, Error> {
        let pattern = Pattern::parse(pattern, mode, &self.limits)?;
        self.add(&pattern.to_re::<Unit>(), Unit::clone).map_err(|error| pattern.locate(error))
    }

    /// Adds a rule, and tells whether it matches the empty string.
    pub(super) fn add<S: Clone>(
        &mut self,
        re: &Re<S>,
        unit: impl Fn(&S) -> Unit,
    ) -> Result<bool, Error> {
        re.nodes().try_for_each(check_token_node)?;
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
                    self.add_fragment(fragment, source, target);
                }
            }
            self.limits.check_edges(self.edges)
        })?;
        Ok(nfa.entries().iter().any(|exit| exit.target() == 0))
    }

    fn add_fragment(&mut self, fragment: &Fragment, source: StateId, target: StateId) {
        let nodes: Vec<_> = fragment.nodes.iter().map(|_| self.bytes.add_state(())).collect();
        let inner = nodes.iter().copied().zip(&fragment.nodes);
        for (from, edges) in inner.chain([(source, &fragment.root)]) {
            self.edges += edges.len();
            for &Edge { first, last, target: node } in edges {
                self.bytes.add_range(from, first..=last, node.map_or(target, |node| nodes[node]));
            }
        }
    }

    /// Where rules tie, the earlier one wins.
    pub(crate) fn to_dfa(&self) -> Result<Dfa<u8, u32>, Error> {
        Ok(self.bytes.determinize(self.limits.for_dfa()).map_err(Error::past_limit)?.minimize())
    }
}

fn check_token_node<S>(node: &Re<S>) -> Result<(), Error> {
    match *node {
        Re::Rep { greedy: false, min, max, .. } if max != Some(min) => {
            let error = Error::new(ErrorKind::LazyRepeat, "a token cannot have a lazy repeat");
            Err(error.with_hint(
                "a token is its longest match, so exclude the terminator instead: \
                 `\"[^\"]*\"` for `\".*?\"`, `/\\*([^*]|\\*+[^*/])*\\*+/` for `/\\*.*?\\*/`",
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
