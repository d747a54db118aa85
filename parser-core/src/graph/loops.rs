//! Finds the left-recursive rules that the fast path can run as loops.
//!
//! `e = e "+" t / e "-" t / t` is a *base*, `t`, that grows by *tails*, `"+" t` and `"-" t`.

use super::builder::Site;
use super::recursion::LeftCalls;
use super::starts::Starts;
use super::state::{CallKind, ForkKind, Graph, RuleId, RuleKind, State, StateId};

/// How the fast path makes a call.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(crate) enum Way {
    #[default]
    Plain,
    /// As a plain call, but one level deeper.
    Recursive,
    /// It runs the loop with this number.
    Loop(u32),
    /// It takes the value that the loop has so far.
    Head,
    /// It cannot: the heap must.
    Refused,
}

pub(crate) struct Loop {
    pub(crate) rule: RuleId,
    pub(crate) fork: StateId,
    pub(crate) first_base: u32,
    /// The branches that start with the rule, each with the state after that call.
    pub(crate) tails: Vec<(u32, StateId)>,
}

/// `returns` has, for each rule, the states that its calls return to.
pub(super) fn find(
    graph: &mut Graph,
    sites: &mut [Site],
    starts: &Starts,
    left: &LeftCalls,
    returns: &[Vec<StateId>],
) -> Vec<Loop> {
    let mut calls_on_cycle = vec![0; graph.rules.len()];
    for &(call, callee) in &left.calls {
        if left.cycles.together(graph.node(call).owner, callee) {
            calls_on_cycle[left.cycles.component(callee)] += 1;
        }
    }
    let direct = |kind: RuleKind| if kind.is_recursive() { Way::Recursive } else { Way::Plain };
    let mut ways: Vec<Way> = graph.rules.iter().map(|rule| direct(rule.kind)).collect();
    let mut loops = Vec::new();
    for rule in (0..graph.next_rule()).filter(|&rule| graph.rule(rule).left_recursive) {
        let on_cycle = calls_on_cycle[left.cycles.component(rule)];
        ways[rule as usize] = match as_loop(graph, starts, returns, rule, on_cycle) {
            Some(found) => {
                loops.push(found);
                Way::Loop(loops.len() as u32 - 1)
            }
            None => Way::Refused,
        };
    }
    for Loop { rule, fork, tails, .. } in &loops {
        for &(branch, next) in tails {
            if let State::Fork(fork) = &mut graph.node_mut(*fork).state {
                fork.kind = ForkKind::Growing;
                let head = fork.branches[branch as usize];
                graph.node_mut(head).state =
                    State::Call { rule: *rule, next, kind: CallKind::Head };
            }
        }
    }
    for site in sites {
        site.way = match graph.node(site.state).state {
            State::Call { kind: CallKind::Head, .. } => Way::Head,
            State::Call { rule, .. } => ways[rule as usize],
            _ => Way::Plain,
        };
    }
    loops
}

/// The loop of `rule`, if it accounts for all `calls_on_cycle` left-recursive calls.
fn as_loop(
    graph: &Graph,
    starts: &Starts,
    returns: &[Vec<StateId>],
    rule: RuleId,
    calls_on_cycle: usize,
) -> Option<Loop> {
    let mut entry = graph.rule(rule).entry;
    if graph.rule(rule).cyclic || starts.may_return(entry) {
        return None;
    }
    // Labels and boxes may wrap the choice.
    let mut wrappers = 0;
    while let State::Call { rule: inner, next, .. } = graph.node(entry).state
        && graph.rule(inner).kind == RuleKind::Plain
        && returns[inner as usize].len() == 1
        && matches!(graph.node(next).state, State::Return)
    {
        entry = graph.rule(inner).entry;
        wrappers += 1;
    }
    let State::Fork(fork) = &graph.node(entry).state else {
        return None;
    };
    let is_whole_body = matches!(graph.node(fork.exit).state, State::Return);
    let tails: Vec<_> = (0..)
        .zip(&fork.branches)
        .filter_map(|(branch, &state)| match graph.node(state).state {
            State::Call { rule: callee, next, .. } if callee == rule => Some((branch, next)),
            _ => None,
        })
        .collect();
    // A repeat can come back to the call that starts it, after consuming.
    let only_at_start =
        |&(branch, _): &(u32, StateId)| graph.node(fork.branches[branch as usize]).ways_in == 1;
    let is_loop = is_whole_body
        && fork.kind == ForkKind::Free
        && tails.iter().all(only_at_start)
        && wrappers + tails.len() == calls_on_cycle;
    let is_base = |branch: &u32| tails.iter().all(|(tail, _)| tail != branch);
    let first_base = (0..fork.branches.len() as u32).find(is_base)?;
    is_loop.then_some(Loop { rule, fork: entry, first_base, tails })
}
