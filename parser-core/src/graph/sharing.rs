//! Decides how the heap makes each call: inside its caller, in a shared frame, or as a question.

use super::components::Cycles;
use super::recursion::LeftCalls;
use super::state::{CallKind, Graph, RuleId, State, StateId};

/// `callers` has the call states of each rule.
pub(super) fn decide(graph: &mut Graph, left: &LeftCalls, callers: &[Vec<StateId>]) {
    let edges: Vec<_> = graph.calls().map(|(call, to, _)| (graph.node(call).owner, to)).collect();
    let cycles = Cycles::of(graph.rules.len(), &edges);
    for (id, rule) in (0..).zip(&mut graph.rules) {
        // Every cycle has a rule that is also called from outside it, so these break them all.
        rule.has_frames = cycles.contains(id) && callers[id as usize].len() > 1 || rule.cyclic;
        rule.may_reenter = left.cycles.contains(id);
    }
    let mut is_asked = under_questions(graph, &cycles, callers, &edges);
    asked_at_every_level(graph, &cycles, &edges).for_each(|rule| is_asked[rule as usize] = true);
    let is_left_recursive = |call: StateId, callee: RuleId, graph: &Graph| {
        left.cycles.together(graph.node(call).owner, callee)
            && left.calls.binary_search(&(call, callee)).is_ok()
    };
    for callee in (0..graph.next_rule()).filter(|&rule| is_asked[rule as usize]) {
        for &call in &callers[callee as usize] {
            if !is_left_recursive(call, callee, graph)
                && let State::Call { kind: kind @ CallKind::Ordinary, .. } =
                    &mut graph.node_mut(call).state
            {
                *kind = CallKind::Asked;
            }
        }
    }
}

/// For each rule: whether a question that recurses has it in common with other callers. Runs share
/// no frames, so in `s = "(" peek(s) s ")"` each level would read all those inside it again.
fn under_questions(
    graph: &Graph,
    cycles: &Cycles,
    callers: &[Vec<StateId>],
    edges: &[(RuleId, RuleId)],
) -> Vec<bool> {
    let mut callees = vec![Vec::new(); graph.rules.len()];
    for &(from, to) in edges.iter().filter(|&&(from, to)| cycles.together(from, to)) {
        callees[from as usize].push(to);
    }
    let mut is_asked = vec![false; graph.rules.len()];
    let mut stack: Vec<RuleId> =
        (0..graph.next_rule()).filter(|&rule| graph.rule(rule).kind.is_question()).collect();
    while let Some(rule) = stack.pop() {
        for callee in std::mem::take(&mut callees[rule as usize]) {
            match callers[callee as usize].len() {
                1 => stack.push(callee),
                _ => is_asked[callee as usize] = !graph.rule(callee).cyclic,
            }
        }
    }
    is_asked
}

/// The recursive rules that a question leads to, where another recursion asks it. In
/// `s = "(" peek(balanced) s ")"` too, each level would read all those inside it again.
fn asked_at_every_level(
    graph: &Graph,
    cycles: &Cycles,
    edges: &[(RuleId, RuleId)],
) -> impl Iterator<Item = RuleId> {
    let mut callees = vec![Vec::new(); graph.rules.len()];
    edges.iter().for_each(|&(from, to)| callees[from as usize].push(to));
    // What `from` calls, and what those call in turn unless they are recursive.
    let below = |from: &dyn Fn(RuleId) -> bool| {
        let mut is_below = vec![false; graph.rules.len()];
        let mut stack: Vec<RuleId> = (0..graph.next_rule()).filter(|&rule| from(rule)).collect();
        while let Some(rule) = stack.pop() {
            for &callee in &callees[rule as usize] {
                let is_new = !std::mem::replace(&mut is_below[callee as usize], true);
                stack.extend((is_new && !cycles.contains(callee)).then_some(callee));
            }
        }
        is_below
    };
    let is_inside = below(&|rule| cycles.contains(rule));
    let is_under = below(&|rule| {
        graph.rule(rule).kind.is_question() && is_inside[rule as usize] && !cycles.contains(rule)
    });
    (0..graph.next_rule()).filter(move |&rule| {
        is_under[rule as usize] && graph.rule(rule).has_frames && !graph.rule(rule).cyclic
    })
}
