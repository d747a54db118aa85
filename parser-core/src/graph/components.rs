//! Which rules lie on a cycle together: Kosaraju's algorithm, without recursion.

use super::state::RuleId;

pub(crate) struct Cycles {
    /// For each rule, one rule of its strongly connected component.
    leader: Vec<RuleId>,
    on_cycle: Vec<bool>,
}

impl Cycles {
    pub(crate) fn of(rule_count: usize, edges: &[(RuleId, RuleId)]) -> Self {
        let (mut forward, mut backward) = (vec![vec![]; rule_count], vec![vec![]; rule_count]);
        for &(from, to) in edges {
            forward[from as usize].push(to);
            backward[to as usize].push(from);
        }
        let mut leader = vec![RuleId::MAX; rule_count];
        for root in finishing_order(forward).into_iter().rev() {
            let mut stack = vec![root];
            while let Some(rule) = stack.pop() {
                if leader[rule as usize] == RuleId::MAX {
                    leader[rule as usize] = root;
                    stack.extend(&backward[rule as usize]);
                }
            }
        }
        let mut cycles = Cycles { leader, on_cycle: vec![false; rule_count] };
        for &(from, to) in edges {
            cycles.on_cycle[from as usize] |= cycles.together(from, to);
        }
        cycles
    }

    pub(crate) fn contains(&self, rule: RuleId) -> bool {
        self.on_cycle[rule as usize]
    }

    pub(super) fn together(&self, a: RuleId, b: RuleId) -> bool {
        self.leader[a as usize] == self.leader[b as usize]
    }

    /// One number for all the rules of a component.
    pub(super) fn component(&self, rule: RuleId) -> usize {
        self.leader[rule as usize] as usize
    }
}

fn finishing_order(mut unexplored: Vec<Vec<RuleId>>) -> Vec<RuleId> {
    let mut seen = vec![false; unexplored.len()];
    let (mut order, mut path) = (Vec::new(), Vec::new());
    for root in 0..unexplored.len() {
        if !std::mem::replace(&mut seen[root], true) {
            path.push(root as RuleId);
        }
        while let Some(&rule) = path.last() {
            match unexplored[rule as usize].pop() {
                Some(next) if std::mem::replace(&mut seen[next as usize], true) => {}
                Some(next) => path.push(next),
                None => order.extend(path.pop()),
            }
        }
    }
    order
}
