//! Counts the parses of a forest without listing them.

use std::mem::replace;

use super::links::{EndId, Forest, Link, NONE, NodeId, START};
use crate::count::Count;

/// The count of a node that needs more than a word.
const LARGE: u64 = u64::MAX;

/// The count of a node that the search is inside. No node has no parse.
const ON_PATH: u64 = LARGE - 1;

/// The counts that fit a word, and what is needed to work out the others.
struct SmallCounts {
    counts: Vec<u64>,
    /// The large nodes, each after its factors.
    large: Vec<NodeId>,
    /// How often each of those is a factor.
    uses: Vec<u32>,
}

impl Forest {
    /// `None` if its large numbers would fill more than `room` bytes.
    pub(in crate::engine) fn count(&self, end: EndId, room: usize) -> Option<Count> {
        let root = self.ends[end as usize].node;
        match self.survey(root) {
            None => Some(Count::INFINITE),
            Some(survey) if survey.counts[root as usize] == LARGE => self.count_large(survey, room),
            Some(survey) => Some(survey.counts[root as usize].into()),
        }
    }

    /// The two nodes whose counts multiply to that of a link.
    #[inline]
    fn factors(&self, link: Link) -> [usize; 2] {
        let call = link.via.as_call().map_or(START, |end| self.ends[end as usize].node);
        [link.prev as usize, call as usize]
    }

    /// `None` if the nodes under `root` have a cycle.
    fn survey(&self, root: NodeId) -> Option<SmallCounts> {
        let (mut counts, mut uses) = (vec![0; self.links.len()], vec![0; self.links.len()]);
        counts[START as usize] = 1;
        // Each node on the path, the link to look at next, and the sum of the links before.
        let (mut path, mut large) =
            (Vec::from_iter((root != START).then_some((root, root, 0_u64))), Vec::new());
        'path: while let Some((node, mut next, mut sum)) = path.pop() {
            counts[node as usize] = ON_PATH;
            while next != NONE {
                let link = self.links[next as usize];
                let [before, call] = self.factors(link);
                for factor in [before, call] {
                    if counts[factor] == ON_PATH {
                        return None;
                    } else if counts[factor] == 0 {
                        path.push((node, next, sum));
                        path.push((factor as NodeId, factor as NodeId, 0));
                        continue 'path;
                    }
                }
                sum = sum.saturating_add(counts[before].saturating_mul(counts[call]));
                for factor in [before, call].into_iter().filter(|&factor| counts[factor] == LARGE) {
                    uses[factor] += 1;
                }
                next = link.sibling;
            }
            if sum >= ON_PATH {
                sum = LARGE;
                large.push(node);
            }
            counts[node as usize] = sum;
        }
        Some(SmallCounts { counts, large, uses })
    }

    /// The count of the last large node. Counts can be as long as the input, so each is dropped
    /// after its last use.
    fn count_large(&self, survey: SmallCounts, room: usize) -> Option<Count> {
        let SmallCounts { counts, large, mut uses } = survey;
        let (mut pool, mut free, mut bytes) = (Vec::<Count>::new(), Vec::new(), 0);
        let (mut slot_of, mut slot) = (vec![0_u32; self.links.len()], 0);
        for node in large {
            let mut sum = Count::from(0);
            for link in self.links_of(node) {
                let factors = self.factors(link);
                let small = factors.map(|factor| Count::from(counts[factor]));
                let [before, call] = [0, 1].map(|side| match counts[factors[side]] {
                    LARGE => &pool[slot_of[factors[side]] as usize],
                    _ => &small[side],
                });
                sum.add_product(before, call);
                for factor in factors.into_iter().filter(|&factor| counts[factor] == LARGE) {
                    uses[factor] -= 1;
                    if uses[factor] == 0 {
                        bytes -= replace(&mut pool[slot_of[factor] as usize], 0.into()).bytes();
                        free.push(slot_of[factor] as usize);
                    }
                }
            }
            bytes += sum.bytes();
            if bytes > room {
                return None;
            }
            slot = free.pop().unwrap_or_else(|| {
                pool.push(Count::from(0));
                pool.len() - 1
            });
            (slot_of[node as usize], pool[slot]) = (slot as u32, sum);
        }
        Some(pool.swap_remove(slot))
    }
}
