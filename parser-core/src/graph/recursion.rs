//! Finds each kind of recursion, and refuses the kinds that have no meaning.

use super::components::Cycles;
use super::lookahead::EMPTY;
use super::starts::Starts;
use super::state::{CallKind, Graph, RuleId, RuleKind, State, StateId};
use crate::error::{GrammarError, GrammarErrorKind};

/// The calls that a rule can make before it consumes, and the cycles that they form.
pub(super) struct LeftCalls {
    /// The state of each call, and its callee, in the order of the states.
    pub(super) calls: Vec<(StateId, RuleId)>,
    pub(super) cycles: Cycles,
}

/// Marks the left-recursive rules, the cyclic rules and the jumps.
pub(super) fn classify(graph: &mut Graph, starts: &Starts) -> Result<LeftCalls, GrammarError> {
    let early = before_consuming(graph, starts);
    let cycles_where = |wanted: &dyn Fn(StateId, RuleId, StateId) -> bool| {
        let calls = graph.calls().filter(|&(call, callee, next)| wanted(call, callee, next));
        let edges: Vec<_> =
            calls.map(|(call, callee, _)| (graph.node(call).owner, callee)).collect();
        Cycles::of(graph.rules.len(), &edges)
    };
    let left = cycles_where(&|call, _, _| early[call as usize]);
    let unit = cycles_where(&|call, callee, next| {
        let consumes = matches!(graph.rule(callee).kind, RuleKind::Bind { consumes: true, .. });
        early[call as usize] && starts.may_return(next) && !consumes
    });
    let may_jump = |callee: RuleId, next: StateId| {
        use RuleKind::{Fallback, Plain, Recursive};
        matches!(graph.node(next).state, State::Return)
            && matches!(graph.rule(callee).kind, Plain | Recursive { .. } | Fallback)
            && !left.contains(callee)
    };
    let tail = cycles_where(&|_, callee, next| may_jump(callee, next));
    let jumps: Vec<_> = graph
        .calls()
        .filter(|&(call, to, next)| may_jump(to, next) && tail.together(graph.node(call).owner, to))
        .collect();

    for rule in 0..graph.next_rule() {
        check(graph, starts, rule, &left, &unit)?;
    }
    for (id, rule) in (0..).zip(&mut graph.rules) {
        rule.left_recursive &= left.contains(id);
        rule.cyclic &= unit.contains(id);
    }
    for (call, rule, next) in jumps {
        graph.node_mut(call).state = State::Call { rule, next, kind: CallKind::Jump };
        graph.node_mut(graph.rule(rule).entry).ways_in = 2;
    }
    let calls = graph.calls().filter(|&(call, ..)| early[call as usize]);
    Ok(LeftCalls { calls: calls.map(|(call, callee, _)| (call, callee)).collect(), cycles: left })
}

/// For each state, whether its rule can reach it without consuming.
fn before_consuming(graph: &Graph, starts: &Starts) -> Vec<bool> {
    let mut early = vec![false; graph.nodes.len()];
    let mut stack: Vec<StateId> = graph.rules.iter().map(|rule| rule.entry).collect();
    while let Some(id) = stack.pop() {
        if std::mem::replace(&mut early[id as usize], true) {
            continue;
        }
        let state = &graph.node(id).state;
        let may_be_empty = match state {
            State::Token { terminal, .. } => terminal.starts().contains(EMPTY),
            State::Call { rule, .. } => starts.call(graph, *rule).contains(EMPTY),
            _ => true,
        };
        if may_be_empty {
            state.for_each_successor(|next| stack.push(next));
        }
    }
    early
}

fn check(
    graph: &Graph,
    starts: &Starts,
    id: RuleId,
    left: &Cycles,
    unit: &Cycles,
) -> Result<(), GrammarError> {
    let rule = graph.rule(id);
    if rule.kind == (RuleKind::NonEmpty { checked: true }) && starts.may_return(rule.entry) {
        let message =
            format!("`consuming` is applied to {}, which can match nothing", graph.name_of(id));
        return Err(GrammarError::new(GrammarErrorKind::MayBeEmpty, message));
    }
    let (cycles, fault) = match rule.kind {
        RuleKind::Peek | RuleKind::Not => (left, "is left-recursive through a lookahead"),
        RuleKind::Attempt | RuleKind::Fallback => {
            (left, "is left-recursive through a committed choice")
        }
        RuleKind::First => (left, "is left-recursive through `first`"),
        RuleKind::Longest => (left, "is left-recursive through `longest`"),
        RuleKind::Recursive { guarded: true } => (left, "is used outside its guard"),
        RuleKind::Filter { .. } => (unit, "derives itself through a `filter`"),
        RuleKind::Bind { .. } => (unit, "derives itself through a `bind`"),
        _ => return Ok(()),
    };
    if !cycles.contains(id) {
        return Ok(());
    }
    let culprit = (0..graph.next_rule())
        .find(|&other| graph.rule(other).kind.is_recursive() && cycles.together(id, other));
    let message = format!("{} {fault}", graph.name_of(culprit.unwrap_or(id)));
    Err(GrammarError::new(GrammarErrorKind::LeftRecursion, message))
}
