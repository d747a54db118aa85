//! One byte of lookahead: which states are viable, and which branch each fork takes.

use std::sync::Arc;

use rustc_hash::FxHashSet;

use super::glance::Glance;
use super::lookahead::{END, Lookahead};
use super::loops::Loop;
use super::starts::Starts;
use super::state::{ForkKind, Graph, ROOT, State, StateId};
use super::wide::WideForks;

/// The flag on an entry whose branch is not the only viable one. Only such decisions are recorded
/// in a forest or a script.
pub(crate) const CONTESTED: u32 = 1 << 31;

/// The entry where no branch is viable.
pub(crate) const NO_BRANCH: u32 = u32::MAX;

/// For each column, the first viable branch. Equal rows are shared.
pub(crate) type Row = Arc<[u32; END + 1]>;

/// Empty tables are *blind*: every state is viable and every fork contested.
#[derive(Default)]
pub(crate) struct Tables {
    /// By slot.
    pub(crate) rows: Vec<Row>,
    /// The same for the base of a loop, which takes no head. Empty if there is no loop.
    base_rows: Vec<Row>,
    /// For each loop, the choice of a tail. Stopping is the last tail.
    pub(crate) tail_rows: Vec<Row>,
    viable: Vec<Lookahead>,
    pub(crate) wide: WideForks,
    pub(crate) glance: Option<Box<Glance>>,
}

impl Tables {
    /// Tables for a grammar that is followed by `after_root`.
    pub(super) fn new(
        graph: &Graph,
        starts: &Starts,
        slot_count: usize,
        loops: &[Loop],
        after_root: Lookahead,
    ) -> Self {
        let follows = follows(graph, starts, after_root);
        let viable: Vec<Lookahead> = (0..)
            .zip(&graph.nodes)
            .map(|(id, node)| starts.at(id).followed_by(follows[node.owner as usize]))
            .collect();
        let at = |state: StateId| viable[state as usize];
        let mut shared = Rows::default();
        let mut rows = vec![shared.row([]); slot_count];
        for node in &graph.nodes {
            let State::Fork(fork) = &node.state else {
                continue;
            };
            rows[fork.slot as usize] = match (fork.kind, &graph.node(fork.branches[0]).state) {
                // A success of the attempt rules out the fallback, even if nothing can follow it.
                (ForkKind::Committed, State::Call { rule, .. }) => {
                    shared.row([at(graph.rule(*rule).entry), at(fork.branches[1])])
                }
                _ => shared.row(fork.branches.iter().map(|&branch| at(branch))),
            };
        }
        let mut base_rows = if loops.is_empty() { Vec::new() } else { rows.clone() };
        for node in &graph.nodes {
            if let State::Fork(fork) = &node.state
                && fork.kind == ForkKind::Growing
            {
                let base = |to| if graph.node(to).is_baseless { Lookahead::NONE } else { at(to) };
                base_rows[fork.slot as usize] = shared.row(fork.branches.iter().copied().map(base));
            }
        }
        let tail_rows = loops.iter().map(|found| {
            let stop = found.stops.iter().fold(Lookahead::NONE, |set, &state| set | at(state));
            shared.row(found.tails.iter().map(|tail| at(tail.next)).chain([stop]))
        });
        Tables {
            rows,
            base_rows,
            tail_rows: tail_rows.collect(),
            wide: WideForks::of(graph, &viable),
            viable,
            glance: None,
        }
    }

    /// The rows that the fast path guesses by.
    #[inline]
    pub(crate) fn guess_rows(&self) -> &[Row] {
        if self.base_rows.is_empty() { &self.rows } else { &self.base_rows }
    }

    #[inline]
    pub(crate) fn entry(&self, slot: usize, column: usize) -> u32 {
        self.rows.get(slot).map_or(CONTESTED, |row| row[column])
    }

    /// The entry of a fork, if the next byte cannot change it.
    pub(crate) fn uniform_entry(&self, slot: usize) -> Option<u32> {
        let entry = self.entry(slot, END);
        let differs = |row: &Row| row.iter().any(|&other| other != entry);
        (!self.rows.get(slot).is_some_and(differs)).then_some(entry)
    }

    #[inline]
    pub(crate) fn is_viable(&self, state: StateId, column: usize) -> bool {
        self.viable.get(state as usize).is_none_or(|set| set.contains(column))
    }
}

#[derive(Default)]
struct Rows(FxHashSet<Row>);

impl Rows {
    fn row(&mut self, branches: impl IntoIterator<Item = Lookahead>) -> Row {
        let mut row = [NO_BRANCH; END + 1];
        for (branch, viable) in (0..).zip(branches) {
            for column in viable.iter() {
                row[column] =
                    if row[column] == NO_BRANCH { branch } else { row[column] | CONTESTED };
            }
        }
        self.0.get(&row).cloned().unwrap_or_else(|| {
            let row = Arc::new(row);
            self.0.insert(row.clone());
            row
        })
    }
}

/// What can come after each rule: the FOLLOW sets.
fn follows(graph: &Graph, starts: &Starts, after_root: Lookahead) -> Vec<Lookahead> {
    let mut follows: Vec<Lookahead> = (graph.rules.iter())
        .map(|rule| if rule.kind.is_ordinary() { Lookahead::NONE } else { Lookahead::ANYTHING })
        .collect();
    follows[ROOT as usize] = after_root;
    let mut calls_of = vec![Vec::new(); graph.rules.len()];
    for (call, callee, next) in graph.calls() {
        calls_of[graph.node(call).owner as usize].push((callee as usize, next));
    }
    let mut changed: std::collections::VecDeque<usize> = (0..graph.rules.len()).collect();
    let mut queued = vec![true; graph.rules.len()];
    while let Some(caller) = changed.pop_front() {
        queued[caller] = false;
        for &(callee, next) in &calls_of[caller] {
            let set = follows[callee] | starts.at(next).followed_by(follows[caller]);
            if std::mem::replace(&mut follows[callee], set) != set
                && !std::mem::replace(&mut queued[callee], true)
            {
                changed.push_back(callee);
            }
        }
    }
    follows
}
