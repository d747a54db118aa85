//! A graph with its analysis: all that a parser knows before it sees input.

use std::sync::OnceLock;

use super::builder::Site;
use super::lookahead::{END, Lookahead};
use super::loops::{self, Loop};
use super::recursion;
use super::starts::Starts;
use super::state::{Graph, StateId};
use super::tables::Tables;
use crate::error::GrammarError;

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
    /// For each rule, the states that its calls return to, apart from the heads of loops.
    pub(crate) returns: Vec<Vec<StateId>>,
    /// For each rule, the tails that can follow its return because its body is a loop's fork.
    pub(crate) tails: Vec<Vec<StateId>>,
    /// How many recursive rules can be entered at one offset, only to fail.
    pub(crate) nesting_slack: usize,
    pub(crate) blind: Tables,
    starts: Starts,
    by_goal: [OnceLock<Tables>; 2],
}

impl Plan {
    pub(crate) fn new(mut graph: Graph, mut sites: Vec<Site>) -> Result<Self, GrammarError> {
        let starts = Starts::of(&graph);
        let left = recursion::classify(&mut graph, &starts)?;
        let mut returns = vec![Vec::new(); graph.rules.len()];
        for (_, callee, next) in graph.calls() {
            returns[callee as usize].push(next);
        }
        let loops = loops::find(&mut graph, &mut sites, &starts, &left, &returns);
        let mut tails = vec![Vec::new(); graph.rules.len()];
        for found in &loops {
            let states: Vec<StateId> = found.tails.iter().map(|&(_, tail)| tail).collect();
            let exits = &mut returns[found.rule as usize];
            for tail in &states {
                if let Some(index) = exits.iter().position(|exit| exit == tail) {
                    exits.swap_remove(index);
                }
            }
            tails[graph.node(found.fork).owner as usize] = states;
        }
        let nesting_slack = graph.rules.iter().filter(|rule| rule.kind.is_recursive()).count();
        let (blind, by_goal) = Default::default();
        Ok(Plan { graph, sites, loops, returns, tails, nesting_slack, blind, starts, by_goal })
    }

    /// The tables for a goal, made when first needed.
    #[inline]
    pub(crate) fn tables(&self, goal: Goal) -> &Tables {
        self.by_goal[goal as usize].get_or_init(|| {
            let after = match goal {
                Goal::Whole => Lookahead::NONE.with(END),
                Goal::Prefixes => Lookahead::ANYTHING,
            };
            Tables::new(
                &self.graph,
                &self.starts,
                self.sites.len(),
                &self.loops,
                &self.returns,
                after,
            )
        })
    }

    /// Whether the rule of `state` might return from there without consuming.
    pub(crate) fn may_return(&self, state: StateId) -> bool {
        state >= self.graph.next_state() || self.starts.may_return(state)
    }
}
