//! A plan, with all that the engines learn about it and keep between parses.

use std::ops::Deref;
use std::sync::OnceLock;

use super::automaton::Regular;
use super::heap::{Heaps, Loan};
use crate::graph::{Goal, Inventory, Plan, State, Terminal};
use crate::input::Unit;

pub(crate) struct Prepared {
    plan: Plan,
    heaps: Heaps,
    /// Made for the first verdict.
    verdicts: OnceLock<Verdicts>,
    /// Made for the first repair.
    inventory: OnceLock<Inventory>,
}

/// The quickest way to a verdict.
pub(crate) enum Verdicts {
    Regular(Regular),
    /// The grammar reads a byte at a time, which the automaton does better than a guess.
    Heap,
    Guess,
}

impl Prepared {
    pub(crate) fn new(plan: Plan) -> Self {
        Prepared {
            plan,
            heaps: Heaps::default(),
            verdicts: OnceLock::new(),
            inventory: OnceLock::new(),
        }
    }

    pub(crate) fn inventory(&self) -> &Inventory {
        self.inventory.get_or_init(|| Inventory::of(&self.plan.graph, self.plan.unit))
    }

    pub(crate) fn heap(&self, goal: Goal) -> Loan {
        self.heaps.lend(&self.plan, goal)
    }

    #[inline]
    pub(crate) fn verdicts(&self) -> &Verdicts {
        self.verdicts.get_or_init(|| {
            let graph = &self.plan.graph;
            let is_bytewise = graph.nodes.iter().all(|node| match &node.state {
                State::Token { terminal, .. } => {
                    matches!(terminal, Terminal::Literal(_) | Terminal::Item { .. })
                }
                _ => true,
            });
            let asks = graph.rules.iter().any(|rule| rule.kind.is_question());
            match self.plan.unit != Unit::Tokens && is_bytewise && !asks {
                true => Regular::of(&self.plan).map_or(Verdicts::Heap, Verdicts::Regular),
                false => Verdicts::Guess,
            }
        })
    }
}

impl Deref for Prepared {
    type Target = Plan;

    #[inline(always)]
    fn deref(&self) -> &Plan {
        &self.plan
    }
}
