//! DFAs that call each other, as a combinator for the heap.
//!
//! Each state of a DFA is a fork of the graph. So a regular part has every length that it can
//! match, and threads that are in the same state of it are gathered.

use std::collections::BTreeMap;
use std::sync::Arc;

use regex_nfa::determinize::Dfa;
use update_monad::No;

use super::automata::FIRST_CALL;
use crate::build::{Combinator, Cursor, Description, Mode};
use crate::error::Expected;
use crate::graph::{FAIL, Lookahead, RuleId, RuleKind, StateId};

/// The DFAs by rule. It has verdicts, but no values and no errors worth showing.
#[derive(Clone)]
pub(super) struct Network(pub(super) Arc<[Option<Dfa<u32>>]>);

impl Combinator for Network {
    type Input = [u8];
    type Output = ();
    type Progress = No;
    const SLOTS: usize = 0;

    fn describe<'g>(
        &self,
        description: &mut Description<'_, 'g, [u8]>,
        _: usize,
        next: StateId,
    ) -> StateId
    where
        Self: 'g,
    {
        let mut rules = Rules { ids: vec![None; self.0.len()], queue: Vec::new() };
        let entry = rules.call(description, 0, next);
        while let Some((id, rule)) = rules.queue.pop() {
            let opened = description.builder.open(id);
            let dfa = self.0[rule].as_ref().expect("only a rule with a DFA is called");
            let entry = rules.describe(description, dfa, opened.exit);
            description.builder.close(opened, entry);
        }
        entry
    }

    fn run<M: Mode>(&self, cursor: &mut Cursor<'_, [u8]>, _: usize) -> Option<M::Value<()>> {
        cursor.give_up()
    }
}

struct Rules {
    /// By rule: its number in the graph, once it is called.
    ids: Vec<Option<RuleId>>,
    queue: Vec<(RuleId, usize)>,
}

impl Rules {
    fn call(
        &mut self,
        description: &mut Description<'_, '_, [u8]>,
        rule: usize,
        next: StateId,
    ) -> StateId {
        let id = *self.ids[rule].get_or_insert_with(|| {
            let id = description.builder.declare(RuleKind::Recursive { guarded: false }, None);
            self.queue.push((id, rule));
            id
        });
        description.builder.call(id, next)
    }

    fn describe(
        &mut self,
        description: &mut Description<'_, '_, [u8]>,
        dfa: &Dfa<u32>,
        exit: StateId,
    ) -> StateId {
        // A final state is the exit itself, so that a call before it is a tail call.
        let fork = |state| match (dfa.transitions(state).len(), dfa.is_accepting(state)) {
            (0, true) => exit,
            (0, false) => FAIL,
            _ => description.builder.reserve(),
        };
        let forks: Vec<StateId> = dfa.states().map(fork).collect();
        for state in dfa.states().filter(|&state| dfa.transitions(state).len() > 0) {
            let (mut branches, mut bytes_to) = (Vec::new(), BTreeMap::<StateId, Lookahead>::new());
            for (symbols, target) in dfa.transitions(state) {
                let next = forks[target as usize];
                for symbol in symbols {
                    match symbol.checked_sub(FIRST_CALL) {
                        Some(rule) => branches.push(self.call(description, rule as usize, next)),
                        None => {
                            *bytes_to.entry(next).or_default() |=
                                Lookahead::NONE.with(symbol as usize)
                        }
                    }
                }
            }
            for (next, bytes) in bytes_to {
                let test = Arc::new(move |&byte: &u8| bytes.contains(byte.into()));
                branches.push(description.item(test, Expected::End, next));
            }
            branches.extend(dfa.is_accepting(state).then_some(exit));
            let slot = description.builder.allocate(1);
            description.builder.fill_free_fork(forks[state as usize], slot, branches, exit);
        }
        forks[dfa.start() as usize]
    }
}
