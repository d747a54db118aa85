//! One symbol for each set of symbols that the grammar cannot tell apart.

use std::collections::{BTreeSet, HashMap};
use std::ops::RangeInclusive;

use crate::graph::plainest_first;
use crate::tools::sketch::{Atom, Part, Sizes, Sketch, Symbol, UNSPELT};

/// Sorted.
pub(super) struct Alphabet(pub(super) Vec<Symbol>);

impl Alphabet {
    pub(super) fn of(sketch: &Sketch, sizes: &Sizes) -> Self {
        let mut sets = BTreeSet::new();
        for (id, part) in sketch.parts.iter().enumerate() {
            match part {
                _ if sizes.through(id) >= UNSPELT => {}
                Part::Leaf(Atom::Class(ranges), _) => {
                    sets.insert(ranges.iter().map(|it| (*it.start(), *it.end())).collect());
                }
                Part::Leaf(Atom::Text { word, caseless }, _) => {
                    sets.extend(word.iter().map(|&it| {
                        let other = other_case(it).filter(|_| *caseless);
                        [it].into_iter().chain(other).map(|it| (it, it)).collect::<BTreeSet<_>>()
                    }))
                }
                _ => {}
            }
        }
        // Plain symbols come first, to stand for their sets. Any other set starts at an edge.
        let edges = sets.iter().flatten().flat_map(|&(first, last)| [first, last + 1]);
        let edges: Vec<Symbol> = edges.chain(0..256).collect::<BTreeSet<_>>().into_iter().collect();
        let mut members = vec![Vec::new(); edges.len()];
        for (set, ranges) in sets.iter().enumerate() {
            for &(first, last) in ranges {
                let [from, to] = [first, last + 1].map(|it| edges.partition_point(|&e| e < it));
                members[from..to].iter_mut().for_each(|sets| sets.push(set));
            }
        }
        let mut chosen = HashMap::new();
        for index in plainest_first().map(usize::from).chain(256..edges.len()) {
            if !members[index].is_empty() {
                chosen.entry(&members[index]).or_insert(edges[index]);
            }
        }
        Alphabet(chosen.into_values().collect::<BTreeSet<_>>().into_iter().collect())
    }

    pub(super) fn within(&self, ranges: &[RangeInclusive<Symbol>]) -> Vec<Symbol> {
        let part = |range: &RangeInclusive<Symbol>| {
            let rest = &self.0[self.0.partition_point(|it| it < range.start())..];
            &rest[..rest.partition_point(|it| it <= range.end())]
        };
        ranges.iter().flat_map(part).copied().collect()
    }

    /// What can stand for a symbol of a literal.
    pub(super) fn cases(&self, symbol: Symbol, caseless: bool) -> Vec<Symbol> {
        let cases = [symbol].into_iter().chain(other_case(symbol).filter(|_| caseless));
        cases.filter(|it| self.0.binary_search(it).is_ok()).collect()
    }
}

pub(super) fn other_case(symbol: Symbol) -> Option<Symbol> {
    u8::try_from(symbol).is_ok_and(|it| it.is_ascii_alphabetic()).then_some(symbol ^ 0x20)
}
