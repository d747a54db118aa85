//! Which link of an item belongs to its first parse.
//!
//! It marks backwards what leads to the item, up to where all ways are one. From there it goes
//! forwards, and takes the first marked branch at each fork. A call that has several marked ends is
//! entered in the same way, to learn which of them comes first. Unless a rule may contain itself, the
//! first parse is made of first parses, so each link that is taken is that item's first for good.

use std::collections::BinaryHeap;
use std::collections::hash_map::Entry;

use rustc_hash::FxHashMap;

use super::links::{Chart, ChartLink, Event, Item};
use crate::engine::forest::{Allowance, EndId, Forest, NONE, Walker};

struct MarkedThread {
    item: Item,
    first_edge: u32,
    has_several_links: bool,
}

#[derive(Clone, Copy)]
struct RankedLink {
    event: Event,
    to: u32,
    next: u32,
}

/// One call, as marked for some of its items.
#[derive(Clone, Copy)]
struct Level {
    /// How long the stacks were before it.
    lengths: [usize; 3],
    /// Where it has come, going forwards.
    at: u32,
    /// The items that it is marked for, if they are two.
    duel: Option<[Item; 2]>,
}

#[derive(Default)]
pub(super) struct Order {
    levels: Vec<Level>,
    marked: Vec<MarkedThread>,
    edges: Vec<RankedLink>,
    /// The ends of the call at which each level waits, among which the first is sought.
    rivals: Vec<Item>,
    /// For the level being marked: the index of each item, and those that are left, latest first.
    indices: FxHashMap<Item, u32>,
    unmarked: BinaryHeap<(u64, u32)>,
    links: Vec<ChartLink>,
    /// The first link of items that have several.
    firsts: FxHashMap<Item, ChartLink>,
    /// The one of two ends that has the earlier parse.
    duels: FxHashMap<[Item; 2], Item>,
}

impl Order {
    pub(super) fn room(&self) -> usize {
        let maps = self.firsts.capacity() + self.duels.capacity() + self.indices.capacity();
        32 * (maps + self.marked.capacity() + self.edges.capacity() + self.levels.capacity())
    }
}

/// An [`Order`] at work on one chart. Its methods give `None` past the limit on memory.
pub(super) struct Judge<'a> {
    order: &'a mut Order,
    forest: &'a Forest,
    walker: &'a mut Walker,
    room: usize,
    pub(super) steps: u64,
}

impl<'a> Judge<'a> {
    pub(super) fn new(
        order: &'a mut Order,
        forest: &'a Forest,
        walker: &'a mut Walker,
        room: usize,
    ) -> Self {
        if !order.levels.is_empty() {
            *order = Order::default();
        }
        clear(&mut order.firsts);
        clear(&mut order.duels);
        Judge { order, forest, walker, room, steps: 0 }
    }

    pub(super) fn bytes(&self) -> usize {
        let Order { levels, marked, edges, rivals, indices, firsts, duels, .. } = &*self.order;
        let stacks = size_of_val(&**levels) + size_of_val(&**marked) + size_of_val(&**edges);
        stacks + size_of_val(&**rivals) + 48 * (indices.len() + firsts.len() + duels.len())
    }

    pub(super) fn first_link(
        &mut self,
        item: Item,
        chart: &mut Chart<'_, '_>,
    ) -> Option<ChartLink> {
        self.find_links(item, chart);
        if let [only] = self.order.links[..] {
            return Some(only);
        }
        self.first_of(&[item], chart)?;
        self.order.firsts.get(&item).copied()
    }

    /// Of some items of one call, the one that has the first parse.
    pub(super) fn first_of(&mut self, items: &[Item], chart: &mut Chart<'_, '_>) -> Option<Item> {
        self.order.rivals.extend(items);
        self.mark(0, chart)?;
        loop {
            let order = &mut *self.order;
            let level = *order.levels.last()?;
            let MarkedThread { item, first_edge, .. } = order.marked[level.at as usize];
            let Some(&edge) = order.edges.get(first_edge as usize) else {
                order.levels.pop();
                order.marked.truncate(level.lengths[0]);
                order.edges.truncate(level.lengths[1]);
                order.duels.extend(level.duel.map(|rivals| (rivals, item)));
                if order.levels.is_empty() {
                    return Some(item);
                }
                order.rivals.push(item);
                continue;
            };
            let event = match edge.event {
                only if edge.next == NONE => only,
                Event::Call(_) => match self.first_end(level, first_edge, chart)? {
                    Some(end) => Event::Call(end),
                    None => continue,
                },
                _ => Event::Answer(self.first_answer(first_edge)?),
            };
            let to = self.edges(first_edge).find(|edge| edge.event == event)?.to;
            let order = &mut *self.order;
            let next = &order.marked[to as usize];
            if next.has_several_links {
                order.firsts.insert(next.item, ChartLink { prev: item, event });
            }
            order.levels.last_mut()?.at = to;
        }
    }

    fn edges(&self, first: u32) -> impl Iterator<Item = RankedLink> + use<'_> {
        let edge = |index: u32| self.order.edges.get(index as usize).copied();
        std::iter::successors(edge(first), move |earlier| edge(earlier.next))
    }

    /// The end that a call takes, or else `None`, and a new level works towards it.
    fn first_end(
        &mut self,
        level: Level,
        edges: u32,
        chart: &mut Chart<'_, '_>,
    ) -> Option<Option<Item>> {
        let first = level.lengths[2];
        if self.order.rivals.len() == first {
            let mut rivals = std::mem::take(&mut self.order.rivals);
            rivals.extend(self.edges(edges).filter_map(|edge| edge.event.as_call()));
            rivals[first..].sort_unstable_by_key(|end| std::cmp::Reverse(end.pair));
            self.order.rivals = rivals;
        }
        loop {
            let rivals = &mut self.order.rivals;
            let [.., a, b] = rivals[first..] else { return Some(rivals.pop()) };
            if let Some(&known) = self.order.duels.get(&[a, b]) {
                rivals.splice(rivals.len() - 2.., [known]);
                continue;
            }
            // Each level of a left recursion would have more ends than the last. Duels are remembered.
            let count = if chart.is_left_recursive(a) { 2 } else { rivals.len() - first };
            let from = rivals.len() - count;
            return self.mark(from, chart).map(|()| None);
        }
    }

    fn first_answer(&mut self, edges: u32) -> Option<EndId> {
        let ends: Vec<EndId> =
            self.edges(edges).filter_map(|edge| edge.event.as_answer()).collect();
        self.walker.start_shallow(self.forest, &ends);
        self.walker.next(self.forest, Allowance { bytes: self.room, work: u64::MAX })
    }

    /// Begins a level for the rivals from the index `from` on.
    fn mark(&mut self, from: usize, chart: &mut Chart<'_, '_>) -> Option<()> {
        let order = &mut *self.order;
        let (lengths, duel) =
            ([order.marked.len(), order.edges.len(), from], order.rivals[from..].try_into().ok());
        clear(&mut order.indices);
        while order.rivals.len() > from {
            let item = order.rivals.pop()?;
            order.index(item, chart);
        }
        let at = loop {
            let (_, to) = self.order.unmarked.pop()?;
            if self.order.unmarked.is_empty() && self.order.edges.len() > lengths[1] {
                break to;
            } else if self.bytes() > self.room {
                self.order.unmarked.clear();
                self.order.levels.push(Level { lengths, at: to, duel });
                return None;
            }
            self.find_links(self.order.marked[to as usize].item, chart);
            let order = &mut *self.order;
            order.marked[to as usize].has_several_links = order.links.len() > 1;
            while let Some(ChartLink { prev, event }) = order.links.pop() {
                let index = order.index(prev, chart) as usize;
                let mut next = order.marked[index].first_edge;
                // Only the first branch of a fork can be taken.
                if let Event::Branch(branch) = event
                    && let Some(RankedLink { event: Event::Branch(other), .. }) =
                        order.edges.get(next as usize)
                {
                    if *other < branch {
                        continue;
                    }
                    next = NONE;
                }
                order.marked[index].first_edge = order.edges.len() as u32;
                order.edges.push(RankedLink { event, to, next });
            }
        };
        self.order.levels.push(Level { lengths, at, duel });
        Some(())
    }

    /// Leaves the links of `item` that may be its first in `links`.
    #[inline]
    fn find_links(&mut self, item: Item, chart: &mut Chart<'_, '_>) {
        let Order { links, firsts, .. } = &mut *self.order;
        links.clear();
        match firsts.get(&item) {
            Some(&first) => links.push(first),
            None => chart.links(item, links),
        }
        self.steps += links.len() as u64;
    }
}

impl Order {
    #[inline]
    fn index(&mut self, item: Item, chart: &mut Chart<'_, '_>) -> u32 {
        match self.indices.entry(item) {
            Entry::Occupied(known) => *known.get(),
            Entry::Vacant(new) => {
                let index = *new.insert(self.marked.len() as u32);
                self.marked.push(MarkedThread { item, first_edge: NONE, has_several_links: false });
                self.unmarked.push((chart.lateness(item), index));
                index
            }
        }
    }
}

/// Clearing takes time for the whole table, so one crowded use must not tax the rest.
fn clear<K, V>(map: &mut FxHashMap<K, V>) {
    if map.capacity() > 256 + 16 * map.len() {
        *map = FxHashMap::default();
    }
    map.clear();
}
