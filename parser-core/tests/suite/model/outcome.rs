//! What the reference knows of a parse, and of all the parses from one offset.

use std::collections::BTreeSet;
use std::ops::Range;

use parser_core::Expected;

/// A value, or the span of the first `convert` that failed.
pub(crate) type Value = Result<String, Range<usize>>;

/// A rule, its start and its end.
pub(super) type Use = (usize, usize, usize);

#[derive(Clone, Default, PartialEq)]
pub(crate) struct Parse {
    /// In letters.
    pub(crate) end: usize,
    /// How many of its last letters are blanks of the lexicon.
    pub(super) blanks: usize,
    /// The most rules inside each other.
    pub(crate) depth: usize,
    pub(super) decisions: Vec<usize>,
    pub(super) values: Vec<String>,
    pub(super) refused: Option<Range<usize>>,
    /// The rules in it, apart from those inside something that picks single parses.
    pub(super) uses: Vec<Use>,
}

impl Parse {
    pub(crate) fn value(&self) -> Value {
        self.refused.clone().map_or_else(|| Ok(self.values.concat()), Err)
    }

    pub(super) fn then(&self, next: Parse) -> Parse {
        Parse {
            end: next.end,
            blanks: next.blanks + if next.end - next.blanks == self.end { self.blanks } else { 0 },
            depth: self.depth.max(next.depth),
            decisions: [&self.decisions[..], &next.decisions].concat(),
            values: self.values.iter().cloned().chain(next.values).collect(),
            refused: self.refused.clone().or(next.refused),
            uses: [&self.uses[..], &next.uses].concat(),
        }
    }

    pub(super) fn deciding(mut self, branch: usize) -> Parse {
        self.decisions.push(branch);
        self
    }
}

/// The parses from one offset in order, and the furthest that any attempt came.
#[derive(Clone, Default, PartialEq)]
pub(crate) struct Outcome {
    pub(crate) parses: Vec<Parse>,
    pub(crate) furthest: usize,
    /// The labels and tokens that were tried there, as they are named on text.
    pub(crate) expected: BTreeSet<Expected>,
}

impl Outcome {
    pub(super) fn of(parse: Parse) -> Self {
        Outcome { furthest: parse.end, parses: vec![parse], expected: BTreeSet::new() }
    }

    pub(super) fn add(&mut self, other: Outcome) {
        if other.furthest > self.furthest {
            (self.furthest, self.expected) = (other.furthest, other.expected);
        } else if other.furthest == self.furthest {
            self.expected.extend(other.expected);
        }
        self.parses.extend(other.parses);
    }

    pub(super) fn change(mut self, change: impl FnMut(&mut Parse)) -> Self {
        self.parses.iter_mut().for_each(change);
        self
    }

    pub(super) fn reduce(self, reduce: impl Fn(Vec<String>) -> String) -> Self {
        self.change(|parse| parse.values = vec![reduce(std::mem::take(&mut parse.values))])
    }

    pub(super) fn keep(mut self, test: impl FnMut(&Parse) -> bool) -> Self {
        self.parses.retain(test);
        self
    }

    /// If nothing was consumed from `at`, `name` stands for all that was tried.
    pub(super) fn named(mut self, at: usize, name: Option<Expected>) -> Self {
        if let Some(name) = name.filter(|_| self.furthest == at) {
            self.expected = [name].into();
        }
        self
    }

    pub(super) fn singled_out(self) -> Self {
        self.change(|parse| parse.uses.clear())
    }
}
