//! Linked rules. Expressions refer to each other by index, so none is dropped by recursion.

use std::ops::RangeInclusive;
use std::sync::Arc;

use super::class::CharacterSet;
use crate::graph::Literal;
use crate::input::Unit;

pub(in crate::abnf) type ExpressionId = usize;

pub(in crate::abnf) enum Expression {
    /// At least one byte.
    Text(Literal),
    /// One code point or byte.
    Range(RangeInclusive<u32>),
    /// With no parts, it matches the empty text.
    Sequence(Box<[ExpressionId]>),
    /// With no branches, it never matches.
    Choice(Box<[ExpressionId]>),
    /// `min` items, then more up to `max` that each consume. `max` is not 0.
    Repeat {
        item: ExpressionId,
        min: usize,
        max: Option<usize>,
    },
    Call(usize),
}

/// Rule 0 is the chosen one.
pub(in crate::abnf) struct Linked {
    pub(in crate::abnf) unit: Unit,
    /// The parts of an expression come before it.
    pub(in crate::abnf) expressions: Vec<Expression>,
    /// The call of rule 0 that stands for the whole.
    pub(in crate::abnf) start: ExpressionId,
    /// By rule.
    pub(in crate::abnf) names: Arc<[Arc<str>]>,
    /// By rule.
    pub(in crate::abnf) bodies: Vec<ExpressionId>,
    /// By rule.
    pub(in crate::abnf) callees: Vec<Vec<usize>>,
    /// By rule: whether it can reach itself.
    pub(in crate::abnf) recursive: Vec<bool>,
    /// By expression: whether it can match the empty text.
    pub(in crate::abnf) nullable: Vec<bool>,
    /// By expression: what it matches, if that is one item, and each such item in one way.
    pub(in crate::abnf) classes: Vec<Option<CharacterSet>>,
}

impl Linked {
    /// What an expression is made of. For a call, that is the callee's body.
    pub(super) fn parts(&self, id: ExpressionId) -> &[ExpressionId] {
        match &self.expressions[id] {
            Expression::Text(_) | Expression::Range(_) => &[],
            Expression::Sequence(parts) | Expression::Choice(parts) => parts,
            Expression::Repeat { item, .. } => std::slice::from_ref(item),
            Expression::Call(rule) => std::slice::from_ref(&self.bodies[*rule]),
        }
    }
}
