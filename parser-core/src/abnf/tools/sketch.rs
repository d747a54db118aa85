//! A grammar's rules as they are written, for the tools.

use std::collections::HashSet;
use std::ops::Range;

use rustc_hash::FxHashMap;

use crate::abnf::text::{Element, Form, Scope, ScopedRule};
use crate::input::Unit;
use crate::tools::{Atom, Part, PartId, Production, Role, Sketch, Symbol};

/// All the rules of `home`, and those that they use. It starts at `chosen`, if there is one.
pub(super) fn of<'s>(home: &'s Scope, chosen: Option<ScopedRule<'s>>, unit: Unit) -> Sketch {
    let (rules, numbers, items, gaps) = Default::default();
    let sketch = Sketch::new(unit);
    let mut sketcher = AbnfSketcher { sketch, rules, numbers, items, gaps, is_needed: true };
    sketcher.sketch.start = match chosen {
        Some(rule) => sketcher.call(rule),
        None => sketcher.sketch.add(Part::Sequence(Vec::new())),
    };
    // What the chosen rule needs comes first, so its gaps are known apart from the others.
    sketcher.read_rules(home);
    let needed = sketcher.sketch.undefined.len();
    home.list
        .rules
        .iter()
        .for_each(|written| _ = sketcher.call(ScopedRule { scope: home, written }));
    sketcher.read_rules(home);
    let mut sketch = sketcher.sketch;
    let gaps = &sketch.undefined[..if chosen.is_some() { needed } else { sketch.undefined.len() }];
    sketch.unseen = gaps.iter().map(|gap| format!("what `{gap}` stands for")).collect();
    sketch
}

struct AbnfSketcher<'s> {
    sketch: Sketch,
    /// In the order of discovery, which makes it the queue of those to read.
    rules: Vec<ScopedRule<'s>>,
    numbers: FxHashMap<(usize, usize), usize>,
    /// The concatenations' parts in the rule being read, by span. A list has its item twice.
    items: FxHashMap<Range<usize>, PartId>,
    /// In lower case.
    gaps: HashSet<String>,
    /// Not inside a repeat of no rounds.
    is_needed: bool,
}

impl<'s> AbnfSketcher<'s> {
    fn read_rules(&mut self, home: &Scope) {
        while let Some(&rule) = self.rules.get(self.sketch.rules.len()) {
            let (ScopedRule { scope, written }, name) = (rule, rule.name());
            self.items.clear();
            let base = match (&written.base, scope.bound(name), scope.inherited(name)) {
                (Some(base), None, _) => self.element(base, scope),
                (.., Some(inherited)) => self.call(inherited),
                _ => self.gap(name),
            };
            let mut bodies = vec![base];
            bodies.extend(written.increments.iter().map(|it| self.element(it, scope)));
            let body = self.sketch.joining(bodies, Part::Choice);
            let role = if std::ptr::eq(scope, home) { Role::Plain } else { Role::Foreign };
            self.sketch.rules.push(Production { name: Some(name.to_owned()), body, role });
        }
    }

    fn element(&mut self, element: &'s Element, scope: &'s Scope) -> PartId {
        let text = scope.list.text(&element.span);
        let leaf = |leaf| Part::Leaf(leaf, text.to_owned());
        let part = match element.form {
            Form::Name | Form::Prose => {
                return match scope.find(text) {
                    Some(rule) => self.call(rule),
                    None => self.gap(text),
                };
            }
            Form::Commas => return self.call(Scope::commas().0),
            Form::Quoted { ref text, caseless } => {
                leaf(Atom::Text { word: text.chars().map(Symbol::from).collect(), caseless })
            }
            Form::Values(ref values) if values.iter().all(|&it| self.class(it, it).len() == 1) => {
                leaf(Atom::Text { word: values.clone(), caseless: false })
            }
            Form::Values(_) => leaf(Atom::Class(Vec::new())),
            Form::Range(first, last) => leaf(Atom::Class(self.class(first, last))),
            Form::Concatenation(ref parts) => {
                Part::Sequence(parts.iter().map(|it| self.item(it, element, scope)).collect())
            }
            Form::Alternation(ref parts) => {
                Part::Choice(parts.iter().map(|it| self.element(it, scope)).collect())
            }
            Form::Repeat { ref item, min, max } => {
                let outer = self.is_needed;
                self.is_needed &= max != Some(0);
                let item = self.element(item, scope);
                self.is_needed = outer;
                Part::Repeat { item, min: min.into(), max: max.map(u64::from) }
            }
        };
        self.sketch.add(part)
    }

    fn item(&mut self, item: &'s Element, whole: &Element, scope: &'s Scope) -> PartId {
        // All else that a list is written out to has the list's own span.
        if item.span == whole.span {
            return self.element(item, scope);
        }
        let id = self.items.get(&item.span).copied().unwrap_or_else(|| self.element(item, scope));
        self.items.insert(item.span.clone(), id);
        id
    }

    /// Those of the values that an input can hold.
    fn class(&self, first: u32, last: u32) -> Vec<std::ops::RangeInclusive<u32>> {
        let held: &[_] = match self.sketch.unit {
            Unit::Text => &[(0, 0xD7FF), (0xE000, 0x10_FFFF)],
            _ => &[(0, 0xFF)],
        };
        let ranges = held.iter().map(|&(low, high)| first.max(low)..=last.min(high));
        ranges.filter(|range| !range.is_empty()).collect()
    }

    fn call(&mut self, rule: ScopedRule<'s>) -> PartId {
        let rule = rule.without_aliases();
        let number = *self.numbers.entry(rule.identity()).or_insert(self.rules.len());
        if number == self.rules.len() {
            self.rules.push(rule);
        }
        self.sketch.add(Part::Call(number))
    }

    fn gap(&mut self, text: &str) -> PartId {
        let text = text.split_whitespace().collect::<Vec<_>>().join(" ");
        if self.is_needed && self.gaps.insert(text.to_ascii_lowercase()) {
            self.sketch.undefined.push(text.clone());
        }
        self.sketch.add(Part::Leaf(Atom::Unspelt, text))
    }
}
