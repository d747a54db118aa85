//! Makes a forest of the items that lead to a success.

use super::links::{Chart, ChartLink, Event, Item};
use crate::engine::forest::{End, EndId, EndKind, Forest, NONE, NodeId, START, Via};
use crate::engine::heap::answers::Ending;
use crate::engine::heap::machine::Heap;
use crate::engine::search::Job;
use crate::error::Error;

#[derive(Default)]
pub(super) struct Planting {
    /// For each pair that has been met, where its items start in `made`.
    first_item: Vec<u32>,
    /// For each item, its node. For one at which a call ends, its end.
    made: Vec<u32>,
    /// The links that have yet to be added, each with its node.
    pending: Vec<(NodeId, ChartLink)>,
    links: Vec<ChartLink>,
}

impl Planting {
    pub(super) fn room(&self) -> usize {
        4 * (self.first_item.capacity() + self.made.capacity()) + 24 * self.pending.capacity()
    }

    fn bytes(&self) -> usize {
        size_of_val(&*self.first_item) + size_of_val(&*self.made) + size_of_val(&*self.pending)
    }

    #[inline(always)]
    fn slot(&mut self, item: Item, chart: &mut Chart<'_, '_>) -> usize {
        if self.first_item[item.pair as usize] == NONE {
            let closure = chart.traced(item.pair);
            self.first_item[item.pair as usize] = self.made.len() as u32;
            self.made.resize(self.made.len() + chart.automaton.trace(closure).len(), NONE);
        }
        self.first_item[item.pair as usize] as usize + item.node as usize
    }

    #[inline(always)]
    fn node(&mut self, item: Item, chart: &mut Chart<'_, '_>, forest: &mut Forest) -> NodeId {
        if item == Item::START {
            return START;
        }
        let slot = self.slot(item, chart);
        if self.made[slot] == NONE {
            self.made[slot] = self.new_node(item, chart, forest);
        }
        self.made[slot]
    }

    /// An item that only follows another has that one's node. If offsets are kept, one at a join has
    /// its own: an ambiguous span starts at the last join, decision or return that is shared.
    fn new_node(
        &mut self,
        mut item: Item,
        chart: &mut Chart<'_, '_>,
        forest: &mut Forest,
    ) -> NodeId {
        let mut slot = None;
        loop {
            self.links.clear();
            chart.links(item, &mut self.links);
            match self.links[..] {
                _ if forest.keeps_offsets() && chart.is_join(item) => break,
                [ChartLink { prev: Item::START, event: Event::Nothing }] => return START,
                [ChartLink { prev, event: Event::Nothing }] => {
                    let earlier = self.slot(prev, chart);
                    if self.made[earlier] != NONE {
                        return self.made[earlier];
                    }
                    (item, slot) = (prev, Some(earlier));
                }
                _ => break,
            }
        }
        let node = forest.reserve(chart.pair(item.pair).at);
        slot.inspect(|&slot| self.made[slot] = node);
        self.pending.extend(self.links.iter().map(|&link| (node, link)));
        node
    }

    #[inline(always)]
    fn end(&mut self, item: Item, chart: &mut Chart<'_, '_>, forest: &mut Forest) -> EndId {
        let slot = self.slot(item, chart);
        if self.made[slot] == NONE {
            let (node, pair) = (self.new_node(item, chart, forest), chart.pair(item.pair));
            let rule = chart.rule_ended(item);
            let is_cyclic = chart.job.layers(chart.grown).rule(rule).cyclic;
            let kind = if is_cyclic { EndKind::Cyclic } else { EndKind::Shared };
            let start = chart.run.frames[pair.frame as usize].start;
            self.made[slot] = forest.add_end(End { node, rule, start, end: pair.at, kind });
        }
        self.made[slot]
    }
}

impl Heap {
    /// Adds the parses of the current run to the forest: those of its successes from the `first` on.
    pub(in crate::engine::heap) fn plant(
        &mut self,
        first: usize,
        job: &Job<'_>,
    ) -> Result<Vec<Ending>, Error> {
        let most_bytes = self.room_left(job) + self.forest.bytes();
        let Heap { run, automaton, answers, grown, reader, forest, spent, .. } = self;
        let (mut chart, planting) = (
            Chart::new(run, automaton, (answers, grown), &mut reader.sources, job),
            &mut reader.planting,
        );
        (_, _, _) = (planting.first_item.clear(), planting.made.clear(), planting.pending.clear());
        planting.first_item.resize(run.pairs.len(), NONE);
        let mut endings = Vec::with_capacity(run.successes.len() - first);
        for success in &run.successes[first..] {
            let item = chart.success(success.pair);
            endings.push(Ending { at: success.at, end: planting.end(item, &mut chart, forest) });
        }
        while let Some((node, ChartLink { prev, event })) = planting.pending.pop() {
            let via = match event {
                Event::Nothing => Via::NOTHING,
                Event::Branch(branch) => Via::branch(branch),
                Event::Answer(end) => Via::call(end),
                Event::Call(item) => Via::call(planting.end(item, &mut chart, forest)),
            };
            let prev = planting.node(prev, &mut chart, forest);
            forest.gather(node, prev, via);
            spent.steps += 1;
            if spent.steps.is_multiple_of(256) && forest.bytes() + planting.bytes() > most_bytes {
                break;
            }
        }
        let used = planting.bytes();
        self.check_memory(job, used).map(|()| endings)
    }
}
