//! Follows an oracle's decisions through linked rules, and writes the tree on the way.

use super::slots::{slot, value};
use crate::abnf::linked::{CharacterSet, Expression, ExpressionId, Linked};
use crate::abnf::tree::StoredNode;
use crate::graph::{Entry, ROOT};
use crate::input::Input;
use crate::oracle::Attempt;
use crate::typed::Cursor;

pub(super) struct Interpreter<'l> {
    linked: &'l Linked,
    block: usize,
    /// Whether the tree is wanted. If not, `entries` stays empty.
    is_wanted: bool,
    /// What a failed attempt has added is removed by whoever tries something else.
    entries: Vec<StoredNode>,
    depth: u32,
}

impl<'l> Interpreter<'l> {
    pub(super) fn whole<I: Input + ?Sized>(
        linked: &'l Linked,
        cursor: &mut Cursor<'_, I>,
        block: usize,
        is_wanted: bool,
    ) -> Option<Vec<StoredNode>> {
        let mut run = Interpreter { linked, block, is_wanted, entries: Vec::new(), depth: 0 };
        run.expression(cursor, linked.start)?;
        Some(run.entries)
    }

    /// What needs no frame of its own is done in the caller's: a text, a sure choice, an absent option.
    #[inline(always)]
    fn expression<I: Input + ?Sized>(
        &mut self,
        cursor: &mut Cursor<'_, I>,
        mut id: ExpressionId,
    ) -> Option<()> {
        loop {
            let slot = slot(self.block, id);
            return match &self.linked.expressions[id] {
                Expression::Text(text) => cursor.literal(text),
                Expression::Range(range) => cursor
                    .item(|item| value::<I::Content>(item).filter(|it| range.contains(it)))
                    .map(drop),
                Expression::Sequence(parts) => self.sequence(cursor, parts),
                Expression::Choice(branches) => {
                    let attempt = branches.first().and_then(|_| cursor.begin(slot))?;
                    if attempt.is_sure() {
                        id = *branches.get(attempt.branch as usize)?;
                        continue;
                    }
                    self.contested(cursor, attempt, slot, branches)
                }
                Expression::Repeat { min: 0, .. } if cursor.surely_stops(slot) => Some(()),
                &Expression::Repeat { item, min, max } => self.repeat(cursor, slot, item, min, max),
                &Expression::Call(rule) => match &self.linked.classes[id] {
                    Some(class) => self.character(cursor, id, class),
                    None => self.call(cursor, rule, slot),
                },
            };
        }
    }

    #[inline(never)]
    fn sequence<I: Input + ?Sized>(
        &mut self,
        cursor: &mut Cursor<'_, I>,
        parts: &[ExpressionId],
    ) -> Option<()> {
        if !cursor.has_stack::<()>() {
            return cursor.with_stack::<()>(&mut |cursor| self.sequence(cursor, parts));
        }
        for &part in parts {
            self.expression(cursor, part)?;
        }
        Some(())
    }

    #[inline(never)]
    fn contested<I: Input + ?Sized>(
        &mut self,
        cursor: &mut Cursor<'_, I>,
        attempt: Attempt,
        slot: usize,
        branches: &[ExpressionId],
    ) -> Option<()> {
        let mark = self.entries.len();
        cursor.choose_from(
            (attempt.branch, &mut Some(attempt)),
            &branches,
            slot,
            branches.len(),
            &mut None::<()>,
            |branches, cursor, _, branch, _| {
                self.entries.truncate(mark);
                self.sequence(cursor, branches.get(branch..=branch)?)
            },
        )
    }

    #[inline(never)]
    fn repeat<I: Input + ?Sized>(
        &mut self,
        cursor: &mut Cursor<'_, I>,
        slot: usize,
        item: ExpressionId,
        min: usize,
        max: Option<usize>,
    ) -> Option<()> {
        if !cursor.has_stack::<()>() {
            return cursor
                .with_stack::<()>(&mut |cursor| self.repeat(cursor, slot, item, min, max));
        }
        (0..min).try_for_each(|_| self.sequence(cursor, &[item]))?;
        // The optional rounds of an item that may be empty are described as a repeat of their own.
        let first_round = if self.linked.nullable[item] { min } else { 0 };
        for round in min..max.unwrap_or(usize::MAX) {
            let (mark, start) = (self.entries.len(), cursor.at);
            let has_round =
                cursor.round(slot + usize::from(round > first_round), false, |cursor, _| {
                    self.entries.truncate(mark);
                    self.expression(cursor, item).is_some() && cursor.at > start
                });
            if !has_round? {
                self.entries.truncate(mark);
                break;
            }
        }
        Some(())
    }

    #[inline(never)]
    fn call<I: Input + ?Sized>(
        &mut self,
        cursor: &mut Cursor<'_, I>,
        rule: usize,
        slot: usize,
    ) -> Option<()> {
        if !cursor.has_stack::<()>() {
            return cursor.with_stack::<()>(&mut |cursor| self.call(cursor, rule, slot));
        }
        let is_recursive = self.linked.recursive[rule];
        // A guess cannot enter a rule that is left-recursive, or may be.
        if is_recursive && !cursor.is_scripted() {
            match cursor.site(slot) {
                Some(site) if matches!(site.entry, Entry::Plain | Entry::Recursive) => {}
                site => return cursor.doubt(site.map_or(ROOT, |site| site.callee)),
            }
        }
        let (index, start) = (self.entries.len(), cursor.at);
        if is_recursive {
            cursor.descend()?;
        }
        if self.is_wanted {
            self.entries.push(StoredNode {
                rule: rule as u32,
                depth: self.depth,
                size: 0,
                span: 0..0,
            });
        }
        self.depth += 1;
        let body = &self.linked.bodies[rule];
        let parts = match &self.linked.expressions[*body] {
            Expression::Sequence(parts) => parts,
            _ => std::slice::from_ref(body),
        };
        let mut parts = parts.iter();
        let result = loop {
            match parts.next() {
                Some(&part) if self.expression(cursor, part).is_none() => break None,
                Some(_) => {}
                None => break Some(()),
            }
        };
        self.depth -= 1;
        if is_recursive {
            cursor.ascend();
        }
        result?;
        let size = self.entries.len() - index;
        if let Some(entry) = self.entries.get_mut(index) {
            (entry.size, entry.span) = (size, cursor.span_from(start));
        }
        Some(())
    }

    /// Runs a call that is described as one token. The item itself tells which rules are inside.
    #[inline(never)]
    fn character<I: Input + ?Sized>(
        &mut self,
        cursor: &mut Cursor<'_, I>,
        mut id: ExpressionId,
        class: &CharacterSet,
    ) -> Option<()> {
        let (first, start) = (self.entries.len(), cursor.at);
        let value =
            cursor.item(|item| value::<I::Content>(item).filter(|&it| class.contains(it)))?;
        if !self.is_wanted {
            return Some(());
        }
        let Linked { expressions, bodies, classes, .. } = self.linked;
        let takes =
            |&&it: &&ExpressionId| classes[it].as_ref().is_some_and(|it| it.contains(value));
        loop {
            id = match &expressions[id] {
                Expression::Choice(branches) => *branches.iter().find(takes)?,
                &Expression::Call(rule) => {
                    let depth = self.depth + (self.entries.len() - first) as u32;
                    let span = cursor.span_from(start);
                    self.entries.push(StoredNode { rule: rule as u32, depth, size: 0, span });
                    bodies[rule]
                }
                _ => break,
            };
        }
        (1..).zip(self.entries[first..].iter_mut().rev()).for_each(|(size, it)| it.size = size);
        Some(())
    }
}
