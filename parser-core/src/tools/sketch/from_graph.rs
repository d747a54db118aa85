//! Reads a graph's states back into expressions. No other part of the tools knows a `State`.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::parts::{Atom, Part, PartId, Production, Role, Sentence, Sketch, Symbol};
use crate::graph::{FAIL, Graph, GraphRule, OperandStates, ROOT, RuleKind, State, StateId};
use crate::input::Unit;

/// The way to the typed tests of a grammar.
pub(in crate::tools) struct Tester<'p> {
    /// Whether the test with this number passes this symbol.
    pub(in crate::tools) takes: &'p dyn Fn(u32, Symbol) -> bool,
    /// How many bytes or sample tokens there are.
    pub(in crate::tools) items: usize,
}

impl Sketch {
    pub(in crate::tools) fn of_graph(graph: &Graph, unit: Unit, tester: Tester<'_>) -> Self {
        let (sketch, spellings) = (Sketch::new(unit), FxHashMap::default());
        let mut tables = FxHashMap::<_, Vec<_>>::default();
        for table in graph.operators.iter().filter(|table| table[0][0].0 != FAIL) {
            tables.entry(table[0][0].0).or_default().push(&table[..]);
        }
        let mut sketcher = Sketcher { graph, tester, sketch, spellings, tables };
        let blank = || Production { name: None, body: 0, role: Role::Plain };
        sketcher.sketch.rules.resize_with(graph.rules.len(), blank);
        for (id, rule) in graph.rules.iter().enumerate() {
            sketcher.sketch.rules[id] = sketcher.rule(rule);
        }
        sketcher.sketch.start = sketcher.sketch.add(Part::Call(ROOT as usize));
        sketcher.sketch
    }
}

pub(super) struct Sketcher<'r> {
    graph: &'r Graph,
    pub(super) tester: Tester<'r>,
    pub(super) sketch: Sketch,
    /// By what the terminal expects, since blanks stand after every token.
    pub(super) spellings: FxHashMap<String, Arc<[Sentence]>>,
    /// The tables of operators that are not being read, by entry. The outermost is last.
    tables: FxHashMap<StateId, Vec<&'r [OperandStates]>>,
}

/// The state that ends each round of a repeat.
struct RoundEnd {
    /// Where the next round starts: at a separator, or else at the item.
    round: StateId,
    leave: StateId,
    min: u64,
    max: Option<u64>,
}

impl Sketcher<'_> {
    fn rule(&mut self, rule: &GraphRule) -> Production {
        let mut parts = self.walk(rule.entry, &|_| false).0;
        let role = match rule.kind {
            RuleKind::Root | RuleKind::Plain | RuleKind::Recursive { .. } => Role::Plain,
            RuleKind::Attempt | RuleKind::Sequel => Role::Plain,
            RuleKind::NonEmpty { .. } => Role::NonEmpty,
            RuleKind::Fallback => Role::Narrowed("committed_or"),
            RuleKind::First => Role::Narrowed("first"),
            RuleKind::Longest => Role::Narrowed("longest"),
            RuleKind::Filter { .. } => Role::Narrowed("filter"),
            RuleKind::Peek => Role::Ahead("peek"),
            RuleKind::Not => Role::Ahead("not"),
            RuleKind::Bind { subject, .. } => {
                parts.push(self.sequel(subject));
                Role::Plain
            }
        };
        if let Role::Narrowed(name) | Role::Ahead(name) = role {
            self.sketch.cannot_see(format!("what a `{name}` rules out"));
        }
        self.production(rule.label.as_deref(), parts, role)
    }

    /// What comes after the subject of a `bind`, a count, a length or a tag.
    fn sequel(&mut self, subject: u32) -> PartId {
        let (sketch, sequels) = (&mut self.sketch, &self.graph.sequels);
        let Some(rules) = sequels.by_subject.get(&subject).filter(|it| !it.is_empty()) else {
            sketch.cannot_see("what a `bind` goes on with".to_owned());
            return sketch.add(Part::Leaf(Atom::Anything, "bind".to_owned()));
        };
        sketch.cannot_see("which count, length or tag goes with what follows it".to_owned());
        let calls = rules.iter().map(|&rule| sketch.add(Part::Call(rule as usize))).collect();
        let item = sketch.joining(calls, Part::Choice);
        match sequels.counted.contains(&rules[0]) {
            true => sketch.add(Part::Repeat { item, min: 0, max: None }),
            false => item,
        }
    }

    pub(super) fn production(
        &mut self,
        label: Option<&str>,
        parts: Vec<PartId>,
        role: Role,
    ) -> Production {
        let body = self.sketch.joining(parts, Part::Sequence);
        match label {
            Some("") if role == Role::Plain => Production { name: None, body, role: Role::Hidden },
            _ => Production { name: label.map(str::to_owned), body, role },
        }
    }

    /// The parts from `state` up to a state that is an end, and that state if there is a way to it.
    fn walk(
        &mut self,
        mut state: StateId,
        is_end: &dyn Fn(StateId) -> bool,
    ) -> (Vec<PartId>, Option<StateId>) {
        // Nothing marks the start of a loop, so keep how many parts came before each state.
        let (mut parts, mut passed) = (Vec::new(), FxHashMap::default());
        while !is_end(state) {
            passed.insert(state, parts.len());
            if let Some(table) = self.tables.get_mut(&state).and_then(Vec::pop) {
                parts.push(self.operators(table));
                state = table[0][1].1;
                continue;
            } else if let Some(found) = self.loop_at(state) {
                let (separator, first) = self.walk(found.round, &|it| passed.contains_key(&it));
                if let Some(first) = first {
                    let item = parts.split_off(passed[&first]);
                    parts.push(self.repeat(item, separator, (found.min, found.max)));
                }
                state = found.leave;
                continue;
            }
            state = match &self.graph.node(state).state {
                State::Fail => {
                    parts.push(self.sketch.add(Part::Choice(Vec::new())));
                    return (parts, None);
                }
                State::Return => return (parts, None),
                State::Token { terminal, next, label } => {
                    parts.push(self.token(terminal, label.as_deref()));
                    *next
                }
                State::Call { rule, next, .. } => {
                    parts.push(self.sketch.add(Part::Call(*rule as usize)));
                    *next
                }
                State::Fork(fork) => {
                    // The fork before a repeat that may have no rounds goes around its loop.
                    let around = self.loop_at(fork.exit).map(|found| found.leave);
                    let around = around.filter(|leave| fork.branches.get(1) == Some(leave));
                    let exit = around.unwrap_or(fork.exit);
                    parts.push(self.choice(&fork.branches, exit));
                    exit
                }
                State::Enter { next } | State::Leave { next } => *next,
                State::Again(_) => unreachable!("it ends a round"),
            };
        }
        (parts, Some(state))
    }

    /// `operand *( infix operand )`, where an operand is `*prefix atom *postfix`.
    fn operators(&mut self, table: &[OperandStates]) -> PartId {
        if table.len() > 1 {
            self.sketch.cannot_see("which operators do not group".to_owned());
        }
        let [(_, atom), (after, _)] = table[0];
        let [mut prefix, mut postfix, mut infix] = [const { Vec::new() }; 3];
        for (is_before, (mut state, end)) in [true, false].into_iter().zip(table[0]) {
            while state != end
                && let State::Fork(fork) = &self.graph.node(state).state
                && let Some((&rest, operators)) = fork.branches.split_last()
            {
                let side = match table.iter().any(|[_, (after, _)]| *after == fork.exit) {
                    _ if is_before => &mut prefix,
                    true => &mut postfix,
                    false => &mut infix,
                };
                side.extend(operators.iter().map(|&entry| self.stretch(entry, fork.exit)));
                state = rest;
            }
        }
        let atom = self.stretch(atom, after);
        let [prefix, postfix, infix] = [prefix, postfix, infix]
            .map(|side| (!side.is_empty()).then(|| self.sketch.joining(side, Part::Choice)));
        let mut many = |item| self.sketch.add(Part::Repeat { item, min: 0, max: None });
        let operand = [prefix.map(&mut many), Some(atom), postfix.map(&mut many)];
        let operand = operand.into_iter().flatten().collect();
        match infix {
            Some(infix) => self.repeat(operand, vec![infix], (1, None)),
            None => self.sketch.joining(operand, Part::Sequence),
        }
    }

    fn stretch(&mut self, entry: StateId, exit: StateId) -> PartId {
        let parts = self.walk(entry, &|it| it == exit).0;
        self.sketch.joining(parts, Part::Sequence)
    }

    fn loop_at(&self, state: StateId) -> Option<RoundEnd> {
        match &self.graph.node(state).state {
            State::Fork(fork) if fork.exit == state => Some(RoundEnd {
                round: fork.branches[0],
                leave: fork.branches[1],
                min: 1,
                max: None,
            }),
            State::Again(again) => Some(RoundEnd {
                round: again.round,
                leave: again.leave,
                min: again.min.max(1) as u64,
                max: again.max.map(|max| max as u64),
            }),
            _ => None,
        }
    }

    fn repeat(
        &mut self,
        item: Vec<PartId>,
        mut separator: Vec<PartId>,
        (min, max): (u64, Option<u64>),
    ) -> PartId {
        let sketch = &mut self.sketch;
        let item = sketch.joining(item, Part::Sequence);
        if separator.is_empty() {
            return sketch.add(Part::Repeat { item, min, max });
        }
        separator.push(item);
        let next = sketch.add(Part::Sequence(separator));
        let rest = Part::Repeat { item: next, min: min - 1, max: max.map(|max| max - 1) };
        let rest = sketch.add(rest);
        sketch.add(Part::Sequence(vec![item, rest]))
    }

    fn choice(&mut self, branches: &[StateId], exit: StateId) -> PartId {
        if let [entry, skip] = branches
            && *skip == exit
        {
            let item = self.stretch(*entry, exit);
            let (item, max) = match self.sketch.parts[item] {
                Part::Repeat { item, min: 1, max } => (item, max),
                _ => (item, Some(1)),
            };
            return self.sketch.add(Part::Repeat { item, min: 0, max });
        }
        let branches = branches.iter().map(|&entry| self.stretch(entry, exit)).collect();
        self.sketch.joining(branches, Part::Choice)
    }
}
