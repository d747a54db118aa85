//! A graph with its analysis: all that a parser knows before it sees input.

use std::sync::OnceLock;

use super::builder::Site;
use super::glance::Glance;
use super::lookahead::{END, Lookahead};
use super::loops::{self, Loop};
use super::starts::Starts;
use super::state::{Graph, RuleId, RuleKind, StateId};
use super::tables::Tables;
use super::{recursion, sharing};
use crate::error::GrammarError;
use crate::input::Unit;

/// Which successes of the whole grammar are wanted.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Goal {
    /// Those that consume all of the input.
    Whole,
    Prefixes,
}

pub(crate) struct Plan {
    pub(crate) graph: Graph,
    pub(crate) sites: Vec<Site>,
    pub(crate) loops: Vec<Loop>,
    /// For each rule, the states that call it.
    pub(crate) callers: Vec<Vec<StateId>>,
    /// Whether some rule may contain itself over the same span.
    pub(crate) has_cycles: bool,
    pub(crate) blind: Tables,
    starts: Starts,
    pub(crate) unit: Unit,
    by_goal: [OnceLock<Tables>; 2],
}

impl Plan {
    pub(crate) fn new(
        mut graph: Graph,
        mut sites: Vec<Site>,
        unit: Unit,
    ) -> Result<Self, GrammarError> {
        let starts = Starts::of(&graph);
        let left = recursion::classify(&mut graph, &starts)?;
        let mut callers = vec![Vec::new(); graph.rules.len()];
        for (call, callee, _) in graph.calls() {
            callers[callee as usize].push(call);
        }
        let loops = loops::find(&mut graph, &mut sites, &starts, &left, &callers);
        sharing::decide(&mut graph, &left, &callers);
        let has_cycles = graph.rules.iter().any(|rule| rule.cyclic);
        let (blind, by_goal) = Default::default();
        Ok(Plan { graph, sites, loops, callers, has_cycles, blind, starts, unit, by_goal })
    }

    /// The tables for a goal, made when first needed.
    #[inline]
    pub(crate) fn tables(&self, goal: Goal) -> &Tables {
        self.by_goal[goal as usize].get_or_init(|| {
            let after = match goal {
                Goal::Whole => Lookahead::NONE.with(END),
                Goal::Prefixes => Lookahead::ANYTHING,
            };
            let (graph, slots) = (&self.graph, self.sites.len());
            let mut tables = Tables::new(graph, &self.starts, slots, &self.loops, after);
            tables.glance = Glance::of(graph, slots, &self.loops, after).map(Box::new);
            tables
        })
    }

    /// The name of `rule`, or else of the nearest rule around it that has one.
    pub(crate) fn name_around(&self, mut rule: RuleId) -> String {
        // Only a cycle through a recursive rule could make this endless, and those have names.
        while let Some(&call) = self.callers[rule as usize].first()
            && self.graph.rule(rule).label.as_deref().is_none_or(str::is_empty)
            && !matches!(self.graph.rule(rule).kind, RuleKind::Recursive { .. })
        {
            rule = self.graph.node(call).owner;
        }
        self.graph.name_of(rule)
    }

    /// Whether the rule of `state` might return from there without consuming.
    pub(crate) fn may_return(&self, state: StateId) -> bool {
        state >= self.graph.next_state() || self.starts.may_return(state)
    }
}
