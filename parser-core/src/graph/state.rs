//! States and rules.

use std::sync::Arc;

use super::terminal::Terminal;

pub(crate) type StateId = u32;
pub(crate) type RuleId = u32;

/// The state that matches nothing.
pub(crate) const FAIL: StateId = 0;

/// The rule that holds the whole grammar.
pub(crate) const ROOT: RuleId = 0;

#[repr(u8)]
pub(crate) enum State {
    Fail,
    Token {
        terminal: Terminal,
        next: StateId,
        label: Option<Arc<str>>,
    },
    Fork(Fork),
    Call {
        rule: RuleId,
        next: StateId,
        kind: CallKind,
    },
    Return,
    /// Starts a counted loop, by pushing a frame that counts.
    Enter {
        next: StateId,
    },
    /// Follows each round of a counted loop.
    Again(Again),
    /// Ends a counted loop, by popping its frame.
    Leave {
        next: StateId,
    },
}

/// A decision. Parses are ordered by the branches that they take.
pub(crate) struct Fork {
    pub(crate) branches: Box<[StateId]>,
    /// Where the branches meet again. For a repeat, where a round ends.
    pub(crate) exit: StateId,
    /// Its row in the lookahead tables.
    pub(crate) slot: u32,
    pub(crate) kind: ForkKind,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum ForkKind {
    Free,
    /// Calls an [`Attempt`](RuleKind::Attempt), and a [`Fallback`](RuleKind::Fallback) only if
    /// that has no success.
    Committed,
    /// A choice on the way to the head of a loop. See [`Loop`](super::Loop).
    Growing,
    /// A choice of operators, whose last branch goes on past its exit to other operators.
    Band,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum CallKind {
    Ordinary,
    /// A recursive tail call. The heap goes on in the caller's frame, so that right recursion has
    /// no chain of returns to climb at each offset. It does the job of Leo's optimisation.
    Jump,
    /// The heap asks for the ends of the rule as it does for a question, once for each offset.
    Asked,
}

#[derive(Clone, Copy)]
pub(crate) struct Again {
    pub(crate) min: usize,
    pub(crate) max: Option<usize>,
    /// Where a round starts.
    pub(crate) round: StateId,
    /// The choice between a round and leaving.
    pub(crate) fork: StateId,
    pub(crate) leave: StateId,
}

impl Again {
    /// The next state and count, when a round ends that `done` rounds came before.
    #[inline]
    pub(crate) fn after(&self, done: u32) -> (StateId, u32) {
        let count = done as usize + 1;
        match self.max {
            _ if count < self.min => (self.round, done + 1),
            Some(max) if count == max => (self.leave, done + 1),
            Some(_) => (self.fork, done + 1),
            // Further rounds need no telling apart, so their threads can be gathered.
            None => (self.fork, self.min as u32),
        }
    }
}

impl State {
    /// The states of the same rule that can come next.
    #[inline]
    pub(super) fn for_each_successor(&self, mut visit: impl FnMut(StateId)) {
        match self {
            State::Fail | State::Return => {}
            State::Token { next, .. }
            | State::Call { next, .. }
            | State::Enter { next }
            | State::Leave { next } => visit(*next),
            State::Fork(fork) => fork.branches.iter().copied().for_each(visit),
            State::Again(again) => {
                [again.round, again.fork, again.leave].into_iter().for_each(visit)
            }
        }
    }
}

pub(crate) struct StateNode {
    pub(crate) state: State,
    pub(crate) owner: RuleId,
    /// In how many ways threads can come here, up to two.
    pub(super) ways_in: u8,
    /// Whether it is a branch that starts with the head of a loop and with nothing else.
    pub(crate) is_baseless: bool,
}

impl StateNode {
    /// Whether two threads of one frame can meet here.
    #[inline]
    pub(crate) fn is_join(&self) -> bool {
        self.ways_in > 1
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum RuleKind {
    Root,
    /// A boxed or labelled grammar, or what a `bind` goes on with.
    Plain,
    Recursive {
        guarded: bool,
    },
    /// Only successes that consume. If `checked`, any other is a fault of the grammar.
    NonEmpty {
        checked: bool,
    },
    Attempt,
    Fallback,
    First,
    Longest,
    /// The item of a count, the body of a length, or a case of a tag. No thread calls it.
    Sequel,
    Peek,
    Not,
    /// `subject` numbers the typed half.
    Filter {
        subject: u32,
    },
    Bind {
        subject: u32,
        consumes: bool,
    },
}

impl RuleKind {
    #[inline]
    pub(crate) fn is_recursive(self) -> bool {
        matches!(self, RuleKind::Recursive { .. })
    }

    /// Whether a success of the body only matters if the caller can go on from it.
    #[inline]
    pub(crate) fn is_ordinary(self) -> bool {
        use RuleKind::{Fallback, NonEmpty, Plain, Recursive};
        matches!(self, Plain | Recursive { .. } | NonEmpty { .. } | Fallback)
    }

    /// Whether the heap finds its ends in a run of their own.
    #[inline]
    pub(crate) fn is_question(self) -> bool {
        !self.is_ordinary() && self != RuleKind::Root
    }

    /// The rule's typed half, if it needs the value of its body during recognition.
    #[inline]
    pub(crate) fn subject(self) -> Option<u32> {
        match self {
            RuleKind::Filter { subject } | RuleKind::Bind { subject, .. } => Some(subject),
            _ => None,
        }
    }
}

pub(crate) struct GraphRule {
    pub(crate) kind: RuleKind,
    pub(crate) entry: StateId,
    /// For errors in the input. An empty label hides the rule from them.
    pub(crate) label: Option<Arc<str>>,
    /// Where a recursive rule without a label was written, for errors in the grammar.
    pub(crate) place: Option<&'static std::panic::Location<'static>>,
    /// A recursive rule that may call itself before consuming. Assumed until analysis denies it.
    pub(crate) left_recursive: bool,
    /// A recursive rule that may contain itself over the same span. Assumed likewise.
    pub(crate) cyclic: bool,
    /// Whether building its value may use state or emit an update.
    pub(crate) has_effects: bool,
    /// Whether the heap gives its calls frames, or else runs them inside their callers.
    pub(crate) has_frames: bool,
    /// Whether it may be called again, at the same offset, while it is under way. Assumed likewise.
    pub(crate) may_reenter: bool,
}

impl GraphRule {
    /// The token that is all of its body, as in the usual guard of a keyword.
    pub(crate) fn only_token<'g>(
        &self,
        node: impl Fn(StateId) -> &'g StateNode,
    ) -> Option<&'g Terminal> {
        let State::Token { terminal, next, .. } = &node(self.entry).state else { return None };
        matches!(node(*next).state, State::Return).then_some(terminal)
    }
}

/// States and rules, numbered from an origin so that one graph can continue another.
#[derive(Default)]
pub(crate) struct Graph {
    pub(crate) nodes: Vec<StateNode>,
    pub(crate) rules: Vec<GraphRule>,
    pub(crate) first_state: StateId,
    pub(crate) first_rule: RuleId,
    /// The tables of operators, inner ones first. Their forks alone do not nest like brackets.
    #[cfg(feature = "tools")]
    pub(crate) operators: Vec<Box<[OperandStates]>>,
    #[cfg(feature = "tools")]
    pub(crate) sequels: SequelRules,
}

/// Which sequels belong to which `bind`, since no state says so.
#[cfg(feature = "tools")]
#[derive(Default)]
pub(crate) struct SequelRules {
    /// Those whose subject is yet to be described.
    pub(crate) waiting: Vec<RuleId>,
    pub(crate) by_subject: std::collections::BTreeMap<u32, Vec<RuleId>>,
    /// Those that are the item of a count.
    pub(crate) counted: Vec<RuleId>,
}

/// The states before an operand and after one, each with where it goes if no operator comes. A table
/// has these for each set of open levels, and starts with the first.
#[cfg(feature = "tools")]
pub(crate) type OperandStates = [(StateId, StateId); 2];

impl Graph {
    /// An empty graph whose numbers start where those of `self` end.
    pub(crate) fn continuation(&self) -> Graph {
        Graph { first_state: self.next_state(), first_rule: self.next_rule(), ..Graph::default() }
    }

    pub(crate) fn next_state(&self) -> StateId {
        self.first_state + self.nodes.len() as StateId
    }

    pub(crate) fn next_rule(&self) -> RuleId {
        self.first_rule + self.rules.len() as RuleId
    }

    #[inline]
    pub(crate) fn node(&self, state: StateId) -> &StateNode {
        &self.nodes[(state - self.first_state) as usize]
    }

    #[inline]
    pub(crate) fn rule(&self, rule: RuleId) -> &GraphRule {
        &self.rules[(rule - self.first_rule) as usize]
    }

    pub(super) fn node_mut(&mut self, state: StateId) -> &mut StateNode {
        &mut self.nodes[(state - self.first_state) as usize]
    }

    pub(crate) fn rule_mut(&mut self, rule: RuleId) -> &mut GraphRule {
        &mut self.rules[(rule - self.first_rule) as usize]
    }

    /// Every call: its state, its callee, and the state that it returns to.
    pub(super) fn calls(&self) -> impl Iterator<Item = (StateId, RuleId, StateId)> {
        (self.first_state..).zip(&self.nodes).filter_map(|(id, node)| match node.state {
            State::Call { rule, next, .. } => Some((id, rule, next)),
            _ => None,
        })
    }

    /// The state that a call returns to.
    pub(crate) fn after_call(&self, call: StateId) -> StateId {
        match self.node(call).state {
            State::Call { next, .. } => next,
            _ => FAIL,
        }
    }

    /// Whether `state` is the end of a `longest`.
    pub(crate) fn ends_longest(&self, state: StateId) -> bool {
        let node = self.node(state);
        matches!(node.state, State::Return) && self.rule(node.owner).kind == RuleKind::Longest
    }

    /// How an error in the grammar names a rule.
    pub(crate) fn name_of(&self, rule: RuleId) -> String {
        let rule = self.rule(rule);
        let body_label = match &(rule.entry >= self.first_state).then(|| self.node(rule.entry)) {
            Some(StateNode { state: State::Call { rule: body, next, .. }, .. })
                if *next != FAIL && matches!(self.node(*next).state, State::Return) =>
            {
                self.rule(*body).label.as_ref()
            }
            _ => None,
        };
        match (rule.label.as_ref().or(body_label), rule.place) {
            (Some(label), _) => format!("the rule `{label}`"),
            (None, Some(place)) => format!("the rule at {place}"),
            (None, None) => "the grammar".to_owned(),
        }
    }
}
