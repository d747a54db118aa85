//! The first parse. Mostly an item has one link, and so has the next, up to the pair before. Such a
//! *stretch* depends only on a few closures, so it is worked out once and kept.

use rustc_hash::FxHashMap;

use super::links::{Chart, ChartLink, Event, Item};
use super::order::Judge;
use crate::engine::automaton::{Entrance, Leaf, NodeIndex};
use crate::engine::forest::{End, EndId, EndKind, START, Via};
use crate::engine::heap::answers::Ending;
use crate::engine::heap::machine::Heap;
use crate::engine::heap::run::{Pair, Source};
use crate::engine::search::Job;
use crate::error::Error;

/// Where a stretch leads.
#[derive(Clone, Copy)]
enum Onward {
    /// To a node of the same pair, whose links must be looked at.
    Halt(NodeIndex),
    Start,
    /// To a node of the pair that it came from by a token.
    Token(NodeIndex),
    /// To the end of a call in the pair that returned, and afterwards to the caller.
    Call {
        end: NodeIndex,
        caller: NodeIndex,
    },
}

/// Its decisions are kept last first: those up to `middle` come after where it leads. The rest are
/// those before calls that began with the frame, which come before all of the innermost such call.
#[derive(Clone, Copy)]
struct Stretch {
    first: u32,
    middle: u32,
    end: u32,
    onward: Onward,
}

#[derive(Default)]
pub(super) struct Stretches {
    /// By the node, and the closures of its pair, its prediction and its source.
    known: FxHashMap<(u64, u64, u32), Stretch>,
    decisions: Vec<u32>,
}

/// What is left to do when a call has been read back to its start.
#[derive(Clone, Copy)]
enum Pending {
    Caller(Item),
    /// Write these decisions, and the call around it is at its start too.
    Decisions(u32, u32),
}

#[derive(Default)]
pub(super) struct Backward {
    pending: Vec<Pending>,
    links: Vec<ChartLink>,
    /// The answers in the parse, last first, each with the number of decisions after it.
    answers: Vec<(usize, EndId)>,
}

impl Stretches {
    pub(super) fn bytes(&self) -> usize {
        self.known.len() * 72 + size_of_val(&*self.decisions)
    }

    #[inline(always)]
    fn write(&self, first: u32, end: u32, script: &mut Vec<u32>) {
        match self.decisions[first as usize..end as usize] {
            [] => {}
            [only] => script.push(only),
            ref several => script.extend_from_slice(several),
        }
    }

    #[inline(always)]
    fn get(
        &mut self,
        item: Item,
        pair: &Pair,
        chart: &mut Chart<'_, '_>,
        links: &mut Vec<ChartLink>,
    ) -> Stretch {
        let closure_of = |pair: u32| chart.pair(pair).closure;
        let returns_home = chart.automaton.closures[pair.closure as usize].marks.returns_home;
        let prediction = if returns_home { closure_of(chart.prediction(pair)) } else { 0 };
        let Source { from, via } = pair.source;
        let (from, via) = match Leaf::from_number(via) {
            _ if from == Source::START.from => (from, via),
            Some(_) => (closure_of(from), via),
            None => (closure_of(from), closure_of(via)),
        };
        let word = |high: u32, low: u32| u64::from(high) << 32 | u64::from(low);
        let key = (word(pair.closure, item.node), word(from, via), prediction);
        self.known.get(&key).copied().unwrap_or_else(|| {
            let stretch = self.follow(item, chart, links);
            self.known.insert(key, stretch);
            stretch
        })
    }

    #[cold]
    fn follow(
        &mut self,
        mut item: Item,
        chart: &mut Chart<'_, '_>,
        links: &mut Vec<ChartLink>,
    ) -> Stretch {
        let (first, mut openings) = (self.decisions.len() as u32, Vec::new());
        let (closure, source) = (chart.traced(item.pair), chart.pair(item.pair).source);
        let is_token = |via| Leaf::from_number(via).is_none_or(|leaf| leaf.as_token().is_ok());
        let onward = loop {
            let halt = Onward::Halt(item.node);
            let &[cause] = chart.automaton.trace(closure).causes(item.node) else { break halt };
            match cause {
                Entrance::Answer(..) | Entrance::EmptyCall(..) => break halt,
                Entrance::Arrived if source == Source::SEVERAL || !is_token(source.via) => {
                    break halt;
                }
                _ => links.clear(),
            }
            chart.links(item, links);
            let [ChartLink { prev, event }] = links[..] else { break halt };
            match (cause, event) {
                (Entrance::Arrived, _) if prev == Item::START => break Onward::Start,
                (Entrance::Arrived, Event::Call(end)) => {
                    break Onward::Call { end: end.node, caller: prev.node };
                }
                (Entrance::Arrived, _) => break Onward::Token(prev.node),
                (_, Event::Call(end)) => {
                    let Some(opening) = opening(prev, chart) else { break halt };
                    openings.push(opening);
                    item = end;
                }
                (_, Event::Branch(branch)) => {
                    self.decisions.push(branch);
                    item = prev;
                }
                _ => item = prev,
            }
        };
        let middle = self.decisions.len() as u32;
        self.decisions.extend(openings.into_iter().rev().flatten());
        Stretch { first, middle, end: self.decisions.len() as u32, onward }
    }
}

/// The decisions before an item of a prediction, last first, if nothing else came before it.
fn opening(Item { pair, mut node }: Item, chart: &mut Chart<'_, '_>) -> Option<Vec<u32>> {
    let (closure, mut decisions) = (chart.traced(pair), Vec::new());
    loop {
        node = match *chart.automaton.trace(closure).causes(node) {
            [Entrance::Arrived] => return Some(decisions),
            [Entrance::Step(from)] => from,
            [Entrance::Branch(from, branch)] => {
                decisions.push(branch);
                from
            }
            _ => return None,
        };
    }
}

impl Backward {
    pub(super) fn room(&self) -> usize {
        16 * (self.pending.capacity() + self.links.capacity() + self.answers.capacity())
    }
}

impl Heap {
    /// Makes `self.script` that of the first parse, among the successes from the `first` on.
    pub(in crate::engine::heap) fn first_script(
        &mut self,
        first: usize,
        job: &Job<'_>,
    ) -> Result<(), Error> {
        if self.run.is_plain {
            self.script.clear();
            return Ok(());
        } else if job.plan.has_cycles {
            let ends: Vec<EndId> = self.plant(first, job)?.iter().map(|it| it.end).collect();
            self.walker.start(&self.forest, &ends);
            self.walk(job)?;
            self.script.clone_from(&self.walker.script);
            return Ok(());
        }
        self.read_backwards(first, job)?;
        if self.reader.backward.answers.is_empty() {
            self.script.reverse();
            return Ok(());
        }
        let mut backwards = std::mem::take(&mut self.script);
        while let Some((after, end)) = self.reader.backward.answers.pop() {
            self.script.extend(backwards.drain(after..).rev());
            if self.forest.ends[end as usize].kind == EndKind::Single {
                self.forest.script_of_single(end, &mut self.script);
            } else {
                self.walker.start(&self.forest, &[end]);
                self.walk(job)?;
                self.script.extend(&self.walker.script);
            }
            self.check_memory(job, size_of_val(&*self.script) + size_of_val(&*backwards))?;
        }
        self.script.extend(backwards.iter().rev());
        Ok(())
    }

    /// The first parse of the current run, as an end that has no other.
    pub(in crate::engine::heap) fn first_as_single(
        &mut self,
        job: &Job<'_>,
    ) -> Result<Ending, Error> {
        let (question, mut steps) = (self.run.question, Vec::new());
        let at = if job.plan.has_cycles || question.rule >= job.plan.graph.next_rule() {
            let ends: Vec<EndId> = self.plant(0, job)?.iter().map(|it| it.end).collect();
            self.first_steps(&ends, &mut steps, job)?
        } else {
            let at = self.read_backwards(0, job)?;
            while let Some((after, end)) = self.reader.backward.answers.pop() {
                steps.extend(self.script.drain(after..).rev().map(Via::branch));
                match self.forest.ends[end as usize].kind {
                    EndKind::Single => steps.push(Via::call(end)),
                    _ => _ = self.first_steps(&[end], &mut steps, job)?,
                }
            }
            steps.extend(self.script.drain(..).rev().map(Via::branch));
            at
        };
        let (rule, start) = (question.rule, question.start);
        let whole = End { node: START, rule, start, end: at, kind: EndKind::Single };
        Ok(Ending { at, end: self.forest.single(whole, steps.into_iter()) })
    }

    /// Adds the steps of the first parse among `ends`, and gives the offset at which it ends.
    fn first_steps(
        &mut self,
        ends: &[EndId],
        steps: &mut Vec<Via>,
        job: &Job<'_>,
    ) -> Result<u32, Error> {
        self.walker.start_shallow(&self.forest, ends);
        let end = self.walk(job)?.unwrap_or(ends[0]);
        steps.extend(self.walker.shallow_steps());
        Ok(self.forest.ends[end as usize].end)
    }

    /// Leaves the decisions of the first parse in `self.script`, last first, and gives its end.
    fn read_backwards(&mut self, first: usize, job: &Job<'_>) -> Result<u32, Error> {
        let room = self.room_left(job);
        let Heap { run, automaton, answers, grown, reader, script, forest, walker, .. } = self;
        let mut chart = Chart::new(run, automaton, (answers, grown), &mut reader.sources, job);
        let (stretches, Backward { pending, links, answers }) =
            (&mut reader.stretches, &mut reader.backward);
        let mut judge = Judge::new(&mut reader.order, forest, walker, room);
        (_, _, _, _) = (script.clear(), pending.clear(), answers.clear(), links.clear());
        let end = match run.successes[first..] {
            [only] => Some(chart.success(only.pair)),
            ref all => {
                let ends: Vec<Item> = all.iter().map(|it| chart.success(it.pair)).collect();
                judge.first_of(&ends, &mut chart)
            }
        };
        let at = end.map_or(0, |end| chart.pair(end.pair).at);
        let mut link = end.map(|prev| ChartLink { prev, event: Event::Nothing });
        let mut steps = 0;
        let is_done = 'links: loop {
            let Some(ChartLink { prev: mut item, event }) = link else { break false };
            match event {
                Event::Nothing => {}
                Event::Branch(branch) => script.push(branch),
                Event::Answer(end) => answers.push((script.len(), end)),
                Event::Call(end) => {
                    pending.push(Pending::Caller(std::mem::replace(&mut item, end)))
                }
            }
            loop {
                while item == Item::START {
                    match pending.pop() {
                        None => break 'links true,
                        Some(Pending::Caller(caller)) => item = caller,
                        Some(Pending::Decisions(first, end)) => stretches.write(first, end, script),
                    }
                }
                let pair = chart.pair(item.pair);
                let Stretch { first, middle, end, onward } =
                    stretches.get(item, &pair, &mut chart, links);
                stretches.write(first, middle, script);
                if middle < end {
                    pending.push(Pending::Decisions(middle, end));
                }
                steps += 1;
                if 4 * script.len() + 16 * pending.len() > room {
                    break 'links false;
                }
                item = match onward {
                    Onward::Start => Item::START,
                    Onward::Token(node) => Item { pair: pair.source.from, node },
                    Onward::Call { end, caller } => {
                        pending
                            .push(Pending::Caller(Item { pair: pair.source.from, node: caller }));
                        Item { pair: pair.source.via, node: end }
                    }
                    Onward::Halt(node) => {
                        link = judge.first_link(Item { node, ..item }, &mut chart);
                        break;
                    }
                };
            }
        };
        let used = if is_done { judge.bytes() + size_of_val(&**script) } else { room + 1 };
        self.spent.steps += steps + judge.steps;
        self.check_memory(job, used).map(|()| at)
    }
}
