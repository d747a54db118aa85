//! The ways in which one item came about.

use crate::engine::automaton::{
    Automaton, Context, ContextId, Entrance, Leaf, NO_THREADS, NodeIndex, Place,
};
use crate::engine::forest::{EndId, NONE};
use crate::engine::heap::answers::Answers;
use crate::engine::heap::run::{Pair, PairId, Run, Source};
use crate::engine::search::Job;
use crate::graph::{Graph, RuleId};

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

impl Event {
    pub(super) fn as_call(self) -> Option<Item> {
        if let Event::Call(end) = self { Some(end) } else { None }
    }

    pub(super) fn as_answer(self) -> Option<EndId> {
        if let Event::Answer(end) = self { Some(end) } else { None }
    }
}

/// The sources of the last pair that had several. Its items are mostly asked about in a row.
#[derive(Default)]
pub(super) struct Sources {
    pair: Option<PairId>,
    all: Vec<Source>,
}

#[derive(Clone, Copy)]
pub(super) struct ChartLink {
    pub(super) prev: Item,
    pub(super) event: Event,
}

pub(super) struct Chart<'a, 'j> {
    pub(super) run: &'a Run,
    pub(super) automaton: &'a mut Automaton,
    pub(super) answers: &'a Answers,
    pub(super) grown: &'a Graph,
    pub(super) job: &'a Job<'j>,
    sources: &'a mut Sources,
}

impl<'a, 'j> Chart<'a, 'j> {
    pub(super) fn new(
        run: &'a Run,
        automaton: &'a mut Automaton,
        (answers, grown): (&'a Answers, &'a Graph),
        sources: &'a mut Sources,
        job: &'a Job<'j>,
    ) -> Self {
        sources.pair = None;
        Chart { run, automaton, answers, grown, job, sources }
    }

    /// An item is later than those that lead to it in its call.
    #[inline]
    pub(super) fn lateness(&mut self, item: Item) -> u64 {
        if item == Item::START {
            return 0;
        }
        let closure = self.traced(item.pair);
        u64::from(item.pair + 1) << 32 | u64::from(self.automaton.trace(closure).rank(item.node))
    }

    /// The rule that ends at an item.
    pub(super) fn rule_ended(&self, end: Item) -> RuleId {
        let context = self.automaton.trace(self.pair(end.pair).closure).place(end.node).context;
        match self.automaton.sets.contexts.get(context) {
            Context::Framed { rule, .. } => rule,
            _ => self.run.question.rule,
        }
    }

    pub(super) fn is_join(&self, item: Item) -> bool {
        let place = self.automaton.trace(self.pair(item.pair).closure).place(item.node);
        !place.is_done() && self.job.layers(self.grown).node(place.state).is_join()
    }

    pub(super) fn is_left_recursive(&self, end: Item) -> bool {
        self.job.layers(self.grown).rule(self.rule_ended(end)).may_reenter
    }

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
    pub(super) fn links(&mut self, item: Item, links: &mut Vec<ChartLink>) {
        let (pair, closure) = (self.pair(item.pair), self.traced(item.pair));
        let here = |node| Item { node, ..item };
        for index in 0..self.automaton.trace(closure).causes(item.node).len() {
            let trace = self.automaton.trace(closure);
            let (prev, event) = match trace.causes(item.node)[index] {
                Entrance::Step(from) => (here(from), Event::Nothing),
                Entrance::Branch(from, branch) => (here(from), Event::Branch(branch)),
                Entrance::Answer(from, leaf) => (here(from), self.answer(leaf, pair.at, pair.at)),
                Entrance::EmptyCall(from, callee) => {
                    (here(from), Event::Call(self.empty_call(item.pair, callee)))
                }
                Entrance::Arrived => {
                    self.arrivals(item.pair, trace.place(item.node), links);
                    continue;
                }
                Entrance::Return(end) => {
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
            links.push(ChartLink { prev, event });
        }
    }

    /// Adds the links by which a thread of the kernel of `id` came to `place`.
    fn arrivals(&mut self, id: PairId, place: Place, links: &mut Vec<ChartLink>) {
        let pair = self.pair(id);
        if pair.source == Source::START {
            return links.push(ChartLink { prev: Item::START, event: Event::Nothing });
        } else if pair.source != Source::SEVERAL {
            return self.add_source(pair.source, pair.at, place, links);
        } else if self.sources.pair != Some(id) {
            self.find_sources(id);
        }
        // Returns in a row often have the same closures, and then the same nodes.
        let (mut closures, mut alike) = (None, 0..0);
        for index in 0..self.sources.all.len() {
            let source @ Source { from, via } = self.sources.all[index];
            let is_return = Leaf::from_number(via).is_none();
            let these = is_return.then(|| (self.pair(from).closure, self.pair(via).closure));
            if these.is_none() || these != closures {
                let first = links.len();
                self.add_source(source, pair.at, place, links);
                (closures, alike) = (these, first..links.len());
                continue;
            }
            for index in alike.clone() {
                let ChartLink { prev, event } = links[index];
                let end = event.as_call().map(|end| Item { pair: via, ..end });
                links.push(ChartLink {
                    prev: Item { pair: from, ..prev },
                    event: end.map_or(event, Event::Call),
                });
            }
        }
    }

    fn find_sources(&mut self, id: PairId) {
        let (run, pair, Sources { pair: known, all }) =
            (self.run, self.pair(id), &mut *self.sources);
        *known = Some(id);
        all.clear();
        let gathered = &run.gathered[run.gathered.partition_point(|it| it.0 < pair.at)..];
        let here = gathered.iter().take_while(|it| it.0 == pair.at);
        all.extend(here.filter(|it| it.1 == pair.frame).map(|it| it.2));
        let later_frames = (0..id).rev().zip(run.pairs[..id as usize].iter().rev());
        // The callers of one frame mostly have this one as far from their end as those of the last.
        let mut from_end = 1;
        for (via, callee) in later_frames.take_while(|it| it.1.at == pair.at) {
            if self.automaton.closures[callee.closure as usize].returned == NO_THREADS {
                continue;
            }
            let range = run.frames[callee.frame as usize].callers();
            let callers = &run.pairs[range.clone()];
            let guess = callers.len().wrapping_sub(from_end);
            let found = match callers.get(guess) {
                Some(caller) if caller.frame == pair.frame => Ok(guess),
                _ => callers.binary_search_by(|it| pair.frame.cmp(&it.frame)),
            };
            if let Ok(index) = found {
                from_end = callers.len() - index;
                all.push(Source { from: (range.start + index) as u32, via });
            }
        }
    }

    #[inline]
    fn add_source(
        &mut self,
        Source { from, via }: Source,
        at: u32,
        place: Place,
        links: &mut Vec<ChartLink>,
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
        links: &mut Vec<ChartLink>,
    ) {
        let closure = self.traced(pair);
        let waiting = self.automaton.trace(closure).waiting(key, next);
        links.extend(waiting.map(|node| ChartLink { prev: Item { pair, node }, event }));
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
