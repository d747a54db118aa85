//! Compiles linked rules to minimal DFAs, within a budget.

use std::ops::RangeInclusive;

use regex_nfa::determinize::{Dfa, Limits, Nfa, StateId};
use regex_syntax::utf8::Utf8Sequences;

use crate::abnf::linked::{Class, Expression, ExpressionId, Linked};
use crate::input::Unit;

/// A symbol is a byte, or this plus the number of a rule to call.
pub(super) const FIRST_CALL: u32 = 256;

/// The most states of one DFA, before it is minimized.
const STATES: usize = 20_000;

/// The most states and edges of all automata together.
const BUDGET: usize = 600_000;

/// What a subset construction may follow, for each state and edge of its NFA and in any case.
const STEPS_PER_PART: u64 = 200;
const FREE_STEPS: u64 = 4_000_000;

/// In a network, a larger DFA is called rather than copied to each use.
const COPIED_STATES: usize = 200;

/// By rule, the DFAs of the first and of those that it may call. `None` past the budget.
pub(super) fn compile(linked: &Linked) -> Option<Vec<Option<Dfa<u32>>>> {
    let (order, heads) = linked.callees_first();
    let mut uses = vec![0_usize; order.len()];
    linked.callees.iter().flatten().for_each(|&callee| uses[callee] += 1);
    let copied_states = if heads.contains(&true) { COPIED_STATES } else { usize::MAX };
    let dfas = vec![None; order.len()];
    let mut compiler = Compiler {
        linked,
        heads,
        copied_states,
        dfas,
        nfa: Nfa::new(),
        pending: Vec::new(),
        budget: BUDGET,
    };
    for rule in order {
        // Any other rule is written out where it is used.
        let is_shared = uses[rule] > 1 && linked.classes[linked.bodies[rule]].is_none();
        if rule == 0 || compiler.heads[rule] || is_shared {
            compiler.dfas[rule] = Some(compiler.dfa(linked.bodies[rule])?);
        }
    }
    Some(compiler.dfas)
}

struct Compiler<'l> {
    linked: &'l Linked,
    heads: Vec<bool>,
    copied_states: usize,
    dfas: Vec<Option<Dfa<u32>>>,
    nfa: Nfa<u32>,
    /// Expressions that have yet to be added between two states. None adds an edge into the first
    /// or out of the second, so alternatives can share both.
    pending: Vec<(ExpressionId, StateId, StateId)>,
    budget: usize,
}

impl Compiler<'_> {
    fn dfa(&mut self, body: ExpressionId) -> Option<Dfa<u32>> {
        let before = self.budget;
        let (start, end) = (self.state()?, self.state()?);
        self.nfa.add_start(start);
        self.nfa.set_accepting(end, ());
        self.pending.push((body, start, end));
        while let Some((id, from, to)) = self.pending.pop() {
            self.spend(1)?;
            self.expression(id, from, to)?;
        }
        let steps = FREE_STEPS + STEPS_PER_PART * (before - self.budget) as u64;
        let limits = Limits::default().states(STATES).work(steps);
        let dfa = std::mem::take(&mut self.nfa).determinize(limits).ok()?;
        self.spend(dfa.states().map(|state| 1 + dfa.transitions(state).len()).sum())?;
        Some(dfa.minimize())
    }

    fn expression(&mut self, id: ExpressionId, from: StateId, to: StateId) -> Option<()> {
        if let Some(class) = &self.linked.classes[id] {
            return self.class(class, from, to);
        }
        match &self.linked.expressions[id] {
            Expression::Text(text) => {
                self.chain(text.bytes(), from, to, |this, &byte, from, to| {
                    let mut cases = text.cases(byte).map(u32::from).into_iter();
                    cases.try_for_each(|case| this.edge(from, case..=case, to))
                })
            }
            Expression::Range(range) => self.class(&Class::of(range.clone()), from, to),
            Expression::Sequence(parts) => self.chain(parts, from, to, |this, &part, from, to| {
                this.pending.push((part, from, to));
                Some(())
            }),
            Expression::Choice(branches) => {
                self.pending.extend(branches.iter().map(|&branch| (branch, from, to)));
                Some(())
            }
            &Expression::Repeat { item, min, max } => self.repeat(item, (min, max), from, to),
            &Expression::Call(rule) => self.call(rule, from, to),
        }
    }

    /// Adds `parts` one after another.
    fn chain<T>(
        &mut self,
        parts: &[T],
        mut from: StateId,
        to: StateId,
        add: impl Fn(&mut Self, &T, StateId, StateId) -> Option<()>,
    ) -> Option<()> {
        let Some((last, earlier)) = parts.split_last() else {
            self.nfa.add_epsilon(from, to);
            return Some(());
        };
        for part in earlier {
            let next = self.state()?;
            add(self, part, from, next)?;
            from = next;
        }
        add(self, last, from, to)
    }

    fn repeat(
        &mut self,
        item: ExpressionId,
        (min, max): (usize, Option<usize>),
        from: StateId,
        to: StateId,
    ) -> Option<()> {
        let copies = max.unwrap_or(min.max(1));
        self.spend(copies)?;
        let mut before = self.state()?;
        self.nfa.add_epsilon(from, before);
        for copy in 0..copies {
            let after = self.state()?;
            self.pending.push((item, before, after));
            if copy >= min {
                self.nfa.add_epsilon(before, to);
            }
            if max.is_none() && copy + 1 == copies {
                self.nfa.add_epsilon(after, before);
            }
            before = after;
        }
        self.nfa.add_epsilon(before, to);
        Some(())
    }

    fn call(&mut self, rule: usize, from: StateId, to: StateId) -> Option<()> {
        let size = self.dfas[rule].as_ref().map(Dfa::state_count);
        if self.heads[rule] || size.is_some_and(|size| size > self.copied_states) {
            let symbol = FIRST_CALL + rule as u32;
            return self.edge(from, symbol..=symbol, to);
        }
        let Some(dfa) = self.dfas[rule].take() else {
            self.pending.push((self.linked.bodies[rule], from, to));
            return Some(());
        };
        let copies = dfa.states().map(|_| self.state()).collect::<Option<Vec<_>>>()?;
        self.nfa.add_epsilon(from, copies[dfa.start() as usize]);
        for (state, &copy) in dfa.states().zip(&copies) {
            if dfa.is_accepting(state) {
                self.nfa.add_epsilon(copy, to);
            }
            for (symbols, target) in dfa.transitions(state) {
                self.edge(copy, symbols, copies[target as usize])?;
            }
        }
        self.dfas[rule] = Some(dfa);
        Some(())
    }

    fn class(&mut self, class: &Class, from: StateId, to: StateId) -> Option<()> {
        for range in class.ranges() {
            if self.linked.unit == Unit::Bytes {
                self.edge(from, *range.start()..=u32::from(u8::MAX).min(*range.end()), to)?;
                continue;
            }
            // The ends may be surrogates, or past the last code point.
            let values = *range.start()..=u32::from(char::MAX).min(*range.end());
            let first = values.clone().find_map(char::from_u32);
            let Some((first, last)) = first.zip(values.rev().find_map(char::from_u32)) else {
                continue;
            };
            for sequence in Utf8Sequences::new(first, last) {
                self.chain(sequence.as_slice(), from, to, |this, bytes, from, to| {
                    this.edge(from, bytes.start.into()..=bytes.end.into(), to)
                })?;
            }
        }
        Some(())
    }

    fn state(&mut self) -> Option<StateId> {
        self.spend(1).map(|()| self.nfa.add_state(()))
    }

    fn edge(&mut self, from: StateId, symbols: RangeInclusive<u32>, to: StateId) -> Option<()> {
        self.spend(1).map(|()| self.nfa.add_range(from, symbols, to))
    }

    fn spend(&mut self, parts: usize) -> Option<()> {
        self.budget = self.budget.checked_sub(parts)?;
        Some(())
    }
}
