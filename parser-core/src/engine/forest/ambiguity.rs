//! Finds the smallest stretch of input over which two parses differ.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::collections::hash_map::Entry;
use std::ops::Range;

use rustc_hash::FxHashMap;

use super::links::{EndId, EndKind, Forest, NONE, NodeId, START};
use crate::graph::RuleId;
use crate::sort::sort_by_key;

/// A node with several links, the start of its call, and the nearest labelled rule around it.
struct Meeting {
    node: NodeId,
    start: u32,
    rule: Option<RuleId>,
    /// How many labelled rules are around it.
    depth: u32,
}

impl Forest {
    /// Whether `end` has more than one parse.
    pub(in crate::engine) fn is_ambiguous(&self, end: EndId) -> bool {
        !self.meetings(end, &|_| false).is_empty()
    }

    /// The smallest ambiguous span under `end`, and the labelled rule around it. The forest must
    /// have kept its offsets.
    pub(in crate::engine) fn smallest_ambiguity(
        &self,
        end: EndId,
        is_labelled: &dyn Fn(RuleId) -> bool,
    ) -> Option<(Range<usize>, Option<RuleId>)> {
        let offsets = self.offsets.as_ref()?;
        let mut meetings = self.meetings(end, is_labelled);
        // Of two with the same span, the one further in says more.
        sort_by_key(&mut meetings, |it| (offsets[it.node as usize], Reverse(it.depth), it.node));
        let (mut smallest, mut length) = (None, NONE);
        for meeting in meetings {
            let end = offsets[meeting.node as usize];
            let after = end.checked_sub(length);
            if let Some(start) = self.parting(offsets, &meeting, after) {
                (smallest, length) =
                    (Some((start as usize..end as usize, meeting.rule)), end - start);
            }
        }
        smallest
    }

    fn meetings(&self, end: EndId, is_labelled: &dyn Fn(RuleId) -> bool) -> Vec<Meeting> {
        let enter = |end: EndId, outer: Option<RuleId>, depth: u32| {
            let end = &self.ends[end as usize];
            let node = if end.kind == EndKind::Single { START } else { end.node };
            let own = is_labelled(end.rule).then_some(end.rule);
            Meeting {
                node,
                start: end.start,
                rule: own.or(outer),
                depth: depth + u32::from(own.is_some()),
            }
        };
        let mut seen = vec![false; self.links.len()];
        let (mut meetings, mut stack) = (Vec::new(), vec![enter(end, None, 0)]);
        while let Some(here) = stack.pop() {
            if std::mem::replace(&mut seen[here.node as usize], true) {
                continue;
            }
            for link in self.links_of(here.node) {
                stack.push(Meeting { node: link.prev, ..here });
                stack.extend(link.via.as_call().map(|end| enter(end, here.rule, here.depth)));
            }
            if self.links_of(here.node).nth(1).is_some() {
                meetings.push(here);
            }
        }
        meetings
    }

    /// The last offset, if it is past `after`, at which two of the parses that meet were still one.
    /// It searches backwards from each link in its own colour, until two colours touch.
    fn parting(&self, offsets: &[u32], meeting: &Meeting, after: Option<u32>) -> Option<u32> {
        let offset = |node: NodeId| {
            if node == START { meeting.start } else { offsets[node as usize] }
        };
        let mut frontier: BinaryHeap<_> = (self.links_of(meeting.node).enumerate())
            .map(|(colour, link)| (offset(link.prev), link.prev, colour))
            .collect();
        let mut colours = FxHashMap::default();
        while let Some((at, node, colour)) = frontier.pop().filter(|&(at, ..)| Some(at) > after) {
            match colours.entry(node) {
                Entry::Occupied(first) if *first.get() != colour => return Some(at),
                Entry::Occupied(_) => {}
                Entry::Vacant(new) => {
                    new.insert(colour);
                    frontier.extend(
                        self.links_of(node).map(|link| (offset(link.prev), link.prev, colour)),
                    );
                }
            }
        }
        None
    }
}
