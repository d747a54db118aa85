//! Where a thread is, and what it does next. This is the heap's only reader of the graph's states.
//!
//! A call that needs no frame, and the count of a repeat, are part of a thread's *context*. Equal
//! contexts have one number, so a thread is two numbers, and threads can be put in sets.

use std::sync::Arc;

use super::interner::Interner;
use crate::engine::layers::Layers;
use crate::graph::{CallKind, FAIL, Fork, RuleId, RuleKind, State, StateId, Terminal};

pub(in crate::engine) type ContextId = u32;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(in crate::engine) struct Place {
    pub(in crate::engine) state: StateId,
    pub(in crate::engine) context: ContextId,
}

/// The state of a thread that has come to the end of its outermost context.
const DONE: StateId = StateId::MAX;

/// What a thread is inside. The first three are outermost.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(in crate::engine) enum Context {
    /// All that a run is about, which ends at `exit` or else at a return.
    Region { exit: Option<StateId> },
    /// Callers that are not known, so a return goes to all of them.
    Unknown,
    /// A call with a frame. `hidden` is whether it is under an empty label.
    Framed { rule: RuleId, hidden: bool },
    /// A call without one.
    Inlined { next: StateId, parent: ContextId, hidden: bool, must_consume: bool },
    /// A counted repeat after so many rounds, if they are known.
    Counted { rounds: Option<u32>, parent: ContextId },
}

impl Context {
    fn may_escape(self) -> bool {
        matches!(self, Context::Region { exit: Some(_) } | Context::Unknown)
    }
}

pub(in crate::engine) enum Move<'g> {
    Fail,
    To(Place),
    /// One of the two, by a count that is not known.
    Either(Place, Place),
    /// Its branches have the same context.
    Fork(&'g Fork),
    Token {
        terminal: &'g Terminal,
        label: Option<&'g Arc<str>>,
        next: Place,
    },
    Call {
        rule: RuleId,
        kind: CallKind,
        next: Place,
    },
    /// This rule returns to callers that are not known.
    Escape(RuleId),
    /// It is the one place where the threads of its context end.
    Done,
}

#[derive(Clone, Copy)]
struct Facts {
    hidden: bool,
    /// The same context once something has been consumed.
    consumed: ContextId,
}

#[derive(Default)]
pub(in crate::engine) struct Contexts {
    all: Interner<Context>,
    facts: Vec<Facts>,
}

impl Contexts {
    pub(in crate::engine) fn get(&self, id: ContextId) -> Context {
        self.all[id]
    }

    pub(in crate::engine) fn intern(&mut self, context: Context) -> ContextId {
        if let Some(id) = self.all.find(&context) {
            return id;
        }
        let (hidden, consumed) = match context {
            Context::Region { .. } | Context::Unknown => (false, context),
            Context::Framed { hidden, .. } => (hidden, context),
            Context::Inlined { next, parent, hidden, .. } => {
                let parent = self.facts[parent as usize].consumed;
                (hidden, Context::Inlined { next, parent, hidden, must_consume: false })
            }
            Context::Counted { rounds, parent } => {
                let Facts { hidden, consumed } = self.facts[parent as usize];
                (hidden, Context::Counted { rounds, parent: consumed })
            }
        };
        let consumed = (consumed != context).then(|| self.intern(consumed));
        let id = self.all.add(context);
        self.facts.push(Facts { hidden, consumed: consumed.unwrap_or(id) });
        id
    }

    /// Whether errors leave out the tokens in this context.
    pub(in crate::engine) fn is_hidden(&self, id: ContextId) -> bool {
        self.facts[id as usize].hidden
    }

    /// `place` for a thread that has just consumed.
    pub(in crate::engine) fn consumed(&self, place: Place) -> Place {
        Place { context: self.facts[place.context as usize].consumed, ..place }
    }

    /// The entry of `rule`, for a call that has no frame and returns to `next`.
    pub(in crate::engine) fn inline(
        &mut self,
        graph: Layers<'_>,
        rule: RuleId,
        kind: CallKind,
        next: Place,
    ) -> Place {
        let (callee, was_hidden) = (graph.rule(rule), self.is_hidden(next.context));
        let hidden = was_hidden || callee.label.as_deref() == Some("");
        let must_consume = matches!(callee.kind, RuleKind::NonEmpty { .. });
        let is_tail = matches!(graph.node(next.state).state, State::Return)
            && hidden == was_hidden
            && !must_consume
            && !self.get(next.context).may_escape();
        let context = match is_tail || kind == CallKind::Jump {
            true => next.context,
            false => {
                let Place { state: next, context: parent } = next;
                self.intern(Context::Inlined { next, parent, hidden, must_consume })
            }
        };
        Place { state: callee.entry, context }
    }

    /// The context inside a frame of `rule`, called from the context `caller`.
    pub(super) fn framed(
        &mut self,
        graph: Layers<'_>,
        rule: RuleId,
        caller: ContextId,
    ) -> ContextId {
        let callee = graph.rule(rule);
        // A rule that may contain itself must have one end for each span.
        let hidden =
            (self.is_hidden(caller) || callee.label.as_deref() == Some("")) && !callee.cyclic;
        self.intern(Context::Framed { rule, hidden })
    }

    /// What a thread at `place` does next. Unless `counts`, it forgets the count of a repeat that it
    /// enters or goes round, so that it comes to few places without consuming.
    #[inline]
    pub(in crate::engine) fn step<'g>(
        &mut self,
        graph: Layers<'g>,
        place: Place,
        counts: bool,
    ) -> Move<'g> {
        let to = |state| Place { state, ..place };
        if place.state == DONE {
            return Move::Done;
        }
        let (node, context) = (graph.node(place.state), self.get(place.context));
        if place.state != FAIL && context == (Context::Region { exit: Some(place.state) }) {
            return Move::To(to(DONE));
        }
        match (&node.state, context) {
            (State::Fail, _) => Move::Fail,
            (State::Token { terminal, next, label }, _) => {
                Move::Token { terminal, label: label.as_ref(), next: to(*next) }
            }
            (State::Fork(fork), _) => Move::Fork(fork),
            (&State::Call { rule, next, kind }, _) => Move::Call { rule, kind, next: to(next) },
            (State::Return, Context::Inlined { must_consume: true, .. }) => Move::Fail,
            (State::Return, Context::Inlined { next, parent, .. }) => {
                Move::To(Place { state: next, context: parent })
            }
            (State::Return, _) if context.may_escape() => Move::Escape(node.owner),
            (State::Return, _) => Move::To(to(DONE)),
            (&State::Enter { next }, _) => {
                Move::To(self.counted(next, counts.then_some(0), place.context))
            }
            (State::Again(again), Context::Counted { rounds: Some(done), parent }) => {
                let (state, rounds) = again.after(done);
                Move::To(self.counted(state, counts.then_some(rounds), parent))
            }
            (State::Again(again), Context::Counted { .. }) => {
                Move::Either(to(again.round), to(again.leave))
            }
            (&State::Leave { next }, Context::Counted { parent, .. }) => {
                Move::To(Place { state: next, context: parent })
            }
            // The repeat began before the run did.
            (State::Again(again), _) => {
                let context = self.intern(Context::Unknown);
                let [round, leave] =
                    [again.round, again.leave].map(|state| Place { state, context });
                Move::Either(round, leave)
            }
            (&State::Leave { next }, _) => {
                Move::To(Place { state: next, context: self.intern(Context::Unknown) })
            }
        }
    }

    fn counted(&mut self, state: StateId, rounds: Option<u32>, parent: ContextId) -> Place {
        Place { state, context: self.intern(Context::Counted { rounds, parent }) }
    }

    /// The same context as `id` of `old`. `known` has the new numbers of those copied so far.
    pub(super) fn copy(
        &mut self,
        old: &Self,
        id: ContextId,
        known: &mut [Option<u32>],
    ) -> ContextId {
        let mut path = vec![id];
        while let Some(&last) = path.last() {
            let mut context = old.get(last);
            if known[last as usize].is_none() {
                if let Context::Inlined { parent, .. } | Context::Counted { parent, .. } =
                    &mut context
                {
                    let Some(new) = known[*parent as usize] else {
                        path.push(*parent);
                        continue;
                    };
                    *parent = new;
                }
                known[last as usize] = Some(self.intern(context));
            }
            path.pop();
        }
        known[id as usize].unwrap_or_default()
    }

    pub(super) fn len(&self) -> usize {
        self.facts.len()
    }

    pub(super) fn bytes(&self) -> usize {
        self.len() * (size_of::<Context>() + size_of::<Facts>() + 24)
    }
}

impl Place {
    /// Where the threads of an outermost context end.
    pub(in crate::engine) fn done(context: ContextId) -> Self {
        Place { state: DONE, context }
    }

    pub(in crate::engine) fn is_done(self) -> bool {
        self.state == DONE
    }
}
