//! The ways in which one item came about.

use crate::engine::automaton::{Automaton, Cause, ContextId, Leaf, NO_THREADS, NodeIndex, Place};
use crate::engine::forest::{EndId, NONE};
use crate::engine::heap::answers::Answers;
use crate::engine::heap::run::{Pair, PairId, Run, Source};
use crate::engine::search::Job;
use crate::graph::Graph;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Item {
    pub(super) pair: PairId,
    pub(super) node: NodeIndex,
}

impl Item {
    /// What comes before the first item of any call.
    pub(super) const START: Item = Item { pair: u32::MAX, node: 0 };
}

/// What happened between an item and the one before it in its call.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Event {
    Nothing,
    Branch(u32),
    /// A call ended at this item.
    Call(Item),
    /// A question ended with these parses.
    Answer(EndId),
}

#[derive(Clone, Copy)]
pub(super) struct Link {
    pub(super) prev: Item,
    pub(super) event: Event,
}

pub(super) struct Chart<'a, 'j> {
    pub(super) run: &'a Run,
    pub(super) automaton: &'a mut Automaton,
    pub(super) answers: &'a Answers,
    pub(super) grown: &'a Graph,
    pub(super) job: &'a Job<'j>,
}

impl Chart<'_, '_> {
    #[inline]
    pub(super) fn pair(&self, id: PairId) -> Pair {
        self.run.pairs[id as usize]
    }

    /// The closure of a pair, with its trace at hand.
    #[inline]
    pub(super) fn traced(&mut self, pair: PairId) -> u32 {
        let closure = self.pair(pair).closure;
        self.automaton.retrace(closure, self.job, self.grown);
        closure
    }

    /// The pair that begins the frame of `pair`.
    #[inline]
    pub(super) fn prediction(&self, pair: &Pair) -> PairId {
        self.run.frames[pair.frame as usize].callers[1]
    }

    /// The item at which the run succeeds in `pair`.
    pub(super) fn success(&mut self, pair: PairId) -> Item {
        let closure = self.traced(pair);
        // Only the first frame has the run's region, and it has no calls that end.
        Item { pair, node: self.automaton.trace(closure).ends()[0].1 }
    }

    /// Adds the links of `item` to `links`. There is at least one.
    pub(super) fn links(&mut self, item: Item, links: &mut Vec<Link>) {
        let (pair, closure) = (self.pair(item.pair), self.traced(item.pair));
        let here = |node| Item { node, ..item };
        for index in 0..self.automaton.trace(closure).causes(item.node).len() {
            let trace = self.automaton.trace(closure);
            let (prev, event) = match trace.causes(item.node)[index] {
                Cause::Step(from) => (here(from), Event::Nothing),
                Cause::Branch(from, branch) => (here(from), Event::Branch(branch)),
                Cause::Answer(from, leaf) => (here(from), self.answer(leaf, pair.at, pair.at)),
                Cause::EmptyCall(from, callee) => {
                    (here(from), Event::Call(self.empty_call(item.pair, callee)))
                }
                Cause::Arrived => {
                    self.arrivals(item.pair, trace.place(item.node), links);
                    continue;
                }
                Cause::Return(end) => {
                    let (callee, next) = (trace.place(end).context, trace.place(item.node));
                    self.add_callers(
                        self.prediction(&pair),
                        callee,
                        next,
                        Event::Call(here(end)),
                        links,
                    );
                    continue;
                }
            };
            links.push(Link { prev, event });
        }
    }

    /// Adds the links by which a thread of the kernel of `id` came to `place`.
    pub(super) fn arrivals(&mut self, id: PairId, place: Place, links: &mut Vec<Link>) {
        let (run, pair) = (self.run, self.pair(id));
        if pair.source == Source::START {
            return links.push(Link { prev: Item::START, event: Event::Nothing });
        } else if pair.source != Source::SEVERAL {
            return self.add_source(pair.source, pair.at, place, links);
        }
        let gathered = &run.gathered[run.gathered.partition_point(|it| it.0 < pair.at)..];
        for &(_, frame, source) in gathered.iter().take_while(|it| it.0 == pair.at) {
            if frame == pair.frame {
                self.add_source(source, pair.at, place, links);
            }
        }
        let later_frames = (0..id).rev().zip(run.pairs[..id as usize].iter().rev());
        for (via, callee) in later_frames.take_while(|it| it.1.at == pair.at) {
            if self.automaton.closures[callee.closure as usize].returned == NO_THREADS {
                continue;
            }
            let callers = run.frames[callee.frame as usize].callers();
            let found = run.pairs[callers.clone()].binary_search_by(|it| pair.frame.cmp(&it.frame));
            if let Ok(index) = found {
                self.add_source(
                    Source { from: (callers.start + index) as u32, via },
                    pair.at,
                    place,
                    links,
                );
            }
        }
    }

    #[inline]
    fn add_source(
        &mut self,
        Source { from, via }: Source,
        at: u32,
        place: Place,
        links: &mut Vec<Link>,
    ) {
        if let Some(leaf) = Leaf::from_number(via) {
            return self.add_callers(
                from,
                via,
                place,
                self.answer(leaf, self.pair(from).at, at),
                links,
            );
        }
        let returning = self.traced(via);
        for index in 0..self.automaton.trace(returning).ends().len() {
            let (callee, node) = self.automaton.trace(returning).ends()[index];
            self.add_callers(from, callee, place, Event::Call(Item { pair: via, node }), links);
        }
    }

    /// Adds a link from each item of `pair` that waits for `key`, to go on at `next`.
    #[inline]
    fn add_callers(
        &mut self,
        pair: PairId,
        key: u32,
        next: Place,
        event: Event,
        links: &mut Vec<Link>,
    ) {
        let closure = self.traced(pair);
        let waiting = self.automaton.trace(closure).waiting(key, next);
        links.extend(waiting.map(|node| Link { prev: Item { pair, node }, event }));
    }

    /// What a leaf adds to a parse between two offsets.
    fn answer(&self, leaf: Leaf, start: u32, end: u32) -> Event {
        let Err((rule, hidden)) = leaf.as_token() else { return Event::Nothing };
        let kind = self.job.layers(self.grown).rule(rule).kind;
        let question = self.run.question_at(rule, kind, hidden, start);
        let answer = self
            .answers
            .known
            .get(&question)
            .or_else(|| Some(&self.answers.growing.get(&question)?.0));
        match answer.map_or(NONE, |&answer| self.answers.end_at(answer, end)) {
            NONE => Event::Nothing,
            end => Event::Answer(end),
        }
    }

    /// Where `callee` ends without consuming, at the offset of `pair`. The last pair there has it.
    fn empty_call(&mut self, pair: PairId, callee: ContextId) -> Item {
        let at = self.pair(pair).at;
        let later = self.run.pairs[pair as usize + 1..].iter().take_while(|it| it.at == at);
        let pair = pair + later.count() as PairId;
        let closure = self.traced(pair);
        let end = self.automaton.trace(closure).ends().iter().find(|end| end.0 == callee);
        Item {
            pair,
            node: end.expect("a prediction finds the empty calls that its callers found").1,
        }
    }
}
