//! Finds the left-recursive rules that the fast path can run as loops.
//!
//! `e = e "+" t / e "-" t / t` is a *base*, `t`, that grows by *tails*, `"+" t` and `"-" t`. The call
//! of `e` before a tail is its *head*. It may stand behind labels, boxes, choices and other rules. A call
//! of one of those from elsewhere is left to the heap.

use super::builder::Site;
use super::recursion::LeftCalls;
use super::starts::Starts;
use super::state::{ForkKind, Graph, RuleId, RuleKind, State, StateId};

/// How deep the search for heads goes.
const DEEPEST_HEAD: usize = 64;

/// How the fast path makes a call.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(crate) enum Entry {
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
    pub(crate) tails: Vec<Tail>,
    /// Where the rule's other callers go on.
    pub(super) stops: Vec<StateId>,
}

impl Loop {
    /// Whether a parse with more rounds comes before one with fewer: its one tail is its first branch.
    pub(crate) fn is_greedy(&self) -> bool {
        matches!(&self.tails[..], [only] if only.path.iter().all(|&branch| branch == 0))
    }
}

pub(crate) struct Tail {
    /// The branch taken at each fork from the start of the rule to the head.
    pub(crate) path: Box<[u32]>,
    /// The recursive rules that a round puts around the value so far.
    pub(crate) depth: usize,
    /// The state after the head.
    pub(crate) next: StateId,
}

/// `callers` has the call states of each rule.
pub(super) fn find(
    graph: &mut Graph,
    sites: &mut [Site],
    starts: &Starts,
    left: &LeftCalls,
    callers: &[Vec<StateId>],
) -> Vec<Loop> {
    let mut calls_on_cycle = vec![0; graph.rules.len()];
    let mut callers_on_cycle = vec![0; graph.rules.len()];
    for &(call, callee) in &left.calls {
        if left.cycles.together(graph.node(call).owner, callee) {
            calls_on_cycle[left.cycles.component(callee)] += 1;
            callers_on_cycle[callee as usize] += 1;
        }
    }
    let direct = |kind: RuleKind| if kind.is_recursive() { Entry::Recursive } else { Entry::Plain };
    let mut entries: Vec<Entry> = (graph.rules.iter())
        .map(|rule| if rule.left_recursive { Entry::Refused } else { direct(rule.kind) })
        .collect();
    let (mut loops, mut heads, mut between) = (Vec::new(), Vec::new(), Vec::new());
    for rule in 0..graph.next_rule() {
        let (entry, callers_here) = (graph.rule(rule).entry, &callers[rule as usize]);
        let may_loop = graph.rule(rule).left_recursive && callers_here.len() > 1;
        if !may_loop || graph.rule(rule).cyclic || starts.may_return(entry) {
            continue;
        }
        let mut search = HeadSearch {
            graph,
            left,
            callers_on_cycle: &callers_on_cycle,
            rule,
            found: Heads::default(),
        };
        search.visit(entry, &mut Vec::new(), 1, DEEPEST_HEAD);
        let found = search.found;
        if found.calls.len() + found.between.len() != calls_on_cycle[left.cycles.component(rule)] {
            continue;
        }
        // A cycle has one loop.
        calls_on_cycle[left.cycles.component(rule)] = usize::MAX;
        for &fork in &found.forks {
            if let State::Fork(fork) = &mut graph.node_mut(fork).state {
                fork.kind = ForkKind::Growing;
            }
        }
        found.baseless.iter().for_each(|&state| graph.node_mut(state).is_baseless = true);
        for &(_, callee) in &found.between {
            entries[callee as usize] = Entry::Refused;
        }
        entries[rule as usize] = Entry::Loop(loops.len() as u32);
        let others = callers_here.iter().filter(|call| !found.calls.contains(call));
        let stops = others.map(|&call| graph.after_call(call)).collect();
        loops.push(Loop { rule, tails: found.tails, stops });
        heads.extend(found.calls);
        between.extend(found.between.iter().map(|it| it.0));
    }
    heads.sort_unstable();
    between.sort_unstable();
    for site in sites {
        site.leads_to_head = between.binary_search(&site.state).is_ok();
        site.entry = match graph.node(site.state).state {
            _ if heads.binary_search(&site.state).is_ok() => Entry::Head,
            State::Call { rule, .. } if site.leads_to_head => direct(graph.rule(rule).kind),
            State::Call { rule, .. } => entries[rule as usize],
            _ => Entry::Plain,
        };
    }
    loops
}

#[derive(Default)]
struct Heads {
    calls: Vec<StateId>,
    tails: Vec<Tail>,
    /// The calls and the forks on the way to them.
    between: Vec<(StateId, RuleId)>,
    forks: Vec<StateId>,
    /// The branches of those forks that lead to heads alone.
    baseless: Vec<StateId>,
}

struct HeadSearch<'a> {
    graph: &'a Graph,
    left: &'a LeftCalls,
    callers_on_cycle: &'a [usize],
    rule: RuleId,
    found: Heads,
}

impl HeadSearch<'_> {
    /// Notes the heads that `state` starts with, and tells whether it can start with anything else.
    fn visit(&mut self, state: StateId, path: &mut Vec<u32>, depth: usize, fuel: usize) -> bool {
        let node = self.graph.node(state);
        match &node.state {
            // A repeat can come back here after consuming.
            _ if node.is_join() || fuel == 0 => true,
            &State::Call { rule, next, .. } if rule == self.rule => {
                self.found.calls.push(state);
                self.found.tails.push(Tail { path: path[..].into(), depth, next });
                false
            }
            &State::Call { rule, .. } if self.is_between(rule) => {
                self.found.between.push((state, rule));
                let rule = self.graph.rule(rule);
                self.visit(
                    rule.entry,
                    path,
                    depth + usize::from(rule.kind.is_recursive()),
                    fuel - 1,
                )
            }
            State::Fork(fork) if fork.kind == ForkKind::Free => {
                let (heads_before, mut has_base) = (self.found.calls.len(), false);
                for (branch, &to) in (0..).zip(&fork.branches) {
                    path.push(branch);
                    match self.visit(to, path, depth, fuel - 1) {
                        true => has_base = true,
                        false => self.found.baseless.push(to),
                    }
                    path.pop();
                }
                if self.found.calls.len() > heads_before {
                    self.found.forks.push(state);
                }
                has_base
            }
            _ => true,
        }
    }

    fn is_between(&self, rule: RuleId) -> bool {
        matches!(self.graph.rule(rule).kind, RuleKind::Plain | RuleKind::Recursive { .. })
            && self.callers_on_cycle[rule as usize] == 1
            && self.left.cycles.together(rule, self.rule)
    }
}
