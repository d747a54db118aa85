//! Adds states to a graph. Each step is given its exit and gives back its entry.
//!
//! A combinator is a plain value that may be used in many places, so it cannot remember its states.
//! Instead each use has a *slot*: the start of its rule's block, plus an offset known from the
//! types. The same sum is made when describing and when building.

use std::panic::Location;
use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::function::Function;
use super::loops::Entry;
use super::outline::Outline;
use super::pattern::Pattern;
use super::state::{
    Again, CallKind, FAIL, Fork, ForkKind, Graph, GraphRule, ROOT, RuleId, RuleKind, State,
    StateId, StateNode,
};
use super::terminal::{Literal, Terminal};
use crate::error::{GrammarError, GrammarErrorKind};

/// The block of every grammar that a `bind` gives. It lies past all tables, so nothing is known of
/// its slots.
pub(crate) const BLIND: usize = 1 << 30;

/// What stands at a slot.
#[derive(Clone, Copy, Default)]
pub(crate) struct Site {
    /// The fork or the call.
    pub(crate) state: StateId,
    /// The slots of the callee, or of parts whose number is not in the type.
    pub(crate) block: u32,
    pub(crate) callee: RuleId,
    pub(crate) entry: Entry,
    /// Whether the call is on the way from the start of a loop to a head.
    pub(crate) leads_to_head: bool,
}

pub(crate) struct Builder<'b> {
    pub(crate) graph: &'b mut Graph,
    pub(crate) sites: Vec<Site>,
    /// The rule that new states belong to.
    owner: RuleId,
    pub(crate) fault: Option<GrammarError>,
    /// If there is one, it is told all, and the graph stays empty: so only a builder may read the graph.
    pub(crate) outline: Option<Outline>,
    /// By the address of what they come from, and their digest. The heap scans equal ones once.
    functions: FxHashMap<(usize, u64), Arc<dyn Function>>,
}

impl<'b> Builder<'b> {
    pub(crate) fn new(graph: &'b mut Graph) -> Self {
        let mut builder = Builder { outline: None, ..Builder::outlining(graph) };
        if builder.graph.next_state() == FAIL {
            builder.add(State::Fail);
        }
        builder
    }

    #[inline]
    pub(crate) fn outlining(graph: &'b mut Graph) -> Self {
        let outline = Some(Outline::default());
        Builder {
            graph,
            sites: Vec::new(),
            owner: ROOT,
            fault: None,
            outline,
            functions: FxHashMap::default(),
        }
    }

    /// Whether the states will be analysed. Those that a `bind` gives are not.
    #[inline]
    pub(crate) fn is_analysed(&self) -> bool {
        self.outline.is_none() && self.graph.first_state == FAIL
    }

    /// How an error in the grammar names the rule that is being described.
    pub(crate) fn owner_name(&self) -> String {
        if self.outline.is_some() { String::new() } else { self.graph.name_of(self.owner) }
    }

    /// Records a fault, unless there is one already.
    pub(crate) fn refuse(&mut self, kind: GrammarErrorKind, message: &str) -> StateId {
        self.fault.get_or_insert_with(|| GrammarError::new(kind, message));
        FAIL
    }

    /// Says that the rule being described uses state or emits an update.
    pub(crate) fn note_effect(&mut self) {
        match &mut self.outline {
            Some(outline) => outline.word(self.owner.into()),
            None => self.graph.rule_mut(self.owner).has_effects = true,
        }
    }

    /// The first of `count` new slots.
    #[inline]
    pub(crate) fn allocate(&mut self, count: usize) -> usize {
        if let Some(outline) = &mut self.outline {
            return outline.allocate(count);
        } else if !self.is_analysed() {
            return BLIND;
        }
        let first = self.sites.len();
        self.sites.resize(first + count, Site::default());
        first
    }

    /// New slots that the combinator at `slot` can find again.
    pub(crate) fn block(&mut self, slot: usize, count: usize) -> usize {
        let block = self.allocate(count);
        self.place(slot, Site { block: block as u32, ..Site::default() });
        block
    }

    #[inline]
    pub(crate) fn place(&mut self, slot: usize, site: Site) {
        if let Some(outline) = &mut self.outline {
            outline.word(slot as u64);
        } else if let Some(entry) = self.sites.get_mut(slot) {
            *entry = site;
        }
    }

    fn add(&mut self, state: State) -> StateId {
        let id = self.reserve();
        self.fill(id, state);
        id
    }

    /// The id of a state that does not exist yet. Cycles are tied by this and [`Self::fill`].
    pub(crate) fn reserve(&mut self) -> StateId {
        if let Some(outline) = &mut self.outline {
            return outline.number();
        }
        let node =
            StateNode { state: State::Fail, owner: self.owner, ways_in: 0, is_baseless: false };
        self.graph.nodes.push(node);
        self.graph.next_state() - 1
    }

    fn fill(&mut self, id: StateId, state: State) {
        if let Some(outline) = &mut self.outline {
            return outline.state(id, &state);
        }
        // These lead to the same place from several offsets or frames.
        let ways = match state {
            State::Token { terminal: Terminal::Pattern(_) | Terminal::Function(_), .. }
            | State::Call { .. }
            | State::Again(_)
            | State::Leave { .. } => 2,
            _ => 1,
        };
        state.for_each_successor(|next| self.add_ways_in(next, ways));
        self.graph.node_mut(id).state = state;
    }

    fn add_ways_in(&mut self, state: StateId, ways: u8) {
        if state != FAIL {
            let node = self.graph.node_mut(state);
            node.ways_in = (node.ways_in + ways).min(2);
        }
    }

    pub(crate) fn token(&mut self, terminal: Terminal, next: StateId) -> StateId {
        self.add(State::Token { terminal, next, label: None })
    }

    /// The same for a literal, which an outline need not clone.
    #[inline]
    pub(crate) fn literal(&mut self, literal: &Literal, next: StateId) -> StateId {
        match &mut self.outline {
            Some(outline) => outline.token(Outline::literal(literal), next),
            None => self.token(Terminal::Literal(literal.clone()), next),
        }
    }

    /// The same for a regex.
    #[inline]
    pub(crate) fn pattern(&mut self, pattern: &Arc<Pattern>, next: StateId) -> StateId {
        match &mut self.outline {
            Some(outline) => outline.token(pattern.digest, next),
            None => self.token(Terminal::Pattern(pattern.clone()), next),
        }
    }

    /// The same for a function, which `share` makes of `source` if it is new.
    #[inline]
    pub(crate) fn function<T>(
        &mut self,
        source: &Arc<T>,
        digest: u64,
        share: impl FnOnce() -> Arc<dyn Function>,
        next: StateId,
    ) -> StateId {
        match &mut self.outline {
            Some(outline) => outline.token(digest, next),
            None => {
                let known = self.functions.entry((Arc::as_ptr(source).addr(), digest));
                let function = known.or_insert_with(share).clone();
                self.token(Terminal::Function(function), next)
            }
        }
    }

    pub(crate) fn fork(&mut self, slot: usize, branches: Vec<StateId>, exit: StateId) -> StateId {
        self.fork_of_kind(ForkKind::Free, slot, branches, exit)
    }

    pub(crate) fn fork_of_kind(
        &mut self,
        kind: ForkKind,
        slot: usize,
        branches: Vec<StateId>,
        exit: StateId,
    ) -> StateId {
        let id = self.reserve();
        self.tie_fork(kind, id, slot, branches, exit);
        id
    }

    /// Makes a reserved state a fork.
    pub(crate) fn tie_fork(
        &mut self,
        kind: ForkKind,
        state: StateId,
        slot: usize,
        branches: Vec<StateId>,
        exit: StateId,
    ) {
        self.place(slot, Site { state, ..Site::default() });
        self.fill(
            state,
            State::Fork(Fork { branches: branches.into(), exit, slot: slot as u32, kind }),
        );
    }

    pub(crate) fn call(&mut self, rule: RuleId, next: StateId) -> StateId {
        self.add(State::Call { rule, next, kind: CallKind::Ordinary })
    }

    #[inline]
    pub(crate) fn declare(&mut self, kind: RuleKind, label: Option<Arc<str>>) -> RuleId {
        self.declare_at(kind, label.as_ref(), None)
    }

    /// Declares a rule that was written at `place`.
    #[inline]
    pub(crate) fn declare_at(
        &mut self,
        kind: RuleKind,
        label: Option<&Arc<str>>,
        place: Option<&'static Location<'static>>,
    ) -> RuleId {
        if let Some(outline) = &mut self.outline {
            return outline.rule(kind, label.map(|label| &**label));
        }
        let unknown = kind.is_recursive();
        let (left_recursive, cyclic) = (unknown, unknown);
        self.graph.rules.push(GraphRule {
            kind,
            entry: FAIL,
            label: label.cloned(),
            place,
            left_recursive,
            cyclic,
            has_effects: false,
            has_frames: unknown,
            may_reenter: true,
        });
        self.graph.next_rule() - 1
    }

    /// Starts the body of `rule`. The body's exit is [`Body::exit`].
    #[inline]
    pub(crate) fn open(&mut self, rule: RuleId) -> Body {
        let outer = std::mem::replace(&mut self.owner, rule);
        if let Some(outline) = &mut self.outline {
            return Body { rule, outer, exit: outline.number() };
        }
        let exit = self.add(State::Return);
        self.graph.node_mut(exit).ways_in = 2;
        Body { rule, outer, exit }
    }

    #[inline]
    pub(crate) fn close(&mut self, body: Body, entry: StateId) -> RuleId {
        self.owner = body.outer;
        match &mut self.outline {
            Some(outline) => outline.pair(body.rule, entry),
            None => {
                self.graph.rule_mut(body.rule).entry = entry;
                self.add_ways_in(entry, 1);
            }
        }
        body.rule
    }

    /// Closes a body that is used in one place, and calls it there. A label on one token needs no
    /// call.
    pub(crate) fn close_and_call(&mut self, body: Body, entry: StateId, next: StateId) -> StateId {
        let is_last = entry == body.exit + 1 && entry + 1 == self.graph.next_state();
        let rule = self.close(body, entry);
        if let Some(outline) = &mut self.outline {
            return outline.token(rule.into(), next);
        }
        if self.graph.rule(rule).has_effects {
            self.note_effect();
        }
        if is_last
            && self.graph.rule(rule).kind == RuleKind::Plain
            && let State::Token { terminal, next: exit, .. } = &self.graph.node(entry).state
            && *exit + 1 == entry
            && rule + 1 == self.graph.next_rule()
        {
            let terminal = terminal.clone();
            let label = self.graph.rules.pop().and_then(|rule| rule.label);
            self.graph.nodes.truncate(self.graph.nodes.len() - 2);
            return self.add(State::Token { terminal, next, label });
        }
        self.call(rule, next)
    }

    /// Starts a repeat of at least one possible round. The item's exit is [`Repeat::after_item`].
    pub(crate) fn open_repeat(&mut self, min: usize, max: Option<usize>, next: StateId) -> Repeat {
        let counted = min > 1 || max.is_some_and(|max| max > 1);
        let leave = if counted { self.add(State::Leave { next }) } else { next };
        let after_item = if max == Some(1) { next } else { self.reserve() };
        Repeat { min, max, counted, leave, after_item }
    }

    /// Ends a repeat whose first round starts at `item` and whose others start at `round`. The
    /// choice of the first round is at `slot`, that of the others at the next slot.
    pub(crate) fn close_repeat(
        &mut self,
        repeat: Repeat,
        slot: usize,
        item: StateId,
        round: StateId,
    ) -> StateId {
        let Repeat { min, max, counted, leave, after_item: exit } = repeat;
        if counted {
            let fixed = max == Some(min);
            let fork = if fixed { leave } else { self.fork(slot + 1, vec![round, leave], exit) };
            self.fill(exit, State::Again(Again { min, max, round, fork, leave }));
        } else if max.is_none() {
            self.tie_fork(ForkKind::Free, exit, slot + 1, vec![round, leave], exit);
        }
        let next = if min == 0 { self.fork(slot, vec![item, leave], exit) } else { item };
        if counted { self.add(State::Enter { next }) } else { next }
    }
}

/// A rule whose states are being added.
pub(crate) struct Body {
    rule: RuleId,
    outer: RuleId,
    pub(crate) exit: StateId,
}

/// A repeat whose item is being added.
pub(crate) struct Repeat {
    min: usize,
    max: Option<usize>,
    counted: bool,
    leave: StateId,
    pub(crate) after_item: StateId,
}
