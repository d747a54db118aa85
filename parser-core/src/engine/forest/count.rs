//! Counts the parses of a forest without listing them.

use super::links::{EndId, Forest, Link, NONE, NodeId, START};
use crate::count::Count;

impl Forest {
    pub(crate) fn count(&self, end: EndId) -> Count {
        let root = self.ends[end as usize].node;
        let Some((order, mut uses)) = self.bottom_up(root) else {
            return Count::INFINITE;
        };
        // Counts can be as long as the input, so each is dropped after its last use.
        let (mut counts, mut free) = (vec![Count::from(1)], Vec::new());
        let mut slot_of = vec![0_u32; self.links.len()];
        for node in order {
            let mut sum = Count::from(0);
            for link in self.links_of(node) {
                let factors = self.factors(link);
                let [before, call] = factors.map(|node| &counts[slot_of[node as usize] as usize]);
                sum.add_product(before, call);
                for factor in factors.into_iter().filter(|&node| node != START) {
                    uses[factor as usize] -= 1;
                    if uses[factor as usize] == 0 {
                        counts[slot_of[factor as usize] as usize] = Count::from(0);
                        free.push(slot_of[factor as usize]);
                    }
                }
            }
            let slot = free.pop().unwrap_or_else(|| {
                counts.push(Count::from(0));
                counts.len() as u32 - 1
            });
            (slot_of[node as usize], counts[slot as usize]) = (slot, sum);
        }
        counts.swap_remove(slot_of[root as usize] as usize)
    }

    /// The two nodes whose counts multiply to that of a link.
    fn factors(&self, link: Link) -> [NodeId; 2] {
        [link.prev, link.via.as_call().map_or(START, |end| self.ends[end as usize].node)]
    }

    /// The nodes under `root`, each after its factors, and how often each is a factor. `None` if
    /// they have a cycle.
    fn bottom_up(&self, root: NodeId) -> Option<(Vec<NodeId>, Vec<u32>)> {
        #[derive(Clone, Copy, PartialEq)]
        enum Visit {
            New,
            OnPath,
            Done,
        }
        let mut visits = vec![Visit::New; self.links.len()];
        let (mut order, mut uses) = (Vec::new(), vec![0; self.links.len()]);
        visits[START as usize] = Visit::Done;
        // Each node on the path, with the link to look at next.
        let mut path = Vec::from_iter((root != START).then_some((root, root)));
        while let Some((node, next)) = path.last_mut() {
            visits[*node as usize] = Visit::OnPath;
            if *next == NONE {
                visits[*node as usize] = Visit::Done;
                order.push(*node);
                path.pop();
                continue;
            }
            let link = self.links[*next as usize];
            let factors = self.factors(link);
            match factors.into_iter().find(|&factor| visits[factor as usize] != Visit::Done) {
                Some(factor) if visits[factor as usize] == Visit::OnPath => return None,
                Some(factor) => path.push((factor, factor)),
                None => {
                    factors.into_iter().for_each(|factor| uses[factor as usize] += 1);
                    *next = link.sibling;
                }
            }
        }
        Some((order, uses))
    }
}
