//! Cycles of epsilon edges. A subset holds all of one or none of it, so one state can lead it.
//!
//! Without that, each edge into a cycle would walk all around it. Priorities tell the states of
//! a cycle apart, so an NFA that has them stays as it is.

use super::flat::{FlatNfa, Targets};
use crate::graph::Rows;

impl<V: Ord> FlatNfa<V> {
    /// Makes every edge into a cycle enter at its leader. Subsets stay the same.
    pub(super) fn enter_cycles_alike(&mut self) {
        if let Some(leaders) = self.leaders() {
            self.redirect(&leaders);
        }
    }

    /// Gives all that a cycle has to its leader, which then stands for it in subsets.
    pub(crate) fn contract_cycles(&mut self) {
        let Some(leaders) = self.leaders() else {
            return;
        };
        self.redirect(&leaders);
        self.expansions.items_mut().iter_mut().for_each(|state| *state = leaders[*state as usize]);
        self.expansions = gathered(&self.expansions, &leaders);
        self.edges = gathered(&self.edges, &leaders);
        for (state, &leader) in leaders.iter().enumerate().take(self.values.len()) {
            let values = [state, leader as usize].map(|state| self.values[state].take());
            self.values[leader as usize] = values.into_iter().flatten().min();
        }
    }

    fn redirect(&mut self, leaders: &[Targets]) {
        let targets = self.edges.items_mut().iter_mut().map(|edge| &mut edge.targets);
        targets.chain(&mut self.starts).for_each(|targets| *targets = leaders[*targets as usize]);
    }

    /// The leader of each [`Targets`], if there is a cycle. This is Gabow's path-based search for
    /// strongly connected components.
    fn leaders(&self) -> Option<Vec<Targets>> {
        const UNSEEN: u32 = u32::MAX;
        const DONE: u32 = u32::MAX - 1;
        if self.prioritized || !self.has_expansions() {
            return None;
        }
        let mut leaders: Vec<_> = (0..self.targets_count() as Targets).collect();
        // The states whose leader is not known yet, the place of each among them, and the places
        // at which a component may still begin.
        let (mut open, mut places, mut roots) =
            (Vec::new(), vec![UNSEEN; leaders.len()], Vec::new());
        let (mut path, mut has_cycle) = (Vec::new(), false);
        for first in 0..self.values.len() as Targets {
            let mut next = Some(first);
            loop {
                match next.map(|state| (state, places[state as usize])) {
                    Some((state, UNSEEN)) if !self.expansions[state].is_empty() => {
                        places[state as usize] = open.len() as u32;
                        roots.push(open.len() as u32);
                        open.push(state);
                        path.push((state, self.expansions[state].iter()));
                    }
                    Some((_, place)) => while roots.pop_if(|root| *root > place).is_some() {},
                    None => {
                        let (state, _) = path.pop().expect("its successors just ran out");
                        if let Some(root) = roots.pop_if(|root| *root == places[state as usize]) {
                            for member in open.drain(root as usize..) {
                                (leaders[member as usize], places[member as usize]) = (state, DONE);
                                has_cycle |= member != state;
                            }
                        }
                    }
                }
                let Some((_, successors)) = path.last_mut() else { break };
                next = successors.next().copied();
            }
        }
        has_cycle.then_some(leaders)
    }
}

/// Each row moved to that of its leader, without repeats.
fn gathered<T: Copy + Ord>(rows: &Rows<T>, leaders: &[Targets]) -> Rows<T> {
    let moved = |row: u32| rows[row].iter().map(move |&item| (leaders[row as usize], item));
    let mut items: Vec<_> = (0..rows.len() as u32).flat_map(moved).collect();
    items.sort_unstable();
    items.dedup();
    Rows::grouped(rows.len(), items.iter().copied())
}
