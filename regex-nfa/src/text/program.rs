//! An NFA over letters that has no assertions.
//!
//! A guard asks about both sides of a position. The side already read becomes part of the state.
//! The side to come becomes a condition on the next letter, so a match is known one letter late.

use std::ops::RangeInclusive;

use determinize::{Automaton, Graph, GraphBuilder, StateId};

use super::alphabet::{Alphabet, Letter};
use super::side::Side;
use crate::assertion::Assertion;
use crate::class::Class;
use crate::error::Error;
use crate::limits::Limits;
use crate::nfa::Nfa;

/// Which words a [`Program`] accepts.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Goal {
    /// A match and one more letter. A thread that matches cuts off those of lower priority.
    First,
    /// A match and one more letter.
    Longest,
    /// The same as `Longest`, for the NFA of a reversed regex.
    LongestBackwards,
    /// A text that matches as a whole.
    Whole,
}

/// Where a [`Program`] starts.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Reading {
    /// The match starts at the first letter.
    Anchored,
    /// The match starts at any letter. For [`Goal::First`] only.
    Searching,
}

/// A set of sides, a bit for each.
type Sides = u8;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
enum Key {
    /// A list of the NFA's exits, and the side just read.
    List(usize, Side),
    /// A state of the NFA, and what the next letter may be.
    State(usize, Sides),
    /// No match has started yet.
    Search(Side),
    /// Passes over a letter, to search on.
    Pass,
    Matched,
}

/// The letters of an edge, or none for an epsilon edge.
type Label = Option<(Letter, Letter)>;

#[derive(Debug)]
pub(crate) struct Program {
    /// A node tells whether it accepts.
    graph: Graph<Key, bool, Label>,
    /// Whether a state can reach one that accepts. No edge to any other is shown, so a DFA dies
    /// as soon as no match can follow.
    live: Vec<bool>,
    goal: Goal,
}

impl Program {
    pub(crate) fn new(
        nfa: &Nfa<Class>,
        alphabet: &Alphabet,
        goal: Goal,
        limits: &Limits,
    ) -> Result<Self, Error> {
        let guarded = |list| nfa.list(list).iter().any(|exit| exit.guard() != Assertion::ALWAYS);
        let compiler = Compiler {
            nfa,
            alphabet,
            goal,
            all_letters: alphabet.all(),
            guarded: (0..nfa.list_count()).map(guarded).collect(),
        };
        let anchored = Side::ALL.map(|side| compiler.list(0, side));
        let searching = Side::ALL.map(Key::Search).into_iter().filter(|_| goal == Goal::First);
        let mut edges = 0;
        let graph = Graph::try_build(anchored.into_iter().chain(searching), |&key, builder| {
            edges += compiler.add_edges(key, builder);
            limits.check_edges(edges).map(|()| compiler.accepts(key))
        })?;
        Ok(Program { live: liveness(&graph), graph, goal })
    }

    /// The state to start in after each [`Side`], if a match can follow it.
    pub(crate) fn entries(&self, reading: Reading) -> [Option<StateId>; Side::ALL.len()] {
        let starts = &self.graph.starts()[reading as usize * Side::ALL.len()..];
        std::array::from_fn(|side| {
            starts.get(side).copied().filter(|&state| self.live[state as usize])
        })
    }

    fn live_edges(&self, state: StateId) -> impl Iterator<Item = &(Label, StateId)> {
        self.graph.edges(state).iter().filter(|edge| self.live[edge.1 as usize])
    }
}

impl Automaton for Program {
    type Symbol = Letter;
    type Value = ();

    fn state_count(&self) -> usize {
        self.graph.len()
    }

    fn starts(&self, visit: impl FnMut(StateId)) {
        self.entries(Reading::Anchored)[Side::Edge as usize].into_iter().for_each(visit);
    }

    fn transitions(
        &self,
        state: StateId,
        mut visit: impl FnMut(RangeInclusive<Letter>, &[StateId]),
    ) {
        for &(label, target) in self.live_edges(state) {
            if let Some((first, last)) = label {
                visit(first..=last, &[target]);
            }
        }
    }

    fn epsilons(&self, state: StateId, visit: impl FnMut(StateId)) {
        self.live_edges(state).filter(|edge| edge.0.is_none()).map(|edge| edge.1).for_each(visit);
    }

    fn value(&self, state: StateId) -> Option<()> {
        self.graph.node(state).then_some(())
    }

    fn is_prioritized(&self) -> bool {
        self.goal == Goal::First
    }
}

struct Compiler<'a> {
    nfa: &'a Nfa<Class>,
    alphabet: &'a Alphabet,
    goal: Goal,
    all_letters: Vec<RangeInclusive<Letter>>,
    /// Whether each list has an exit with a guard.
    guarded: Vec<bool>,
}

impl Compiler<'_> {
    fn list(&self, list: usize, read: Side) -> Key {
        Key::List(list, if self.guarded[list] { read } else { Side::Other })
    }

    fn accepts(&self, key: Key) -> bool {
        match key {
            Key::State(0, next) => self.goal == Goal::Whole && next & bit(Side::Edge) != 0,
            _ => key == Key::Matched,
        }
    }

    /// The sides that may come after `read` if `guard` is to hold.
    fn allowed(&self, guard: Assertion, read: Side) -> Sides {
        let allows = |&next: &Side| match self.goal {
            Goal::LongestBackwards => next.allows(guard, read),
            _ => read.allows(guard, next),
        };
        Side::ALL.into_iter().filter(allows).map(bit).sum()
    }

    /// Adds the edges of `key` in order of priority, and counts them.
    fn add_edges(&self, key: Key, builder: &mut GraphBuilder<Key, Label>) -> usize {
        let mut count = 0;
        let mut add = |label, target| {
            builder.edge(label, target);
            count += 1;
        };
        let mut read =
            |letters: &[RangeInclusive<Letter>], sides: Sides, to: &dyn Fn(Side) -> Key| {
                for range in letters {
                    let side = self.alphabet.side(*range.start());
                    if sides & bit(side) != 0 {
                        add(Some((*range.start(), *range.end())), to(side));
                    }
                }
            };
        match key {
            Key::State(state, next) => match self.nfa.step(state) {
                Some((class, list)) => {
                    read(self.alphabet.of_class(class), next, &|side| self.list(list, side))
                }
                None if self.goal == Goal::Whole => {}
                None => read(&self.all_letters, next, &|_| Key::Matched),
            },
            Key::Pass => read(&self.all_letters, !bit(Side::Edge), &|side| {
                Key::Search(if self.guarded[0] { side } else { Side::Other })
            }),
            Key::List(list, side) => {
                for exit in self.nfa.list(list) {
                    add(None, Key::State(exit.target(), self.allowed(exit.guard(), side)));
                }
            }
            Key::Search(side) => {
                add(None, self.list(0, side));
                add(None, Key::Pass);
            }
            Key::Matched => {}
        }
        count
    }
}

fn bit(side: Side) -> Sides {
    1 << side as u8
}

fn liveness(graph: &Graph<Key, bool, Label>) -> Vec<bool> {
    let edges = graph
        .iter()
        .flat_map(|(source, ..)| graph.edges(source).iter().map(move |edge| (edge.1, source)));
    let mut backwards: Vec<_> = edges.collect();
    backwards.sort_unstable();
    let mut live = vec![false; graph.len()];
    let mut pending: Vec<_> = graph.iter().filter(|node| *node.2).map(|node| node.0).collect();
    while let Some(state) = pending.pop() {
        if !std::mem::replace(&mut live[state as usize], true) {
            let incoming = &backwards[backwards.partition_point(|edge| edge.0 < state)..];
            pending.extend(incoming.iter().take_while(|edge| edge.0 == state).map(|edge| edge.1));
        }
    }
    live
}
