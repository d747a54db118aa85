//! Lowers linked rules to the states of the graph.

use std::sync::Arc;

use super::slots::{slot, value};
use crate::abnf::linked::{CharacterSet, Expression, ExpressionId, Linked};
use crate::error::Expected;
use crate::graph::{FAIL, RuleId, RuleKind, Site, StateId, Terminal};
use crate::input::Input;
use crate::typed::Description;

/// Adds all the rules, and gives the entry of a call of the first.
pub(super) fn describe<I: Input + ?Sized>(
    linked: &Linked,
    description: &mut Description<'_, '_, I>,
    block: usize,
    next: StateId,
) -> StateId {
    let ids = vec![None; linked.bodies.len()];
    let mut lowering = Lowering { linked, block, ids, queue: Vec::new() };
    let entry = lowering.expression(description, linked.start, next);
    while let Some((id, body)) = lowering.queue.pop() {
        let opened = description.builder.open(id);
        let entry = lowering.expression(description, body, opened.exit);
        description.builder.close(opened, entry);
    }
    entry
}

struct Lowering<'l> {
    linked: &'l Linked,
    block: usize,
    /// By rule: its number in the graph, once it is called.
    ids: Vec<Option<RuleId>>,
    /// The rules that are called but not yet described, with their bodies.
    queue: Vec<(RuleId, ExpressionId)>,
}

impl Lowering<'_> {
    fn expression<I: Input + ?Sized>(
        &mut self,
        description: &mut Description<'_, '_, I>,
        id: ExpressionId,
        next: StateId,
    ) -> StateId {
        let slot = slot(self.block, id);
        match &self.linked.expressions[id] {
            Expression::Text(text) => {
                description.builder.token(Terminal::Literal(text.clone()), next)
            }
            Expression::Range(range) => {
                let name = format!("%x{:02X}-{:02X}", range.start(), range.end());
                item(description, CharacterSet::of(range.clone()), name, next)
            }
            Expression::Sequence(parts) => {
                parts.iter().rfold(next, |next, &part| self.expression(description, part, next))
            }
            Expression::Choice(branches) if branches.is_empty() => FAIL,
            Expression::Choice(branches) => {
                let entries = branches.iter().map(|&it| self.expression(description, it, next));
                let entries = entries.collect();
                description.builder.fork(slot, entries, next)
            }
            &Expression::Repeat { item, min, max } if self.linked.nullable[item] => {
                // The item is called from both halves, since copies of nested repeats would double.
                let rule = self.enqueue(description, RuleKind::Plain, None, item);
                let more = max.map(|max| max - min);
                let rest = repeat(description, slot, (0, more), next, |description, next| {
                    let kind = RuleKind::NonEmpty { checked: false };
                    description.enclose(kind, None, next, |it, exit| it.builder.call(rule, exit))
                });
                repeat(description, slot, (min, Some(min)), rest, |it, next| {
                    it.builder.call(rule, next)
                })
            }
            &Expression::Repeat { item, min, max } => {
                repeat(description, slot, (min, max), next, |it, next| {
                    self.expression(it, item, next)
                })
            }
            &Expression::Call(rule) => match &self.linked.classes[id] {
                // A rule for one character needs no call, and no forks inside.
                Some(class) => {
                    item(description, class.clone(), self.linked.names[rule].to_string(), next)
                }
                None => self.call(description, rule, slot, next),
            },
        }
    }

    fn call<I: Input + ?Sized>(
        &mut self,
        description: &mut Description<'_, '_, I>,
        rule: usize,
        slot: usize,
        next: StateId,
    ) -> StateId {
        let Linked { names, bodies, recursive, .. } = self.linked;
        let callee = self.ids[rule].unwrap_or_else(|| {
            let kind = match recursive[rule] {
                true => RuleKind::Recursive { guarded: false },
                false => RuleKind::Plain,
            };
            self.enqueue(description, kind, Some(names[rule].clone()), bodies[rule])
        });
        self.ids[rule] = Some(callee);
        let state = description.builder.call(callee, next);
        description.builder.place(slot, Site { state, callee, ..Site::default() });
        state
    }

    fn enqueue<I: Input + ?Sized>(
        &mut self,
        description: &mut Description<'_, '_, I>,
        kind: RuleKind,
        label: Option<Arc<str>>,
        body: ExpressionId,
    ) -> RuleId {
        let id = description.builder.declare(kind, label);
        self.queue.push((id, body));
        id
    }
}

/// `item` is given its exit. A fixed number of rounds has no forks, and leaves `slot` alone.
fn repeat<'b, 'g, I: Input + ?Sized>(
    description: &mut Description<'b, 'g, I>,
    slot: usize,
    (min, max): (usize, Option<usize>),
    next: StateId,
    item: impl FnOnce(&mut Description<'b, 'g, I>, StateId) -> StateId,
) -> StateId {
    if max == Some(0) {
        return next;
    }
    let repeat = description.builder.open_repeat(min, max, next);
    let entry = item(description, repeat.after_item);
    description.builder.close_repeat(repeat, slot, entry, entry)
}

fn item<I: Input + ?Sized>(
    description: &mut Description<'_, '_, I>,
    class: CharacterSet,
    name: String,
    next: StateId,
) -> StateId {
    let may_be_wide = class.ranges().iter().any(|range| *range.end() > 0x7F);
    let test = move |item: &I::Item| value::<I::Content>(item).is_some_and(|it| class.contains(it));
    description.item_within(Arc::new(test), may_be_wide, Expected::Label(name), next)
}
