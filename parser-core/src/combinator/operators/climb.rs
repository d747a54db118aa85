//! Builds the value of a table by precedence climbing, after Vaughan Pratt and Martin Richards.

use std::ops::Range;

use super::table::{Layout, Listed, Side, Table};
use crate::graph::StateId;
use crate::input::{Content, Input};
use crate::oracle::{Attempt, Settled};
use crate::typed::{Combinator, Cursor, Description, Keep, Skip, put};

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
            climb.look(cursor, &climb.layout.after)?;
        } else {
            climb.operand(cursor, entry.hold(), &mut right)?;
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
    /// The operator to try next, and the attempt at its fork if it has an alternative.
    candidate: Option<&'t Listed<'g, I, O>>,
    attempt: Option<Attempt>,
}

impl<'t, 'g, I: Input + ?Sized, O> Climb<'t, 'g, I, O> {
    #[inline(always)]
    fn new(table: &'t Table<'g, I, O>, base: usize) -> Self {
        Climb { layout: table.layout(), open: 0, base, candidate: None, attempt: None }
    }

    /// An operand, and all the operators after it that pull harder than `hold`.
    #[inline(always)]
    fn expression(
        &mut self,
        cursor: &mut Cursor<'_, I>,
        hold: u64,
        out: &mut Option<O>,
    ) -> Option<()> {
        let (start, layout) = (cursor.at, self.layout);
        self.look(cursor, &layout.before)?;
        if self.candidate.is_none() || !self.prefixed(cursor, out)? {
            layout.atom.keep(cursor, self.base + layout.bands.len(), out)?;
            self.look(cursor, &layout.after)?;
        }
        while let Some(entry) = self.candidate.filter(|entry| entry.pull() > hold) {
            entry.operator.apply(self, cursor, start, out)?;
        }
        Some(())
    }

    /// The same after an operator. A chain that groups to the right recurses here.
    #[inline(never)]
    fn operand(
        &mut self,
        cursor: &mut Cursor<'_, I>,
        hold: u64,
        out: &mut Option<O>,
    ) -> Option<()> {
        if !cursor.has_stack::<O>() {
            return cursor.with_stack::<O>(&mut |cursor| self.operand(cursor, hold, out));
        }
        self.expression(cursor, hold, out)
    }

    /// A prefix and its operand, if one of the candidates is there.
    #[inline(never)]
    fn prefixed(&mut self, cursor: &mut Cursor<'_, I>, out: &mut Option<O>) -> Option<bool> {
        while let Some(prefix) = self.candidate {
            if prefix.operator.apply(self, cursor, cursor.at, out)? {
                return Some(true);
            }
        }
        Some(false)
    }

    /// The same input without a value, for which precedence does not matter.
    fn skip(&mut self, cursor: &mut Cursor<'_, I>) -> Option<()> {
        let (layout, mut has_operand) = (self.layout, false);
        loop {
            self.look(cursor, if has_operand { &layout.after } else { &layout.before })?;
            has_operand = loop {
                let Some(entry) = self.candidate else {
                    if has_operand {
                        return Some(());
                    }
                    layout.atom.skip(cursor, self.base + layout.bands.len())?;
                    break true;
                };
                let found = entry.operator.skip(cursor, self.base + entry.slot).is_some();
                if self.settle(cursor, found)? {
                    break layout.bands[entry.band].effect.is_postfix;
                }
            };
        }
    }

    /// Finds the first candidate of a side, if there is one.
    #[inline(always)]
    fn look(&mut self, cursor: &mut Cursor<'_, I>, side: &'t Side<'g, I, O>) -> Option<()> {
        if side.is_one_fork
            && let Some(branch) =
                cursor.only_branch(self.base + side.bands.start, I::Content::unit())
        {
            self.candidate = side.entries.get(branch);
        } else if side.entries.is_empty() {
            self.candidate = None;
        } else {
            self.look_from(side.bands.start, cursor, side)?;
        }
        Some(())
    }

    #[inline(never)]
    fn look_from(
        &mut self,
        first: usize,
        cursor: &mut Cursor<'_, I>,
        side: &'t Side<'g, I, O>,
    ) -> Option<()> {
        self.candidate = None;
        for (number, band) in (first..).zip(&self.layout.bands[first..side.bands.end]) {
            if band.effect.refused & self.open == 0 {
                let attempt = cursor.begin(self.base + number)?;
                self.candidate = side.entries[band.entries.clone()].get(attempt.branch as usize);
                if self.candidate.is_some() {
                    self.attempt = (!attempt.is_sure()).then_some(attempt);
                    break;
                }
            }
        }
        Some(())
    }

    /// After the candidate was `found` or not: whether it is taken. If not, there is a new candidate.
    #[inline(always)]
    fn settle(&mut self, cursor: &mut Cursor<'_, I>, found: bool) -> Option<bool> {
        if self.attempt.is_none() && self.layout.ungrouped == 0 {
            return found.then_some(true);
        }
        self.settle_with_care(cursor, found)
    }

    #[inline(never)]
    fn settle_with_care(&mut self, cursor: &mut Cursor<'_, I>, found: bool) -> Option<bool> {
        let (layout, number) = (self.layout, self.candidate?.band);
        let band = &layout.bands[number];
        if let Some(mut attempt) = self.attempt.take() {
            match cursor.settle(&attempt, self.base + number, band.entries.len() + 1, found) {
                Settled::Stands => {}
                Settled::Retry(branch) => {
                    let is_before = layout.before.bands.contains(&number);
                    let side = if is_before { &layout.before } else { &layout.after };
                    attempt.branch = branch;
                    self.candidate = side.entries[band.entries.clone()].get(branch as usize);
                    match self.candidate {
                        Some(_) => self.attempt = Some(attempt),
                        None => self.look_from(number + 1, cursor, side)?,
                    }
                    return Some(false);
                }
                Settled::Fails => return None,
            }
        }
        let open = band.effect.after(self.open);
        self.base = self.base + open * layout.stride - self.open * layout.stride;
        self.open = open;
        found.then_some(true)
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
