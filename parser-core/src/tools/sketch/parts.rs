//! The parts of a sketch. They refer to each other by index, so none is dropped by recursion.

use std::ops::RangeInclusive;
use std::sync::Arc;

use crate::graph::Terminal;
use crate::input::Unit;

/// A code point, a byte, or the index of a sample token.
pub(crate) type Symbol = u32;
pub(in crate::tools) type Sentence = Vec<Symbol>;
pub(crate) type PartId = usize;

/// It matches all that its grammar does, and may match more: only the parser has the last word.
pub(crate) struct Sketch {
    pub(crate) unit: Unit,
    /// What a part is made of comes before it, but for the body of a rule that it calls.
    pub(crate) parts: Vec<Part>,
    pub(crate) rules: Vec<Production>,
    /// A call that stands for the whole, and is in no rule.
    pub(crate) start: PartId,
    /// What the sketch does not show, each as a phrase.
    pub(crate) unseen: Vec<String>,
    /// The names and prose values that stand for nothing.
    pub(crate) undefined: Vec<String>,
}

pub(crate) enum Part {
    /// With its text in a diagram.
    Leaf(Atom, String),
    Sequence(Vec<PartId>),
    /// With no branches, it never matches.
    Choice(Vec<PartId>),
    Repeat {
        item: PartId,
        min: u64,
        max: Option<u64>,
    },
    Call(usize),
}

#[derive(Clone)]
pub(crate) enum Atom {
    Text {
        word: Sentence,
        caseless: bool,
    },
    /// One symbol. With no ranges, it never matches.
    Class(Vec<RangeInclusive<Symbol>>),
    /// A terminal with many spellings. Those given start with the shortest, and the shortest that
    /// is not empty.
    Token(Terminal, Arc<[Sentence]>),
    /// It matches something, but nobody knows what.
    Unspelt,
    /// What a `bind` goes on with.
    Anything,
}

pub(crate) struct Production {
    pub(crate) name: Option<String>,
    pub(crate) body: PartId,
    pub(crate) role: Role,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Role {
    Plain,
    /// A rule of another grammar, which is not the author's to mend.
    Foreign,
    /// Errors do not mention it. Blanks and comments are so.
    Hidden,
    NonEmpty,
    /// This combinator rules some of its matches out.
    Narrowed(&'static str),
    /// This combinator tests for it, and consumes nothing.
    Ahead(&'static str),
}

impl Sketch {
    pub(crate) fn new(unit: Unit) -> Self {
        let (parts, rules, unseen, undefined) = Default::default();
        Sketch { unit, parts, rules, start: 0, unseen, undefined }
    }

    pub(crate) fn add(&mut self, part: Part) -> PartId {
        self.parts.push(part);
        self.parts.len() - 1
    }

    /// One part stands for itself.
    pub(crate) fn joining(&mut self, parts: Vec<PartId>, join: fn(Vec<PartId>) -> Part) -> PartId {
        if let [only] = parts[..] { only } else { self.add(join(parts)) }
    }

    pub(crate) fn cannot_see(&mut self, what: String) {
        if !self.unseen.contains(&what) {
            self.unseen.push(what);
        }
    }

    /// What a part is written with. For a call, that is the callee's body.
    pub(in crate::tools) fn written(&self, id: PartId) -> &[PartId] {
        match &self.parts[id] {
            Part::Leaf(..) => &[],
            Part::Sequence(parts) | Part::Choice(parts) => parts,
            Part::Repeat { item, .. } => std::slice::from_ref(item),
            Part::Call(rule) => std::slice::from_ref(&self.rules[*rule].body),
        }
    }

    /// Those of them that can consume input.
    pub(in crate::tools) fn inside(&self, id: PartId) -> &[PartId] {
        match self.parts[id] {
            Part::Repeat { max: Some(0), .. } => &[],
            Part::Call(rule) if matches!(self.rules[rule].role, Role::Ahead(_)) => &[],
            _ => self.written(id),
        }
    }

    /// The name of the outermost rule that has one and is all of the grammar.
    pub(in crate::tools) fn name(&self) -> Option<&str> {
        let rule = |id: PartId| match self.parts[id] {
            Part::Call(rule) => Some(&self.rules[rule]),
            _ => None,
        };
        let wrappers = std::iter::successors(rule(self.start), |outer| rule(outer.body));
        wrappers.take(self.rules.len()).find_map(|rule| rule.name.as_deref())
    }

    /// By rule: whether the start leads to it.
    pub(in crate::tools) fn used_rules(&self) -> Vec<bool> {
        let (mut used, mut seen) = (vec![false; self.rules.len()], vec![false; self.parts.len()]);
        let mut stack = vec![self.start];
        while let Some(id) = stack.pop() {
            if !std::mem::replace(&mut seen[id], true) {
                stack.extend(self.written(id));
                if let Part::Call(rule) = self.parts[id] {
                    used[rule] = true;
                }
            }
        }
        used
    }
}

/// The symbols of a terminal's bytes.
pub(in crate::tools) fn decode(bytes: &[u8], unit: Unit) -> Sentence {
    match unit {
        Unit::Text => String::from_utf8_lossy(bytes).chars().map(Symbol::from).collect(),
        _ => bytes.iter().copied().map(Symbol::from).collect(),
    }
}
