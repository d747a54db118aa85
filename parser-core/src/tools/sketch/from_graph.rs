//! Reads a graph's states back into expressions. No other part of the tools knows a `State`.

use std::ops::RangeInclusive;
use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::parts::{Leaf, Part, PartId, Production, Role, Sketch, Symbol, Word, decode};
use crate::graph::{Graph, ROOT, Rule, RuleKind, State, StateId, Terminal};
use crate::input::Unit;

/// The way to the typed tests of a grammar.
pub(in crate::tools) struct Tester<'p> {
    /// Whether a terminal matches this one symbol.
    pub(in crate::tools) takes: &'p dyn Fn(&Terminal, Symbol) -> bool,
    /// How many bytes or sample tokens there are.
    pub(in crate::tools) items: usize,
}

impl Sketch {
    pub(in crate::tools) fn of_graph(graph: &Graph, unit: Unit, tester: Tester<'_>) -> Self {
        let (sketch, spellings) = (Sketch::new(unit), FxHashMap::default());
        let mut sketcher = Sketcher { graph, tester, sketch, spellings };
        let blank = || Production { name: None, body: 0, role: Role::Plain };
        sketcher.sketch.rules.resize_with(graph.rules.len(), blank);
        for (id, rule) in graph.rules.iter().enumerate() {
            sketcher.sketch.rules[id] = sketcher.rule(rule);
        }
        sketcher.sketch.start = sketcher.sketch.add(Part::Call(ROOT as usize));
        sketcher.sketch
    }
}

struct Sketcher<'r> {
    graph: &'r Graph,
    tester: Tester<'r>,
    sketch: Sketch,
    /// By what the terminal expects, since blanks stand after every token.
    spellings: FxHashMap<String, Arc<[Word]>>,
}

/// The state that ends each round of a repeat.
struct Loop {
    /// Where the next round starts: at a separator, or else at the item.
    round: StateId,
    leave: StateId,
    min: u64,
    max: Option<u64>,
}

impl Sketcher<'_> {
    fn rule(&mut self, rule: &Rule) -> Production {
        let mut parts = self.walk(rule.entry, &|_| false).0;
        let role = match rule.kind {
            RuleKind::Root | RuleKind::Plain | RuleKind::Recursive { .. } => Role::Plain,
            RuleKind::Attempt => Role::Plain,
            RuleKind::NonEmpty { .. } => Role::NonEmpty,
            RuleKind::Fallback => Role::Narrowed("committed_or"),
            RuleKind::First => Role::Narrowed("first"),
            RuleKind::Filter { .. } => Role::Narrowed("filter"),
            RuleKind::Peek => Role::Ahead("peek"),
            RuleKind::Not => Role::Ahead("not"),
            RuleKind::Bind { .. } => {
                self.sketch.cannot_see("what a `bind` goes on with".to_owned());
                parts.push(self.sketch.add(Part::Leaf(Leaf::Anything, "bind".to_owned())));
                Role::Plain
            }
        };
        if let Role::Narrowed(name) | Role::Ahead(name) = role {
            self.sketch.cannot_see(format!("what a `{name}` rules out"));
        }
        self.production(rule.label.as_deref(), parts, role)
    }

    fn production(&mut self, label: Option<&str>, parts: Vec<PartId>, role: Role) -> Production {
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
            if let Some(found) = self.loop_at(state) {
                let (separator, first) = self.walk(found.round, &|it| passed.contains_key(&it));
                if let Some(first) = first {
                    let item = parts.split_off(passed[&first]);
                    parts.push(self.repeat(item, separator, &found));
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

    fn loop_at(&self, state: StateId) -> Option<Loop> {
        match &self.graph.node(state).state {
            State::Fork(fork) if fork.exit == state => {
                Some(Loop { round: fork.branches[0], leave: fork.branches[1], min: 1, max: None })
            }
            State::Again(again) => Some(Loop {
                round: again.round,
                leave: again.leave,
                min: again.min.max(1) as u64,
                max: again.max.map(|max| max as u64),
            }),
            _ => None,
        }
    }

    fn repeat(&mut self, item: Vec<PartId>, mut separator: Vec<PartId>, of: &Loop) -> PartId {
        let (sketch, &Loop { min, max, .. }) = (&mut self.sketch, of);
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
        let mut branch = |&entry: &StateId| {
            let parts = self.walk(entry, &|it| it == exit).0;
            self.sketch.joining(parts, Part::Sequence)
        };
        if let [entry, skip] = branches
            && *skip == exit
        {
            let item = branch(entry);
            let (item, max) = match self.sketch.parts[item] {
                Part::Repeat { item, min: 1, max } => (item, max),
                _ => (item, Some(1)),
            };
            return self.sketch.add(Part::Repeat { item, min: 0, max });
        }
        let branches = branches.iter().map(branch).collect();
        self.sketch.joining(branches, Part::Choice)
    }

    fn token(&mut self, terminal: &Terminal, label: Option<&str>) -> PartId {
        let unit = self.sketch.unit;
        let expected = terminal.expected(unit).to_string();
        let name =
            label.filter(|it| !it.is_empty()).map_or_else(|| expected.clone(), str::to_owned);
        let leaf = match terminal {
            Terminal::Literal(literal) => {
                let caseless = literal.cases(b'a')[0] == b'A';
                Leaf::Text { word: decode(literal.bytes(), unit), caseless }
            }
            Terminal::End => Leaf::Text { word: Word::new(), caseless: false },
            &Terminal::Take(count) => {
                let (any, count) = (self.class(&Terminal::Take(1), &name), count as u64);
                let item = self.sketch.add(Part::Leaf(any, format!("any {}", unit.item_name())));
                return self.sketch.add(Part::Repeat { item, min: count, max: Some(count) });
            }
            Terminal::Item { .. } => self.class(terminal, &name),
            _ if unit == Unit::Tokens => self.class(terminal, &name),
            _ => self.spelt(terminal, expected, &name),
        };
        let part = self.sketch.add(Part::Leaf(leaf, name));
        if label != Some("") {
            return part;
        }
        let hidden = self.production(label, vec![part], Role::Plain);
        self.sketch.rules.push(hidden);
        self.sketch.add(Part::Call(self.sketch.rules.len() - 1))
    }

    /// A test is a closure, so all that can be done is to try it.
    fn class(&mut self, terminal: &Terminal, name: &str) -> Leaf {
        let takes = |symbol: &Symbol| (self.tester.takes)(terminal, *symbol);
        let mut ranges = ranges_of((0..self.tester.items as Symbol).filter(takes));
        if self.sketch.unit == Unit::Text {
            let samples = ('\u{80}'..='ſ').chain("Ωλжא٣\u{2003}\u{2028}€中\u{FEFF}😀".chars());
            ranges.extend(ranges_of(samples.map(Symbol::from).filter(takes)));
            if ranges.is_empty() {
                let wider = ('ƀ'..'\u{3400}').chain(('\u{3400}'..=char::MAX).step_by(64));
                ranges = ranges_of(wider.map(Symbol::from).filter(takes).take(64));
            }
            self.sketch.cannot_see("most of what a test of characters takes past U+017F".into());
        } else if self.sketch.unit == Unit::Tokens {
            self.sketch.cannot_see("tokens other than the samples".to_owned());
        }
        if ranges.is_empty() && self.sketch.unit != Unit::Bytes {
            self.sketch.cannot_see(format!("{name}, for which it has no sample"));
            return Leaf::Unspelt;
        }
        Leaf::Class(ranges)
    }

    fn spelt(&mut self, terminal: &Terminal, expected: String, name: &str) -> Leaf {
        let unit = self.sketch.unit;
        let spellings = self.spellings.entry(expected).or_insert_with(|| {
            let mut random = fastrand::Rng::with_seed(0);
            let mut below = |bound: usize| random.u64(..bound as u64) as usize;
            let shortest = [true, false].map(|empty| terminal.shortest_spelling(unit, empty));
            let others = (0..12).map(|it| terminal.random_spelling(unit, 1 + it / 3, &mut below));
            let mut words: Vec<Word> = Vec::new();
            for word in shortest.into_iter().chain(others).flatten().map(|it| decode(&it, unit)) {
                if !words.contains(&word) {
                    words.push(word);
                }
            }
            words.into()
        });
        if spellings.is_empty() && matches!(terminal, Terminal::Pattern(_)) {
            return Leaf::Class(Vec::new());
        } else if spellings.is_empty() {
            self.sketch.cannot_see(format!("how {name} is spelt"));
            return Leaf::Unspelt;
        }
        let leaf = Leaf::Token(terminal.clone(), spellings.clone());
        self.sketch.cannot_see("all spellings of a token such as a regex".to_owned());
        leaf
    }
}

fn ranges_of(symbols: impl Iterator<Item = Symbol>) -> Vec<RangeInclusive<Symbol>> {
    let mut ranges: Vec<RangeInclusive<Symbol>> = Vec::new();
    for symbol in symbols {
        match ranges.last_mut() {
            Some(last) if last.end() + 1 == symbol => *last = *last.start()..=symbol,
            _ => ranges.push(symbol..=symbol),
        }
    }
    ranges
}
