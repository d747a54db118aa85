//! Follows the threads of a kernel as far as they go without consuming.

use rustc_hash::{FxHashMap, FxHashSet};

use super::closure::Leaf;
use super::interner::Interner;
use super::places::{Context, ContextId, Move, Place};
use super::sets::{KernelId, PREDICTION, Sets, WaitingId};
use super::trace::NodeIndex;
use crate::engine::layers::Layers;
use crate::graph::{
    CONTESTED, CallKind, Fork, ForkKind, NO_BRANCH, Outlook, Plan, ROOT, RuleId, RuleKind, State,
    StateId, Tables,
};

/// How many calls of one rule may run inside their callers at one offset. Further ones share a
/// frame, or rules that each call the next twice would have exponentially many threads.
const MOST_INLINED: u32 = 48;

/// Something that the next byte does not tell.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(in crate::engine) enum Test {
    MatchesEmpty(Leaf),
    Matches(Leaf),
}

pub(super) enum Halt {
    Needs(Test),
    TooLarge,
}

/// How a thread came to a node.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(in crate::engine) enum Entrance {
    /// It is in the kernel.
    Arrived,
    Step(NodeIndex),
    Branch(NodeIndex, u32),
    /// A question was answered without consuming.
    Answer(NodeIndex, Leaf),
    /// A call of this callee matched nothing.
    EmptyCall(NodeIndex, ContextId),
    /// A call that began with the frame has ended, at this node.
    Return(NodeIndex),
}

/// A thread that waits at `node` for a leaf or a callee, to go on at `next`.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(in crate::engine) struct Exit {
    /// The number of a [`Leaf`], or else a context.
    pub(in crate::engine) key: u32,
    pub(in crate::engine) next: Place,
    pub(in crate::engine) node: NodeIndex,
}

#[derive(Clone, Copy, Default)]
pub(in crate::engine) struct Marks {
    /// It passes a fork whose decision belongs in a script.
    pub(in crate::engine) is_contested: bool,
    /// It passes a fork that must wait for the next byte.
    pub(in crate::engine) is_starved: bool,
    /// A thread ends the run's region.
    pub(in crate::engine) ends: bool,
    /// A thread whose callers are not known ends the grammar, a `longest`, or another question.
    pub(in crate::engine) ends_root: bool,
    pub(in crate::engine) ends_longest: bool,
    pub(in crate::engine) ends_question: bool,
    /// A call that began with the frame returns.
    pub(in crate::engine) returns_home: bool,
    /// Some callee is not a recursive rule.
    pub(in crate::engine) calls_plain: bool,
}

impl Marks {
    #[inline]
    pub(in crate::engine) fn has_ending(self) -> bool {
        self.ends | self.ends_root | self.ends_longest | self.ends_question
    }
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Visit {
    pub(super) place: Place,
    /// Whether it is in a call that begins at this offset.
    is_new: bool,
}

/// What an exploration depends on.
pub(super) struct Situation<'a> {
    pub(super) plan: &'a Plan,
    pub(super) graph: Layers<'a>,
    pub(super) tables: &'a Tables,
    pub(super) first_equal: &'a [u32],
    /// That of the next byte, unless a stream has yet to bring it.
    pub(super) column: Option<usize>,
    pub(super) facts: &'a [(Test, bool)],
    pub(super) most_nodes: usize,
}

#[derive(Default)]
pub(super) struct Explorer {
    pub(super) nodes: Interner<Visit>,
    /// Each with the node that it leads to.
    pub(super) causes: Vec<(NodeIndex, Entrance)>,
    pub(super) exits: Vec<Exit>,
    /// The callees that return to earlier frames.
    pub(super) returned: Vec<ContextId>,
    pub(super) marks: Marks,
    /// Whether labelled rules get frames, so that an ambiguity can be named.
    pub(super) frames_labels: bool,
    home: WaitingId,
    /// By callee that may be empty: whether it was, and who waits to know.
    empty_calls: FxHashMap<ContextId, (bool, Vec<(NodeIndex, Visit)>)>,
    inlined: FxHashMap<RuleId, u32>,
    /// The calls that were past [`MOST_INLINED`] or not when first met, so that they stay so.
    overflowed: FxHashSet<Place>,
    admitted: FxHashSet<Place>,
}

impl Explorer {
    pub(super) fn explore(
        &mut self,
        kernel: KernelId,
        sets: &mut Sets,
        situation: &Situation<'_>,
    ) -> Result<(), Halt> {
        self.nodes.clear();
        self.causes.clear();
        self.exits.clear();
        self.returned.clear();
        self.empty_calls.clear();
        self.inlined.clear();
        self.marks = Marks::default();
        let (home, threads) = sets.threads(kernel);
        self.home = home;
        for &place in threads {
            self.reach(Visit { place, is_new: home == PREDICTION }, Entrance::Arrived, situation);
        }
        let mut index = 0;
        while (index as usize) < self.nodes.len() {
            if index as usize > situation.most_nodes {
                return Err(Halt::TooLarge);
            }
            self.visit(index, sets, situation)?;
            index += 1;
        }
        self.exits.sort_unstable();
        Ok(())
    }

    pub(super) fn bytes(&self) -> usize {
        16 * (self.overflowed.len() + self.admitted.len())
    }

    /// Whether a node's threads belong to the result. A kernel that is no prediction looks into the
    /// calls that it makes only to learn which are empty.
    fn counts(&self, node: Visit) -> bool {
        node.is_new == (self.home == PREDICTION)
    }

    /// Whether a call or the region ends at this node.
    pub(super) fn is_end(&self, index: NodeIndex) -> bool {
        self.nodes[index].place.is_done() && self.counts(self.nodes[index])
    }

    #[inline]
    fn reach(&mut self, node: Visit, cause: Entrance, situation: &Situation<'_>) {
        let state = node.place.state;
        if situation.is_viable(state) && (self.counts(node) || situation.plan.may_return(state)) {
            let index = self.nodes.add(node);
            self.causes.push((index, cause));
        }
    }

    fn visit(
        &mut self,
        at: NodeIndex,
        sets: &mut Sets,
        situation: &Situation<'_>,
    ) -> Result<(), Halt> {
        let node = self.nodes[at];
        let to = |place| Visit { place, ..node };
        match sets.contexts.step(situation.graph, node.place, true) {
            Move::Fail => {}
            Move::To(place) => self.reach(to(place), Entrance::Step(at), situation),
            Move::Either(a, b) => {
                self.reach(to(a), Entrance::Step(at), situation);
                self.reach(to(b), Entrance::Step(at), situation);
            }
            Move::Fork(fork) => self.fork(at, fork, sets, situation)?,
            Move::Token { terminal, next, .. } => {
                let first = situation.first_equal.get(node.place.state as usize);
                let leaf = Leaf::token(first.copied().unwrap_or(node.place.state));
                match terminal.outlook(first.and(situation.column), situation.plan.unit) {
                    Outlook::Fails => {}
                    Outlook::OneByte => self.wait(at, Leaf::BYTE.0, next, sets),
                    Outlook::Empty => self.reach(to(next), Entrance::Step(at), situation),
                    Outlook::Unknown if situation.holds(Test::MatchesEmpty(leaf))? => {
                        // It goes nowhere by this exit, but the input may have cut a longer match short.
                        self.wait(at, leaf.0, next, sets);
                        self.reach(to(next), Entrance::Step(at), situation)
                    }
                    Outlook::Unknown | Outlook::Consumes => self.wait(at, leaf.0, next, sets),
                }
            }
            Move::Call { rule, kind, next } => {
                let callee = situation.graph.rule(rule);
                if callee.kind.is_question() || kind == CallKind::Asked {
                    self.ask(at, rule, next, sets, situation)?;
                } else if kind != CallKind::Jump && self.needs_frame(node.place, rule, situation) {
                    self.call(at, rule, next, sets, situation);
                } else {
                    let entry = sets.contexts.inline(situation.graph, rule, kind, next);
                    self.reach(to(entry), Entrance::Step(at), situation);
                }
            }
            Move::Escape(ROOT) => self.marks.ends_root = true,
            Move::Escape(rule) => match situation.graph.rule(rule).kind {
                RuleKind::Longest => self.marks.ends_longest = true,
                kind if kind.is_question() => self.marks.ends_question = true,
                _ => {
                    let context = sets.contexts.intern(Context::Unknown);
                    for &call in &situation.plan.callers[rule as usize] {
                        let state = situation.plan.graph.after_call(call);
                        self.reach(to(Place { state, context }), Entrance::Step(at), situation);
                    }
                }
            },
            Move::Done => self.finish(at, sets, situation),
        }
        Ok(())
    }

    fn wait(&mut self, node: NodeIndex, key: u32, next: Place, sets: &Sets) {
        if self.counts(self.nodes[node]) {
            self.exits.push(Exit { key, next: sets.contexts.consumed(next), node });
        }
    }

    fn fork(
        &mut self,
        at: NodeIndex,
        fork: &Fork,
        sets: &Sets,
        situation: &Situation<'_>,
    ) -> Result<(), Halt> {
        let (node, slot) = (self.nodes[at], fork.slot as usize);
        let to = |branch: u32| Visit {
            place: Place { state: fork.branches[branch as usize], ..node.place },
            ..node
        };
        let entry = match situation.column {
            Some(column) => situation.tables.entry(slot, column),
            // Whether the decision is recorded depends on the next byte.
            None => situation.tables.uniform_entry(slot).unwrap_or_else(|| {
                self.marks.is_starved = true;
                NO_BRANCH
            }),
        };
        if entry < CONTESTED {
            self.reach(to(entry), Entrance::Step(at), situation);
        } else if entry != NO_BRANCH {
            self.marks.is_contested = true;
            let mut branches = entry & !CONTESTED..fork.branches.len() as u32;
            if fork.kind == ForkKind::Committed
                && let State::Call { rule, .. } = situation.graph.node(fork.branches[0]).state
            {
                let attempt = Leaf::question(rule, sets.contexts.is_hidden(node.place.context));
                branches = if situation.holds(Test::Matches(attempt))? { 0..1 } else { 1..2 };
            }
            branches.for_each(|it| self.reach(to(it), Entrance::Branch(at, it), situation));
        }
        Ok(())
    }

    fn ask(
        &mut self,
        at: NodeIndex,
        rule: RuleId,
        next: Place,
        sets: &Sets,
        situation: &Situation<'_>,
    ) -> Result<(), Halt> {
        let (asked, after) = (situation.graph.rule(rule), Visit { place: next, ..self.nodes[at] });
        let hidden = sets.contexts.is_hidden(next.context) || asked.label.as_deref() == Some("");
        let leaf = Leaf::question(rule, hidden);
        let may_match = situation.is_viable(asked.entry);
        match asked.kind {
            RuleKind::Not if may_match && situation.holds(Test::Matches(leaf))? => {}
            RuleKind::Not => self.reach(after, Entrance::Step(at), situation),
            RuleKind::Peek if may_match && situation.holds(Test::Matches(leaf))? => {
                self.reach(after, Entrance::Answer(at, leaf), situation)
            }
            RuleKind::Peek => {}
            _ if !may_match => {}
            _ => {
                self.wait(at, leaf.0, next, sets);
                if situation.plan.may_return(asked.entry)
                    && situation.holds(Test::MatchesEmpty(leaf))?
                {
                    self.reach(after, Entrance::Answer(at, leaf), situation);
                }
            }
        }
        Ok(())
    }

    fn needs_frame(&mut self, call: Place, rule: RuleId, situation: &Situation<'_>) -> bool {
        let callee = situation.graph.rule(rule);
        let is_named = || callee.label.as_deref().is_some_and(|label| !label.is_empty());
        if callee.has_frames || self.frames_labels && is_named() {
            return true;
        }
        let callers = situation.plan.callers.get(rule as usize);
        if callee.kind != RuleKind::Plain && !callee.kind.is_recursive()
            || callers.is_some_and(|callers| callers.len() == 1)
        {
            return false;
        }
        let count = self.inlined.entry(rule).or_default();
        *count += 1;
        if self.admitted.contains(&call) {
            return false;
        }
        let overflows = *count > MOST_INLINED || self.overflowed.contains(&call);
        if overflows { &mut self.overflowed } else { &mut self.admitted }.insert(call);
        overflows
    }

    fn call(
        &mut self,
        at: NodeIndex,
        rule: RuleId,
        next: Place,
        sets: &mut Sets,
        situation: &Situation<'_>,
    ) {
        let callee = situation.graph.rule(rule);
        if !situation.is_viable(callee.entry) {
            return;
        }
        let context = sets.contexts.framed(situation.graph, rule, next.context);
        self.wait(at, context, next, sets);
        self.marks.calls_plain |= !callee.kind.is_recursive();
        let entry = Visit { place: Place { state: callee.entry, context }, is_new: true };
        // An entry has no cause of its own, so a second call must not give it a second.
        if self.nodes.find(&entry).is_none() {
            self.reach(entry, Entrance::Arrived, situation);
        }
        if situation.plan.may_return(callee.entry) {
            let after = Visit { place: next, ..self.nodes[at] };
            match self.empty_calls.entry(context).or_default() {
                (true, _) => self.reach(after, Entrance::EmptyCall(at, context), situation),
                (false, callers) => callers.push((at, after)),
            }
        }
    }

    fn finish(&mut self, at: NodeIndex, sets: &Sets, situation: &Situation<'_>) {
        let Visit { place: Place { context, .. }, is_new } = self.nodes[at];
        if !matches!(sets.contexts.get(context), Context::Framed { .. }) {
            self.marks.ends = true;
        } else if is_new {
            let (_, callers) =
                self.empty_calls.insert(context, (true, Vec::new())).unwrap_or_default();
            for (call, after) in callers {
                self.reach(after, Entrance::EmptyCall(call, context), situation);
            }
        } else {
            for &(_, place) in sets.waiters(self.home, context) {
                if place.is_done() {
                    self.returned.push(context);
                } else {
                    self.marks.returns_home = true;
                    self.reach(Visit { place, is_new }, Entrance::Return(at), situation);
                }
            }
        }
    }
}

impl Situation<'_> {
    #[inline]
    fn is_viable(&self, state: StateId) -> bool {
        self.column.is_none_or(|column| self.tables.is_viable(state, column))
    }

    fn holds(&self, test: Test) -> Result<bool, Halt> {
        let known = self.facts.iter().find(|(asked, _)| *asked == test);
        known.map(|&(_, outcome)| outcome).ok_or(Halt::Needs(test))
    }
}
