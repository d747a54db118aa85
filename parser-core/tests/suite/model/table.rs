//! Tables of operators, and what they mean by Dijkstra's shunting yard.

use std::ops::Range;

use super::term::Term;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Fixity {
    Prefix,
    Postfix,
    Left,
    Right,
    Ungrouped,
}

/// A prefix or a postfix consumes.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Operator {
    pub(crate) fixity: Fixity,
    pub(crate) level: u32,
    pub(crate) term: Term,
}

pub(super) fn applied(parts: &[String], span: Range<usize>) -> String {
    format!("<{}>@{span:?}", parts.join(" "))
}

/// An expression so far. Each value has its span.
#[derive(Clone, Default)]
pub(super) struct Yard {
    operands: Vec<(String, Range<usize>)>,
    /// Each with where it starts.
    waiting: Vec<(Fixity, u32, String, usize)>,
}

impl Yard {
    pub(super) fn push_operand(&mut self, value: String, span: Range<usize>) {
        self.operands.push((value, span));
    }

    /// Applies the operators that `next` ends. `None` if it cannot come here.
    pub(super) fn make_way(mut self, next: &Operator) -> Option<Self> {
        while let Some(&(fixity, level, ..)) = self.waiting.last()
            && next.fixity != Fixity::Prefix
            && (level > next.level || level == next.level && fixity != Fixity::Right)
        {
            if (fixity, level) == (Fixity::Ungrouped, next.level) && next.fixity != Fixity::Postfix
            {
                return None;
            }
            self.reduce();
        }
        Some(self)
    }

    pub(super) fn push_operator(&mut self, operator: &Operator, value: String, span: Range<usize>) {
        if operator.fixity == Fixity::Postfix {
            let (operand, before) = self.operands.pop().expect("an operand");
            let span = before.start..span.end;
            self.operands.push((applied(&[operand, value], span.clone()), span));
        } else {
            self.waiting.push((operator.fixity, operator.level, value, span.start));
        }
    }

    pub(super) fn finish(mut self) -> String {
        while !self.waiting.is_empty() {
            self.reduce();
        }
        self.operands.remove(0).0
    }

    fn reduce(&mut self) {
        let (fixity, _, operator, start) = self.waiting.pop().expect("an operator");
        let (right, mut span) = self.operands.pop().expect("an operand");
        let left = if fixity == Fixity::Prefix { None } else { self.operands.pop() };
        span.start = left.as_ref().map_or(start, |(_, span)| span.start);
        let parts = Vec::from_iter(left.map(|(left, _)| left).into_iter().chain([operator, right]));
        self.operands.push((applied(&parts, span.clone()), span));
    }
}
