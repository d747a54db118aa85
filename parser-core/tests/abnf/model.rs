//! Random grammars, and their parses by brute force. It shares no code with the crate.

use std::cell::Cell;
use std::fmt;

use quickcheck::{Arbitrary, Gen};

pub(crate) const ALPHABET: [char; 3] = ['a', 'A', 'é'];
const NAMES: [&str; 4] = ["s", "t", "u", "v"];

enum Term {
    Caseless(&'static str),
    Range(char, char),
    Rule(usize),
    Sequence(Vec<Term>),
    Choice(Vec<Term>),
    Repeat(usize, Option<usize>, Box<Term>),
}

pub(crate) struct Model {
    rules: Vec<Term>,
    fuel: Cell<usize>,
}

/// Where a parse ends, and the printed trees of the rules in it.
type Parse = (usize, Vec<String>);

fn below(source: &mut Gen, bound: usize) -> usize {
    usize::from(u8::arbitrary(source)) % bound
}

/// It calls only the rules from `first_callee` on.
fn term(source: &mut Gen, depth: usize, first_callee: usize) -> Term {
    let parts = |source: &mut Gen| {
        (0..2 + below(source, 2)).map(|_| term(source, depth - 1, first_callee)).collect()
    };
    match below(source, if depth == 0 { 4 } else { 11 }) {
        0 | 1 if first_callee < NAMES.len() => {
            Term::Rule(first_callee + below(source, NAMES.len() - first_callee))
        }
        0 | 2 => Term::Caseless(["", "a", "a", "aa"][below(source, 4)]),
        1 | 3 => {
            let ranges = [('a', 'a'), ('A', 'A'), ('é', 'é'), ('A', 'a'), ('a', 'ω')];
            let (first, last) = ranges[below(source, ranges.len())];
            Term::Range(first, last)
        }
        4 | 5 => Term::Sequence(parts(source)),
        6..=8 => Term::Choice(parts(source)),
        _ => {
            let min = [0, 0, 1, 2][below(source, 4)];
            let max = [None, None, Some(min), Some(min + 1), Some(min + 2)][below(source, 5)];
            Term::Repeat(min, max, Box::new(term(source, depth - 1, first_callee)))
        }
    }
}

impl Model {
    pub(crate) fn new(seed: u64, is_recursive: bool) -> Self {
        let source = &mut Gen::from_size_and_seed(100, seed);
        let rule = |index| {
            let depth = if index == 0 { 3 } else { 1 + below(source, 2) };
            term(source, depth, if is_recursive { 0 } else { index + 1 })
        };
        Model { rules: (0..NAMES.len()).map(rule).collect(), fuel: Cell::new(0) }
    }

    /// The printed trees of `text` in order, unless finding them takes too long or never ends.
    pub(crate) fn trees(&self, text: &str) -> Option<Vec<String>> {
        self.fuel.set(3000);
        let parses = self.parses(&Term::Rule(0), text, 0, 0)?.into_iter();
        Some(parses.filter(|parse| parse.0 == text.len()).map(|parse| parse.1.concat()).collect())
    }

    fn parses(&self, term: &Term, text: &str, at: usize, depth: usize) -> Option<Vec<Parse>> {
        self.fuel.set(self.fuel.get().checked_sub(1).filter(|_| depth < 60)?);
        let inner = |term: &Term, at| self.parses(term, text, at, depth + 1);
        let leaf = |length: Option<usize>| Vec::from_iter(length.map(|it| (at + it, Vec::new())));
        Some(match term {
            Term::Caseless(word) => {
                leaf(text[at..].to_ascii_lowercase().starts_with(word).then_some(word.len()))
            }
            &Term::Range(first, last) => {
                let next = text[at..].chars().next();
                leaf(next.filter(|it| (first..=last).contains(it)).map(char::len_utf8))
            }
            &Term::Rule(rule) => {
                let node = |(end, children): Parse| {
                    let node = format!("{} {at}..{end}", NAMES[rule]);
                    match children.join(", ").as_str() {
                        "" => (end, vec![node]),
                        children => (end, vec![format!("{node} ({children})")]),
                    }
                };
                inner(&self.rules[rule], at)?.into_iter().map(node).collect()
            }
            Term::Sequence(parts) => parts
                .iter()
                .try_fold(leaf(Some(0)), |all, part| self.then(all, |at| inner(part, at)))?,
            Term::Choice(parts) => {
                parts.iter().map(|part| inner(part, at)).collect::<Option<Vec<_>>>()?.concat()
            }
            Term::Repeat(min, max, item) => {
                let item = |at| inner(item, at);
                let required = (0..*min).try_fold(leaf(Some(0)), |all, _| self.then(all, item))?;
                self.then(required, |at| {
                    self.more(max.map_or(usize::MAX, |max| max - min), &item, at)
                })?
            }
        })
    }

    /// Up to `most` items that each consume.
    fn more(
        &self,
        most: usize,
        item: &dyn Fn(usize) -> Option<Vec<Parse>>,
        at: usize,
    ) -> Option<Vec<Parse>> {
        let mut all = if most == 0 { Vec::new() } else { item(at)? };
        all.retain(|parse| parse.0 > at);
        all = self.then(all, |at| self.more(most - 1, item, at))?;
        all.push((at, Vec::new()));
        Some(all)
    }

    fn then(
        &self,
        firsts: Vec<Parse>,
        next: impl Fn(usize) -> Option<Vec<Parse>>,
    ) -> Option<Vec<Parse>> {
        let mut all = Vec::new();
        for (middle, before) in firsts {
            for (end, after) in next(middle)? {
                self.fuel.set(self.fuel.get().checked_sub(1)?);
                all.push((end, [before.clone(), after].concat()));
            }
        }
        Some(all)
    }
}

impl fmt::Display for Term {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let join =
            |parts: &[Term], by| parts.iter().map(Term::to_string).collect::<Vec<_>>().join(by);
        match self {
            Term::Caseless(word) => write!(f, "\"{word}\""),
            &Term::Range(first, last) if first == last => write!(f, "%d{}", u32::from(first)),
            &Term::Range(first, last) => {
                write!(f, "%x{:x}-{:X}", u32::from(first), u32::from(last))
            }
            &Term::Rule(rule) => f.write_str(NAMES[rule]),
            Term::Sequence(parts) => write!(f, "({})", join(parts, " ")),
            Term::Choice(parts) => write!(f, "({})", join(parts, " / ")),
            Term::Repeat(0, Some(1), item) => write!(f, "[{item}]"),
            Term::Repeat(min, Some(max), item) => write!(f, "{min}*{max}({item})"),
            Term::Repeat(min, None, item) => write!(f, "{min}*({item})"),
        }
    }
}

impl fmt::Display for Model {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        NAMES.iter().zip(&self.rules).try_for_each(|(name, body)| writeln!(f, "{name} = {body}"))
    }
}
