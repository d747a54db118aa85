//! Builds the value of a table by precedence climbing, after Vaughan Pratt and Martin Richards.

use std::ops::Range;

use super::table::{Entry, Layout, Table};
use crate::build::{Combinator, Cursor, Description, Keep, Skip, put};
use crate::graph::StateId;
use crate::input::Input;
use crate::oracle::{Attempt, Settled};

/// An operator and its action, without the type of its own value.
pub(crate) trait Operator<I: Input + ?Sized, O>: Send + Sync {
    fn slots(&self) -> usize;

    fn describe<'g>(
        &self,
        description: &mut Description<'_, 'g, I>,
        slot: usize,
        next: StateId,
    ) -> StateId
    where
        Self: 'g;

    fn skip(&self, cursor: &mut Cursor<'_, I>, slot: usize) -> Option<()>;

    /// Reads the operator and any operand after it, and replaces the value since `start` in `out`.
    /// `false` if the operator is not there, and `climb` has gone on to the next candidate.
    fn apply(
        &self,
        climb: &mut Climb<'_, '_, I, O>,
        cursor: &mut Cursor<'_, I>,
        start: usize,
        out: &mut Option<O>,
    ) -> Option<bool>;
}

/// The grammar of an operator, and a function of the operand before it, its own value, the operand
/// after it if `HAS_RIGHT`, and the span of them all.
pub(crate) struct Applied<G, F, const HAS_RIGHT: bool>(pub(crate) G, pub(crate) F);

impl<G, O, F, const HAS_RIGHT: bool> Operator<G::Input, O> for Applied<G, F, HAS_RIGHT>
where
    G: Combinator,
    F: Fn(Option<O>, G::Output, Option<O>, Range<usize>) -> Option<O> + Send + Sync,
{
    fn slots(&self) -> usize {
        G::SLOTS
    }

    fn describe<'g>(
        &self,
        description: &mut Description<'_, 'g, G::Input>,
        slot: usize,
        next: StateId,
    ) -> StateId
    where
        Self: 'g,
    {
        self.0.describe(description, slot, next)
    }

    fn skip(&self, cursor: &mut Cursor<'_, G::Input>, slot: usize) -> Option<()> {
        self.0.run::<Skip>(cursor, slot)
    }

    fn apply(
        &self,
        climb: &mut Climb<'_, '_, G::Input, O>,
        cursor: &mut Cursor<'_, G::Input>,
        start: usize,
        out: &mut Option<O>,
    ) -> Option<bool> {
        let (entry, mut value, mut right) = (climb.candidate?, None, None);
        let found = self.0.fill::<Keep>(cursor, climb.base + entry.slot, &mut value).is_some();
        if !climb.settle(cursor, found)? {
            return Some(false);
        } else if !HAS_RIGHT {
            climb.look_after_operand(cursor)?;
        } else if cursor.has_stack::<O>() {
            climb.expression(cursor, entry.hold(), &mut right)?;
        } else {
            cursor.with_stack::<O>(&mut |cursor| {
                climb.expression(cursor, entry.hold(), &mut right)
            })?;
        }
        let applied = (self.1)(out.take(), value?, right, cursor.span_from(start))?;
        put(out, applied).map(|()| true)
    }
}

/// One expression under way.
pub(crate) struct Climb<'t, 'g, I: Input + ?Sized, O> {
    layout: &'t Layout<'g, I, O>,
    /// The levels that are open, and the first of their slots.
    open: usize,
    base: usize,
    /// The operator to try next, its band, and the attempt at that band's fork.
    candidate: Option<&'t Entry<'g, I, O>>,
    band: usize,
    attempt: Attempt,
}

impl<'t, 'g, I: Input + ?Sized, O> Climb<'t, 'g, I, O> {
    #[inline(always)]
    fn new(table: &'t Table<'g, I, O>, base: usize) -> Self {
        let layout = table.layout();
        Climb { layout, open: 0, base, candidate: None, band: 0, attempt: Attempt::sure(0) }
    }

    /// An operand, and all the operators after it that pull harder than `hold`.
    #[inline]
    fn expression(
        &mut self,
        cursor: &mut Cursor<'_, I>,
        hold: u64,
        out: &mut Option<O>,
    ) -> Option<()> {
        let start = cursor.at;
        self.look(cursor, 0..self.layout.prefixes)?;
        loop {
            let Some(prefix) = self.candidate else {
                self.layout.atom.keep(cursor, self.base + self.layout.bands.len(), out)?;
                self.look_after_operand(cursor)?;
                break;
            };
            if prefix.operator.apply(self, cursor, start, out)? {
                break;
            }
        }
        while let Some(entry) = self.candidate.filter(|entry| entry.pull() > hold) {
            entry.operator.apply(self, cursor, start, out)?;
        }
        Some(())
    }

    /// The same input without a value, for which precedence does not matter.
    fn skip(&mut self, cursor: &mut Cursor<'_, I>) -> Option<()> {
        self.look(cursor, 0..self.layout.prefixes)?;
        let mut has_operand = false;
        loop {
            if let Some(entry) = self.candidate {
                let found = entry.operator.skip(cursor, self.base + entry.slot).is_some();
                if !self.settle(cursor, found)? {
                    continue;
                }
                has_operand = self.layout.bands[self.band].effect.is_postfix;
            } else if has_operand {
                return Some(());
            } else {
                self.layout.atom.skip(cursor, self.base + self.layout.bands.len())?;
                has_operand = true;
            }
            match has_operand {
                true => self.look_after_operand(cursor)?,
                false => self.look(cursor, 0..self.layout.prefixes)?,
            }
        }
    }

    #[inline(always)]
    fn look_after_operand(&mut self, cursor: &mut Cursor<'_, I>) -> Option<()> {
        self.look(cursor, self.layout.prefixes..self.layout.bands.len())
    }

    /// Finds the first candidate in `bands`, if there is one.
    #[inline(always)]
    fn look(&mut self, cursor: &mut Cursor<'_, I>, bands: Range<usize>) -> Option<()> {
        for number in bands {
            let band = &self.layout.bands[number];
            if band.effect.refused & self.open == 0 {
                let attempt = cursor.begin(self.base + number)?;
                let index = band.entries.start + attempt.branch as usize;
                if index < band.entries.end {
                    self.candidate = self.layout.entries.get(index);
                    (self.band, self.attempt) = (number, attempt);
                    return Some(());
                }
            }
        }
        self.candidate = None;
        Some(())
    }

    /// After the candidate was `found` or not: whether it is taken. If not, there is a new candidate.
    #[inline(always)]
    fn settle(&mut self, cursor: &mut Cursor<'_, I>, found: bool) -> Option<bool> {
        if !self.attempt.is_sure() && self.retries(cursor, found)? {
            return Some(false);
        }
        let open = self.layout.bands[self.band].effect.after(self.open);
        if open != self.open {
            self.base = self.base + open * self.layout.stride - self.open * self.layout.stride;
            self.open = open;
        }
        found.then_some(true)
    }

    #[inline(never)]
    fn retries(&mut self, cursor: &mut Cursor<'_, I>, found: bool) -> Option<bool> {
        let layout = self.layout;
        let entries = &layout.entries[layout.bands[self.band].entries.clone()];
        match cursor.settle(self.attempt, self.base + self.band, entries.len() + 1, found) {
            Settled::Stands => return Some(false),
            Settled::Retry(branch) => self.attempt.branch = branch,
            Settled::Fails => return None,
        }
        self.candidate = entries.get(self.attempt.branch as usize);
        if self.candidate.is_none() {
            let is_prefix = self.band < layout.prefixes;
            let end = if is_prefix { layout.prefixes } else { layout.bands.len() };
            self.look(cursor, self.band + 1..end)?;
        }
        Some(true)
    }
}

impl<I: Input + ?Sized, O> Table<'_, I, O> {
    #[inline]
    pub(crate) fn keep(
        &self,
        cursor: &mut Cursor<'_, I>,
        slot: usize,
        out: &mut Option<O>,
    ) -> Option<()> {
        Climb::new(self, cursor.block(slot)).expression(cursor, 0, out)
    }

    pub(crate) fn skip(&self, cursor: &mut Cursor<'_, I>, slot: usize) -> Option<()> {
        Climb::new(self, cursor.block(slot)).skip(cursor)
    }
}
