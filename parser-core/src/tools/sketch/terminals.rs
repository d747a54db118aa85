//! The terminals of a graph as leaves of a sketch.

use std::ops::RangeInclusive;
use std::sync::Arc;

use super::from_graph::Sketcher;
use super::parts::{Atom, Part, PartId, Role, Sentence, Symbol, decode};
use crate::graph::Terminal;
use crate::input::Unit;

impl Sketcher<'_> {
    pub(super) fn token(&mut self, terminal: &Terminal, label: Option<&str>) -> PartId {
        let unit = self.sketch.unit;
        let expected = terminal.expected(unit).to_string();
        let name =
            label.filter(|it| !it.is_empty()).map_or_else(|| expected.clone(), str::to_owned);
        let leaf = match terminal {
            Terminal::Literal(literal) => {
                let caseless = literal.cases(b'a')[0] == b'A';
                Atom::Text { word: decode(literal.bytes(), unit), caseless }
            }
            Terminal::End => Atom::Text { word: Sentence::new(), caseless: false },
            &Terminal::Take(count) => {
                let (any, count) = (self.class(None, &name), count as u64);
                let item = self.sketch.add(Part::Leaf(any, format!("any {}", unit.item_name())));
                return self.sketch.add(Part::Repeat { item, min: count, max: Some(count) });
            }
            Terminal::Item { test, .. } => self.class(Some(*test), &name),
            _ => self.spelt(terminal, expected.clone(), &name),
        };
        // A label such as "an operator" says less than the text.
        let name = if matches!(leaf, Atom::Text { .. }) { expected } else { name };
        let part = self.sketch.add(Part::Leaf(leaf, name));
        let blanks = terminal.blanks_after().map(|blanks| self.token(&blanks, Some("")));
        let part = self.sketch.joining([part].into_iter().chain(blanks).collect(), Part::Sequence);
        if label != Some("") {
            return part;
        }
        let hidden = self.production(label, vec![part], Role::Plain);
        self.sketch.rules.push(hidden);
        self.sketch.add(Part::Call(self.sketch.rules.len() - 1))
    }

    /// A test is a closure, so all that can be done is to try it.
    fn class(&mut self, test: Option<u32>, name: &str) -> Atom {
        let takes = |symbol: &Symbol| test.is_none_or(|test| (self.tester.takes)(test, *symbol));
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
            return Atom::Unspelt;
        }
        Atom::Class(ranges)
    }

    fn spelt(&mut self, terminal: &Terminal, expected: String, name: &str) -> Atom {
        let unit = self.sketch.unit;
        let spellings = match terminal {
            Terminal::Pattern(_) => {
                self.spellings.entry(expected).or_insert_with(|| spellings(terminal, unit)).clone()
            }
            _ => spellings(terminal, unit),
        };
        if spellings.is_empty() && matches!(terminal, Terminal::Pattern(_)) {
            return Atom::Class(Vec::new());
        } else if spellings.is_empty() {
            self.sketch.cannot_see(format!("how {name} is spelt"));
            return Atom::Unspelt;
        }
        let is_of_lexicon = terminal.blanks_after().is_some();
        if is_of_lexicon {
            self.sketch.cannot_see("the comments of a lexicon".to_owned());
        }
        match &spellings[..] {
            [word] if is_of_lexicon => Atom::Text { word: word.clone(), caseless: false },
            _ => {
                self.sketch.cannot_see("all spellings of a regex or a function's token".to_owned());
                Atom::Token(terminal.clone(), spellings)
            }
        }
    }
}

fn spellings(terminal: &Terminal, unit: Unit) -> Arc<[Sentence]> {
    let Some(shortest) = terminal.shortest_spelling(unit, true) else { return Arc::new([]) };
    let solid = shortest.is_empty().then(|| terminal.shortest_spelling(unit, false)).flatten();
    let mut random = fastrand::Rng::with_seed(0);
    let mut below = |bound: usize| random.u64(..bound as u64) as usize;
    let others = (0..12).filter_map(|it| terminal.random_spelling(1 + it / 3, &mut below));
    let mut words: Vec<Sentence> = Vec::new();
    for word in [shortest].into_iter().chain(solid).chain(others).map(|it| decode(&it, unit)) {
        if !words.contains(&word) {
            words.push(word);
        }
    }
    words.into()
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
