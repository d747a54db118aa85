//! The typed input and the oracle, as a running combinator sees them.

use std::ops::{Deref, DerefMut, Range};

use super::effects::Effects;
use super::lengths::Lengths;
use super::mending::Mending;
use super::stack::{Refusal, Stack, room_for};
use super::unchecked::Shelf;
use crate::error::{Cause, Error};
use crate::graph::{BLIND, ROOT, RuleId, StateId};
use crate::input::{Content, Input, View};
use crate::oracle::{Attempt, Oracle, Settled};

#[expect(missing_debug_implementations, reason = "users cannot name it")]
pub struct Cursor<'x, I: Input + ?Sized> {
    oracle: Oracle<'x>,
    pub(super) view: View<'x, I>,
    pub(crate) effects: Effects,
    /// What has been emitted, combined.
    pub(crate) updates: Option<I::Updates>,
    /// Only a recovering parse has it. The oracle then reads the patched input.
    pub(super) mending: Option<&'x Mending<'x, I>>,
    pub(crate) lengths: Lengths,
    /// The rule of the oracle's spare call, and its value if that was built.
    pub(crate) spare_rule: RuleId,
    pub(crate) shelf: Shelf,
    stack: Stack,
}

impl<'x, I: Input + ?Sized> Cursor<'x, I> {
    #[inline]
    pub(crate) fn new(oracle: Oracle<'x>, view: View<'x, I>) -> Self {
        let effects = if oracle.is_scripted() { Effects::Due } else { Effects::Deferred };
        Cursor {
            oracle,
            view,
            effects,
            updates: None,
            mending: None,
            lengths: Lengths::NEW,
            spare_rule: ROOT,
            shelf: Shelf::new(),
            stack: Stack::new(),
        }
    }

    /// Consumes one item, if `select` makes something of it.
    #[inline(always)]
    pub(crate) fn item<T>(&mut self, select: impl FnOnce(&I::Item) -> Option<T>) -> Option<T> {
        self.item_or_phantom(select, || None)
    }

    /// The same for a token that repair can insert, and of which `phantom` then gives the value.
    #[inline(always)]
    pub(crate) fn item_or_phantom<T>(
        &mut self,
        select: impl FnOnce(&I::Item) -> Option<T>,
        phantom: impl FnOnce() -> Option<T>,
    ) -> Option<T> {
        if self.at >= self.view.content.size() {
            return self.item_past_content(select, phantom);
        }
        let (selected, end) = self.view.content.item(self.at, select)?;
        let selected = selected?;
        self.at = end;
        Some(selected)
    }

    #[inline(always)]
    pub(crate) fn slice_from(&self, start: usize) -> I::Slice {
        self.slice(start..self.at)
    }

    #[inline(always)]
    pub(crate) fn slice(&self, range: Range<usize>) -> I::Slice {
        match self.mending {
            None => I::slice(self.view.keeper, self.view.content, range),
            Some(mending) => mending.slice(range),
        }
    }

    /// What was consumed since `start`, without a lexicon's blanks at its end.
    #[inline(always)]
    pub(crate) fn since(&self, start: usize) -> Range<usize> {
        start..self.token_end().max(start)
    }

    #[inline(always)]
    pub(crate) fn content_from(&self, start: usize) -> &'x I::Content {
        match self.mending {
            None => self.view.content.part(self.since(start)),
            Some(mending) => mending.content(self.since(start)),
        }
    }

    #[inline(always)]
    pub(crate) fn span_from(&self, start: usize) -> Range<usize> {
        match self.mending {
            None => self.view.span(self.since(start)),
            Some(mending) => mending.span(self.since(start)),
        }
    }

    /// The slots that the combinator at `slot` allocated when it was described.
    #[inline(always)]
    pub(crate) fn block(&self, slot: usize) -> usize {
        self.site(slot).map_or(BLIND, |site| site.block as usize)
    }

    /// Runs the fork at `slot`. `fill` is called from one place, so that it is inlined once.
    #[inline(always)]
    pub(crate) fn choose<G, T>(
        &mut self,
        grammar: &G,
        slot: usize,
        count: usize,
        out: &mut Option<T>,
        fill: impl FnMut(&G, &mut Self, usize, usize, &mut Option<T>) -> Option<()>,
    ) -> Option<()> {
        let mut attempt = None;
        let branch = self.first_branch(slot, I::Content::unit(), &mut attempt)?;
        self.choose_from((branch, &mut attempt), grammar, slot, count, out, fill)
    }

    /// The same for a fork that has begun.
    #[inline(always)]
    pub(crate) fn choose_from<G, T>(
        &mut self,
        (mut branch, attempt): (u32, &mut Option<Attempt>),
        mut grammar: &G,
        mut slot: usize,
        count: usize,
        out: &mut Option<T>,
        mut fill: impl FnMut(&G, &mut Self, usize, usize, &mut Option<T>) -> Option<()>,
    ) -> Option<()> {
        loop {
            let filled = fill(grammar, self, slot, branch as usize, out);
            let Some(attempt) = attempt else { return filled };
            match self.settle(attempt, slot, count, filled.is_some()) {
                Settled::Stands => return filled,
                Settled::Retry(next) => (attempt.branch, branch, *out) = (next, next, None),
                Settled::Fails => return None,
            }
            (grammar, slot) = unhoisted(grammar, slot);
        }
    }

    /// Runs a round of the repeat whose fork is at `slot`, if there is one; one that `is_due` has no
    /// fork. `run` is told if the round is replayed, and must then undo what it did. It is called
    /// from one place, so that it is inlined once.
    #[inline(always)]
    pub(crate) fn round(
        &mut self,
        slot: usize,
        is_due: bool,
        mut run: impl FnMut(&mut Self, bool) -> bool,
    ) -> Option<bool> {
        let mut round = None;
        if !is_due && !self.has_round(slot, I::Content::unit(), &mut round)? {
            return Some(false);
        }
        let mut is_replay = false;
        loop {
            let found = run(self, is_replay);
            let Some(round) = &mut round else { return found.then_some(true) };
            match self.settle_round(round, slot, found) {
                Settled::Stands => return found.then_some(true),
                Settled::Retry(0) => is_replay = true,
                Settled::Retry(_) => return Some(false),
                Settled::Fails => return None,
            }
        }
    }

    /// Runs the body of a recursive rule, one level deeper.
    #[inline(always)]
    pub(crate) fn nest(&mut self, run: impl FnOnce(&mut Self) -> Option<()>) -> Option<()> {
        self.descend()?;
        let filled = run(self);
        self.ascend();
        filled
    }

    /// Runs left recursion as a loop: `body` once for a base, and again for each tail.
    #[inline(always)]
    pub(crate) fn grow(
        &mut self,
        number: u32,
        call: StateId,
        mut body: impl FnMut(&mut Self) -> Option<()>,
    ) -> Option<()> {
        self.nest(|cursor| {
            let mut growth = cursor.start_growth(number, call);
            let filled = loop {
                match body(cursor).and_then(|()| cursor.grows(&mut growth)) {
                    Some(true) => {}
                    done => break done.map(drop),
                }
            };
            cursor.end_growth(&growth, filled.is_some());
            filled
        })
    }

    /// Whether a rule whose value is an `O` can be entered on the present stack.
    #[inline(always)]
    pub(crate) fn has_stack<O>(&self) -> bool {
        self.stack.has(const { room_for::<O>() })
    }

    /// Runs `run` on a stack that has room for such a rule.
    #[inline(never)]
    pub(crate) fn with_stack<O>(
        &mut self,
        run: &mut dyn FnMut(&mut Self) -> Option<()>,
    ) -> Option<()> {
        if self.stack.finds(room_for::<O>()) {
            return run(self);
        }
        let (mut stack, limit) = (self.stack, self.context.limits.memory);
        let grown = stack.grow(room_for::<O>(), limit, |inner| {
            self.stack = inner;
            run(self)
        });
        self.stack = stack;
        grown.unwrap_or_else(|refusal| {
            let cause = match refusal {
                Refusal::CannotGrow => Cause::Stack,
                Refusal::PastLimit => Cause::Memory(limit),
            };
            let error = Error::at(cause, self.at);
            self.stop(error);
            None
        })
    }
}

/// The same two values, for the next round of a loop. If the optimiser knew that they stay the same,
/// it would load every field of the grammar before the first round, and spill them all.
#[inline(always)]
pub(crate) fn unhoisted<G>(grammar: &G, slot: usize) -> (&G, usize) {
    (std::hint::black_box(grammar), std::hint::black_box(slot))
}

impl<'x, I: Input + ?Sized> Deref for Cursor<'x, I> {
    type Target = Oracle<'x>;

    #[inline(always)]
    fn deref(&self) -> &Oracle<'x> {
        &self.oracle
    }
}

impl<I: Input + ?Sized> DerefMut for Cursor<'_, I> {
    #[inline(always)]
    fn deref_mut(&mut self) -> &mut Self::Target {
        &mut self.oracle
    }
}
