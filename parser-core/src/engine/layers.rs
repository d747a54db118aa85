//! The graph of one parse: the parser's own, and on top of it what `bind` has added.

use crate::error::{Cause, Error, GrammarError, GrammarErrorKind};
use crate::graph::{Graph, GraphRule, RuleId, State, StateId, StateNode, Terminal};

/// What a `bind` or a `filter` costs beyond reading its subject again, in steps.
pub(super) const JUDGING_WORK: u64 = 32;

#[derive(Clone, Copy)]
pub(super) struct Layers<'a> {
    pub(super) fixed: &'a Graph,
    /// It has its own copy of every rule that it calls, without lookahead. So the analysis of the
    /// fixed graph holds whatever `bind` does.
    pub(super) grown: &'a Graph,
}

impl<'a> Layers<'a> {
    #[inline(always)]
    pub(super) fn node(self, state: StateId) -> &'a StateNode {
        self.fixed.nodes.get(state as usize).unwrap_or_else(|| self.grown.node(state))
    }

    #[inline(always)]
    pub(super) fn rule(self, rule: RuleId) -> &'a GraphRule {
        self.fixed.rules.get(rule as usize).unwrap_or_else(|| self.grown.rule(rule))
    }

    #[inline(always)]
    pub(super) fn terminal(self, state: StateId) -> &'a Terminal {
        match &self.node(state).state {
            State::Token { terminal, .. } => terminal,
            _ => unreachable!("only token states are scanned"),
        }
    }

    /// Left recursion that no analysis could see, because a `bind` made it.
    pub(super) fn left_recursion(self, rule: RuleId, fault: &str, at: usize) -> Error {
        let graph = if rule < self.fixed.next_rule() { self.fixed } else { self.grown };
        let message = format!("{} {fault}", graph.name_of(rule));
        Error::at(Cause::Grammar(GrammarError::new(GrammarErrorKind::LeftRecursion, message)), at)
    }
}

/// About how much a graph fills, with what its states point to and the shapes that it is known by.
pub(super) fn bytes_of(graph: &Graph) -> usize {
    3 * (size_of_val(&*graph.nodes) + size_of_val(&*graph.rules))
}
