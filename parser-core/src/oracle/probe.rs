//! Follows the untried branches of a choice through the graph, for a few steps, to see if they die.
//!
//! A probe does not know the call stack, so a return goes to every caller. It lets filters pass and
//! keeps every result of `first`. It finds too many ways on, never too few.

use super::state::{Oracle, Scout};
use super::trail::Open;
use crate::graph::{
    CONTESTED, CallKind, Goal, NO_BRANCH, ROOT, RuleId, RuleKind, State, StateId, Terminal,
};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Fate {
    Dead,
    /// All that survives is where the branch that was taken ended.
    Merged,
    Unknown,
}

/// The most steps for one choice.
pub(super) const PATIENCE: usize = 4096;

/// Where a probe may stop.
#[derive(Clone, Copy)]
pub(super) struct Bounds {
    pub(super) steps: usize,
    /// The exit of the fork, and the offset at which the branch taken came there.
    pub(super) merge: Option<(StateId, usize)>,
    /// Successes of the whole grammar of at most this length do not count.
    pub(super) longest: Option<usize>,
}

impl Oracle<'_> {
    pub(super) fn fate(&mut self, open: Open, longest: Option<usize>) -> Fate {
        let (state, branch, start, end) = match open {
            Open::Fork { state, branch, start, end } => (state, branch, start, end),
            Open::Merged => return Fate::Merged,
            Open::Blocked => return Fate::Unknown,
        };
        let State::Fork(fork) = &self.context.plan.graph.node(state).state else {
            return Fate::Unknown;
        };
        let bounds = Bounds { steps: PATIENCE, merge: Some((fork.exit, end)), longest };
        self.probe(&fork.branches[branch as usize..], start, bounds)
    }

    pub(super) fn probe(&mut self, states: &[StateId], at: usize, bounds: Bounds) -> Fate {
        self.scratch().calls.clear();
        self.scratch().scouts.clear();
        self.send(states, Scout { state: 0, call: 0, at, outside: false });
        let (mut fate, mut steps) = (Fate::Dead, 0);
        'scouts: while let Some(mut scout) = self.scratch().scouts.pop() {
            loop {
                if bounds.merge == Some((scout.state, scout.at))
                    && scout.call == 0
                    && !scout.outside
                {
                    fate = Fate::Merged;
                    break;
                }
                steps += 1;
                match self.scout(&mut scout, bounds.longest).filter(|_| steps <= bounds.steps) {
                    Some(true) => {}
                    Some(false) => break,
                    None => {
                        fate = Fate::Unknown;
                        break 'scouts;
                    }
                }
            }
        }
        self.spend(steps / 4).map_or(Fate::Unknown, |()| fate)
    }

    #[inline]
    fn send(&mut self, states: &[StateId], scout: Scout) {
        let (tables, column) = (self.context.tables, self.tape.column(scout.at));
        self.hungry |= scout.at == self.tape.len;
        let viable = states.iter().filter(|&&state| tables.is_viable(state, column));
        viable.for_each(|&state| self.scratch().scouts.push(Scout { state, ..scout }));
    }

    /// One step: whether the scout goes on, or `None` if it may well be part of a parse.
    #[inline(always)]
    fn scout(&mut self, scout: &mut Scout, longest: Option<usize>) -> Option<bool> {
        let graph = &self.context.plan.graph;
        let node = graph.node(scout.state);
        scout.state = match &node.state {
            // A loop's tails are tried when its rule returns.
            State::Fail | State::Call { kind: CallKind::Head, .. } => return Some(false),
            State::Token { terminal, next, .. } => {
                let Some(end) = self.end_of(terminal, scout.at) else {
                    return Some(false);
                };
                scout.at = end;
                *next
            }
            State::Fork(fork) => {
                self.hungry |= scout.at == self.tape.len;
                let entry =
                    self.context.tables.entry(fork.slot as usize, self.tape.column(scout.at));
                if entry >= CONTESTED {
                    if entry != NO_BRANCH {
                        self.send(&fork.branches, *scout);
                    }
                    return Some(false);
                }
                fork.branches[entry as usize]
            }
            &State::Call { rule, next, .. } => match graph.rule(rule).kind {
                RuleKind::Bind { .. } => return None,
                RuleKind::Not if self.is_one_token_that_matches(rule, scout.at) => {
                    return Some(false);
                }
                RuleKind::Not | RuleKind::Peek => next,
                _ => {
                    self.scratch().calls.push((next, scout.call));
                    scout.call = self.scratch().calls.len() as u32;
                    graph.rule(rule).entry
                }
            },
            State::Return => return self.scout_return(node.owner, scout, longest),
            &State::Enter { next } | &State::Leave { next } => {
                scout.outside |= scout.call == 0;
                next
            }
            State::Again(again) => {
                scout.outside |= scout.call == 0;
                self.send(&[again.round], *scout);
                again.leave
            }
        };
        Some(true)
    }

    #[inline]
    fn scout_return(
        &mut self,
        rule: RuleId,
        scout: &mut Scout,
        longest: Option<usize>,
    ) -> Option<bool> {
        let plan = self.context.plan;
        scout.outside |= scout.call == 0;
        if !plan.tails[rule as usize].is_empty() {
            self.send(&plan.tails[rule as usize], *scout);
        }
        if scout.call > 0 {
            (scout.state, scout.call) = self.scratch().calls[scout.call as usize - 1];
            Some(true)
        } else if rule == ROOT {
            let counts = match self.context.goal {
                Goal::Whole => scout.at == self.tape.len,
                Goal::Prefixes => Some(scout.at) > longest,
            };
            (!counts).then_some(false)
        } else if plan.graph.rule(rule).kind.is_ordinary() {
            self.send(&plan.returns[rule as usize], *scout);
            Some(false)
        } else {
            None
        }
    }

    #[inline(always)]
    fn end_of(&mut self, terminal: &Terminal, at: usize) -> Option<usize> {
        let scanned = terminal.scan(&self.tape, at, self.items);
        self.hungry |= scanned.hungry;
        scanned.end
    }

    /// The usual guard of a keyword, which is worth knowing exactly.
    fn is_one_token_that_matches(&mut self, rule: RuleId, at: usize) -> bool {
        let graph = &self.context.plan.graph;
        let token = graph.rule(rule).only_token(|state| graph.node(state));
        token.is_some_and(|terminal| self.end_of(terminal, at).is_some())
    }
}
