//! The graph of one parse: the parser's own, and on top of it what `bind` has added.

use crate::error::{Cause, Error, GrammarError, GrammarErrorKind};
use crate::graph::{Graph, Node, Rule, RuleId, State, StateId};

/// What a `bind` or a `filter` costs beyond reading its subject again, in steps.
pub(super) const JUDGING_WORK: u64 = 32;

pub(super) struct Layers<'p> {
    fixed: &'p Graph,
    /// It has its own copy of every rule that it calls, without lookahead. So the analysis of the
    /// fixed graph holds whatever `bind` does.
    pub(super) grown: Graph,
}

impl<'p> Layers<'p> {
    pub(super) fn over(fixed: &'p Graph) -> Self {
        Layers { fixed, grown: fixed.continuation() }
    }

    #[inline(always)]
    pub(super) fn node(&self, state: StateId) -> &Node {
        self.fixed.nodes.get(state as usize).unwrap_or_else(|| self.grown.node(state))
    }

    #[inline(always)]
    pub(super) fn rule(&self, rule: RuleId) -> &Rule {
        self.fixed.rules.get(rule as usize).unwrap_or_else(|| self.grown.rule(rule))
    }

    /// The callee of a call state, and the state that it returns to.
    pub(super) fn call_at(&self, state: StateId) -> (RuleId, StateId) {
        match self.node(state).state {
            State::Call { rule, next, .. } => (rule, next),
            _ => unreachable!("a committed choice starts with a call"),
        }
    }

    pub(super) fn bytes(&self) -> usize {
        // As much again for what the states point to.
        2 * (size_of_val(&*self.grown.nodes) + size_of_val(&*self.grown.rules))
    }

    /// Left recursion that no analysis could see, because a `bind` made it.
    pub(super) fn left_recursion(&self, rule: RuleId, fault: &str, at: usize) -> Error {
        let graph = if rule < self.grown.first_rule { self.fixed } else { &self.grown };
        let message = format!("{} {fault}", graph.name_of(rule));
        Error::at(Cause::Grammar(GrammarError::new(GrammarErrorKind::LeftRecursion, message)), at)
    }
}
