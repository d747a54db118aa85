//! What is worked out about linked rules. Each pass is linear, and none recurses.

use super::class::CharacterSet;
use super::expression::{Expression, ExpressionId, Linked};
use crate::graph::{Cycles, Literal, RuleId};
use crate::input::Unit;
use crate::sort::sort_by;

impl Linked {
    pub(super) fn analyse(&mut self) {
        let calls = self.callees.iter().enumerate().flat_map(|(caller, callees)| {
            callees.iter().map(move |&callee| (caller as RuleId, callee as RuleId))
        });
        let cycles = Cycles::of(self.bodies.len(), &calls.collect::<Vec<_>>());
        self.recursive = (0..self.bodies.len()).map(|it| cycles.contains(it as RuleId)).collect();

        self.nullable = vec![false; self.expressions.len()];
        let nullable = self.bottom_up(|id| match &self.expressions[id] {
            Expression::Sequence(parts) => parts.len(),
            Expression::Repeat { min: 0, .. } => 0,
            _ => 1,
        });
        nullable.into_iter().for_each(|id| self.nullable[id] = true);

        self.classes = vec![None; self.expressions.len()];
        for id in self.bottom_up(|id| self.parts(id).len()) {
            self.classes[id] = self.class_of(id);
        }
    }

    /// The expressions that hold, each after the parts that made it so. One holds when `needed` of
    /// its parts do.
    fn bottom_up(&self, needed: impl Fn(ExpressionId) -> usize) -> Vec<ExpressionId> {
        let ids = 0..self.expressions.len();
        let mut users: Vec<_> =
            ids.clone().flat_map(|id| self.parts(id).iter().map(move |&part| (part, id))).collect();
        sort_by(&mut users, Ord::cmp);
        let mut missing: Vec<usize> = ids.clone().map(needed).collect();
        let mut order: Vec<ExpressionId> = ids.filter(|&id| missing[id] == 0).collect();
        let mut next = 0;
        while let Some(&id) = order.get(next) {
            let first = users.partition_point(|&(part, _)| part < id);
            for &(_, user) in users[first..].iter().take_while(|&&(part, _)| part == id) {
                if missing[user] == 1 {
                    order.push(user);
                }
                missing[user] = missing[user].saturating_sub(1);
            }
            next += 1;
        }
        order
    }

    fn class_of(&self, id: ExpressionId) -> Option<CharacterSet> {
        match &self.expressions[id] {
            Expression::Text(text) => self.class_of_text(text),
            Expression::Range(range) => Some(CharacterSet::of(range.clone())),
            Expression::Sequence(_) | Expression::Repeat { .. } => None,
            Expression::Choice(_) | Expression::Call(_) => {
                let mut ranges = Vec::new();
                for &part in self.parts(id) {
                    ranges.extend_from_slice(self.classes[part].as_ref()?.ranges());
                }
                CharacterSet::disjoint_union(ranges)
            }
        }
    }

    fn class_of_text(&self, text: &Literal) -> Option<CharacterSet> {
        let [upper, lower] = match *text.bytes() {
            [byte] => text.cases(byte).map(u32::from),
            _ if self.unit == Unit::Bytes => return None,
            _ => [str::from_utf8(text.bytes()).ok()?.parse::<char>().ok()?.into(); 2],
        };
        CharacterSet::disjoint_union(vec![upper..=upper, lower..=lower])
            .or(Some(CharacterSet::of(upper..=upper)))
    }

    /// An expression that may take more than `limit` steps to match the empty text. No limit on
    /// the input bounds such work: `1000(1000(1000""))` has a billion steps.
    pub(super) fn too_idle(&self, limit: usize) -> Option<ExpressionId> {
        let idle_parts = |id| {
            let is_skipped = matches!(self.expressions[id], Expression::Repeat { min: 0, .. });
            let parts = if is_skipped { &[] } else { self.parts(id) };
            parts.iter().copied().filter(|&part| self.nullable[part])
        };
        // 0 until it is visited. A rule cannot contain itself, so an unfinished one counts as 1.
        let mut steps = vec![0_usize; self.expressions.len()];
        let mut stack: Vec<_> =
            (0..steps.len()).filter(|&id| self.nullable[id]).map(|id| (id, false)).collect();
        while let Some((id, has_parts)) = stack.pop() {
            if has_parts {
                let parts = idle_parts(id).map(|part| steps[part]);
                let inside = match self.expressions[id] {
                    Expression::Choice(_) => parts.max().unwrap_or(0),
                    Expression::Repeat { min, .. } => parts.sum::<usize>().saturating_mul(min),
                    _ => parts.fold(0, usize::saturating_add),
                };
                if inside > limit {
                    return Some(id);
                }
                // A chain of rules is as long as the grammar, so a link in it costs nothing.
                steps[id] = inside.max(1);
            } else if steps[id] == 0 {
                steps[id] = 1;
                stack.push((id, true));
                stack.extend(idle_parts(id).map(|part| (part, false)));
            }
        }
        None
    }
}
