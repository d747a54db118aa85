//! Which link of an item belongs to its first parse.
//!
//! Unless a rule may contain itself, the first parse is made of first parses. So two links are
//! compared by following the first parse of each backwards until they meet. There they either take
//! different branches, or different ends of one call, which are compared in the same way.

use rustc_hash::FxHashMap;

use super::links::{Chart, Event, Item, Link};
use crate::engine::forest::{Allowance, Forest, Walker};

/// Two ways that meet within this many steps are quicker to follow again than to remember.
const SHORT: usize = 12;

/// The comparison of the links of one item. It waits while an earlier item has its own.
struct Contest {
    item: Item,
    /// The link that is first so far. Those that are left are on the stack from `first_link` on.
    best: Link,
    first_link: usize,
    /// The link that it is compared with, and how far each of the two has been followed.
    rival: Option<(Link, [Link; 2])>,
    first_passed: usize,
    first_call: usize,
}

#[derive(Default)]
pub(super) struct Order {
    contests: Vec<Contest>,
    links: Vec<Link>,
    /// The items that the two ways have passed together in one call, and the calls that they entered.
    passed: Vec<[Item; 2]>,
    calls: Vec<[Item; 2]>,
    /// The first link of each item that has several.
    winners: FxHashMap<Item, Link>,
    /// For two items of one call: what each way does where they meet, unless that is the item itself.
    partings: FxHashMap<[Item; 2], [Option<Event>; 2]>,
    /// For two ends of one call: whether the first has the earlier parse.
    earlier: FxHashMap<[Item; 2], bool>,
}

impl Order {
    pub(super) fn room(&self) -> usize {
        let maps = self.winners.capacity() + self.partings.capacity() + self.earlier.capacity();
        48 * maps + size_of::<Contest>() * self.contests.capacity() + 20 * self.links.capacity()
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
        if order.winners.capacity() > 256 || !order.contests.is_empty() {
            *order = Order::default();
        }
        (_, _, _) = (order.winners.clear(), order.partings.clear(), order.earlier.clear());
        Judge { order, forest, walker, room, steps: 0 }
    }

    pub(super) fn bytes(&self) -> usize {
        let Order { contests, links, passed, calls, winners, partings, earlier } = &*self.order;
        let stacks =
            size_of_val(&**contests) + size_of_val(&**links) + 16 * (passed.len() + calls.len());
        stacks + 48 * (winners.len() + partings.len() + earlier.len())
    }

    pub(super) fn first_link(&mut self, item: Item, chart: &mut Chart<'_, '_>) -> Option<Link> {
        self.known_link(item, chart).or_else(|| self.decide(chart))
    }

    /// The first of some links that come from one item.
    pub(super) fn first_of(&mut self, links: &[Link], chart: &mut Chart<'_, '_>) -> Option<Link> {
        if let [only] = *links {
            return Some(only);
        }
        self.order.links.extend(links);
        self.begin(Item::START, 0);
        self.decide(chart)
    }

    /// The first link of `item` if that is plain or known. If not, its contest begins.
    #[inline]
    fn known_link(&mut self, item: Item, chart: &mut Chart<'_, '_>) -> Option<Link> {
        self.steps += 1;
        if let Some(&link) = self.order.winners.get(&item) {
            return Some(link);
        }
        let first_link = self.order.links.len();
        chart.links(item, &mut self.order.links);
        if self.order.links.len() == first_link + 1 {
            return self.order.links.pop();
        }
        self.begin(item, first_link);
        None
    }

    fn begin(&mut self, item: Item, first_link: usize) {
        let order = &mut *self.order;
        // From the earliest on, each way soon meets the one before it, or a pair that is remembered.
        order.links[first_link..].sort_unstable_by_key(|link| {
            let end = if let Event::Call(end) = link.event { end.pair } else { 0 };
            std::cmp::Reverse((link.prev.pair.wrapping_add(1), end))
        });
        let best = order.links.pop().expect("an item has a link");
        let (first_passed, first_call) = (order.passed.len(), order.calls.len());
        order.contests.push(Contest {
            item,
            best,
            first_link,
            rival: None,
            first_passed,
            first_call,
        });
    }

    /// Goes on until no contest is left, and gives the winner of the last.
    fn decide(&mut self, chart: &mut Chart<'_, '_>) -> Option<Link> {
        loop {
            let index = self.order.contests.len() - 1;
            let Contest { item, best, first_link, rival, .. } = self.order.contests[index];
            let (rival, mut ways) = match rival {
                Some(under_way) => under_way,
                None if self.order.links.len() > first_link => {
                    let rival = self.order.links.pop()?;
                    (rival, [best, rival])
                }
                None => {
                    self.order.contests.pop();
                    self.order.winners.insert(item, best);
                    if index == 0 {
                        return Some(best);
                    }
                    continue;
                }
            };
            let outcome = self.compare(index, &mut ways, chart);
            let contest = &mut self.order.contests[index];
            contest.rival = outcome.is_none().then_some((rival, ways));
            if outcome == Some(false) {
                contest.best = rival;
            }
            if self.bytes() > self.room || self.walker.used.bytes > self.room {
                return None;
            }
        }
    }

    /// Whether the first way is the earlier. `None` if another contest must be decided first.
    fn compare(
        &mut self,
        contest: usize,
        ways: &mut [Link; 2],
        chart: &mut Chart<'_, '_>,
    ) -> Option<bool> {
        let Contest { first_passed, first_call, .. } = self.order.contests[contest];
        let is_earlier = loop {
            match self.parting(first_passed, ways, chart)? {
                [Event::Branch(a), Event::Branch(b)] => break a < b,
                [Event::Call(a), Event::Call(b)] if a != b => {
                    if let Some(&known) = self.order.earlier.get(&[a, b]) {
                        break known;
                    }
                    self.order.calls.push([a, b]);
                    *ways = [a, b].map(|prev| Link { prev, event: Event::Nothing });
                }
                [Event::Answer(a), Event::Answer(b)] => {
                    self.walker.start_shallow(self.forest, &[a, b]);
                    let allowance = Allowance { bytes: self.room, work: u64::MAX };
                    break self.walker.next(self.forest, allowance) != Some(b);
                }
                _ => unreachable!("two parses part at a fork or in a call"),
            }
        };
        let calls = self.order.calls.drain(first_call..);
        if calls.len() > 2 {
            self.order.earlier.extend(calls.map(|ends| (ends, is_earlier)));
        }
        Some(is_earlier)
    }

    /// What each of two ways in one call does at the last item that they have in common.
    fn parting(
        &mut self,
        first_passed: usize,
        ways: &mut [Link; 2],
        chart: &mut Chart<'_, '_>,
    ) -> Option<[Event; 2]> {
        // Whether each way has yet to move from the item that it is at, to come to where they meet.
        let (events, moves) = loop {
            let items = ways.map(|way| way.prev);
            if items[0] == items[1] {
                break (ways.map(|way| way.event), [false; 2]);
            } else if let Some(known) = self.order.partings.get(&items) {
                break (
                    [0, 1].map(|side| known[side].unwrap_or(ways[side].event)),
                    known.map(|it| it.is_some()),
                );
            }
            let later = usize::from(is_before(items[0], items[1], chart));
            ways[later] = self.known_link(items[later], chart)?;
            self.order.passed.push(items);
        };
        let (last, passed) = (ways.map(|way| way.prev), self.order.passed.drain(first_passed..));
        if passed.len() > SHORT {
            self.order.partings.extend(passed.map(|items| {
                let event = |side: usize| {
                    (moves[side] || items[side] != last[side]).then_some(events[side])
                };
                (items, [0, 1].map(event))
            }));
        }
        Some(events)
    }
}

/// Whether `a` comes before `b` in their call, if one leads to the other.
#[inline]
fn is_before(a: Item, b: Item, chart: &mut Chart<'_, '_>) -> bool {
    if a.pair != b.pair {
        return a.pair.wrapping_add(1) < b.pair.wrapping_add(1);
    }
    let closure = chart.traced(a.pair);
    let trace = chart.automaton.trace(closure);
    trace.rank(a.node) < trace.rank(b.node)
}
