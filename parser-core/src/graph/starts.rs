//! What each state can start with before its rule returns: the FIRST sets.
//!
//! They may be too large but never too small. Lookaheads and filters are taken to pass.

use std::collections::VecDeque;

use super::lookahead::{EMPTY, Lookahead};
use super::state::{Graph, RuleId, RuleKind, State, StateId};
use super::terminal::Terminal;

pub(super) struct Starts(Vec<Lookahead>);

impl Starts {
    pub(super) fn of(graph: &Graph) -> Self {
        Starts::by(graph, Terminal::starts)
    }

    /// With the columns that `starts_of` gives each terminal.
    pub(super) fn by(graph: &Graph, starts_of: impl Fn(&Terminal) -> Lookahead) -> Self {
        let mut users: Vec<Vec<StateId>> = vec![Vec::new(); graph.nodes.len()];
        for (id, node) in (0..).zip(&graph.nodes) {
            node.state.for_each_successor(|next| users[next as usize].push(id));
            if let State::Call { rule, .. } = node.state {
                users[graph.rule(rule).entry as usize].push(id);
            }
        }
        let mut starts = Starts(vec![Lookahead::NONE; graph.nodes.len()]);
        let mut changed: VecDeque<StateId> = (0..graph.next_state()).collect();
        let mut queued = vec![true; graph.nodes.len()];
        for (set, node) in starts.0.iter_mut().zip(&graph.nodes) {
            if let State::Return = node.state {
                *set = Lookahead::TRANSPARENT;
            }
        }
        while let Some(state) = changed.pop_front() {
            queued[state as usize] = false;
            for &user in &users[state as usize] {
                let set = match &graph.node(user).state {
                    State::Token { terminal, next, .. } => {
                        starts_of(terminal).then(starts.at(*next))
                    }
                    State::Call { rule, next, .. } => {
                        starts.call(graph, *rule).then(starts.at(*next))
                    }
                    // Adding the one successor that changed keeps a wide fork linear.
                    _ => starts.at(user) | starts.at(state),
                };
                if std::mem::replace(&mut starts.0[user as usize], set) != set
                    && !std::mem::replace(&mut queued[user as usize], true)
                {
                    changed.push_back(user);
                }
            }
        }
        starts
    }

    pub(super) fn at(&self, state: StateId) -> Lookahead {
        self.0[state as usize]
    }

    /// Whether the rule of `state` can return from there without consuming.
    pub(super) fn may_return(&self, state: StateId) -> bool {
        self.at(state).contains(EMPTY)
    }

    /// The starts of a call to `rule`.
    pub(super) fn call(&self, graph: &Graph, rule: RuleId) -> Lookahead {
        let rule = graph.rule(rule);
        let body = self.at(rule.entry);
        match rule.kind {
            RuleKind::Peek | RuleKind::Not => Lookahead::TRANSPARENT,
            RuleKind::NonEmpty { .. } => body.columns(),
            RuleKind::Bind { consumes: true, .. } => body.then(Lookahead::ANYTHING),
            RuleKind::Bind { .. } => body.then(Lookahead::ANYTHING.with(EMPTY)),
            _ => body,
        }
    }
}
