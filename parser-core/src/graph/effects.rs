//! Checks that no effect, a use of state or an update, could steer recognition.

use super::builder::Builder;
use super::state::{RuleId, State};
use crate::error::{GrammarError, GrammarErrorKind};
use crate::sort::sort_by;

impl GrammarError {
    /// `place` is that of a rule, as an error names it.
    pub(crate) fn effect_in_subject(place: &str) -> Self {
        let message = format!(
            "{place} uses state or emits an update in the subject of a `filter`, a `bind` or \
             another test of a value, which runs before the parse is known; do it after the test"
        );
        GrammarError::new(GrammarErrorKind::Effect, message)
    }
}

impl Builder<'_> {
    /// Spreads effects from rules to their callers, among the nodes from the index `first` on. Earlier
    /// rules know theirs already.
    pub(crate) fn check_effects(&mut self, first: usize) {
        let calls = self.graph.nodes[first..].iter().filter_map(|node| match node.state {
            State::Call { rule, .. } if rule >= self.graph.first_rule => Some((rule, node.owner)),
            _ => None,
        });
        let mut calls: Vec<(RuleId, RuleId)> = calls.collect();
        sort_by(&mut calls, Ord::cmp);
        let callers = |callee: RuleId| {
            let from = &calls[calls.partition_point(|&(other, _)| other < callee)..];
            from.iter().take_while(move |(other, _)| *other == callee).map(|&(_, caller)| caller)
        };
        let mut found: Vec<RuleId> = calls.iter().map(|&(callee, _)| callee).collect();
        found.dedup();
        found.retain(|&rule| self.graph.rule(rule).has_effects);
        while let Some(mut rule) = found.pop() {
            if self.graph.rule(rule).kind.subject().is_some() {
                // Out to the nearest rule with a name. Only one with a place can call itself.
                while let (None, None) = (&self.graph.rule(rule).label, self.graph.rule(rule).place)
                    && let Some(caller) = callers(rule).next()
                {
                    rule = caller;
                }
                self.fault
                    .get_or_insert(GrammarError::effect_in_subject(&self.graph.name_of(rule)));
                return;
            }
            for caller in callers(rule) {
                if !std::mem::replace(&mut self.graph.rule_mut(caller).has_effects, true) {
                    found.push(caller);
                }
            }
        }
    }
}
