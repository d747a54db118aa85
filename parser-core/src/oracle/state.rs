//! What an oracle keeps, and how it stops.

use std::sync::Arc;

use super::trail::Trail;
use crate::error::{Cause, Error};
use crate::graph::{
    CONTESTED, END, Goal, ItemTests, Literal, Pattern, Plan, Row, Site, StateId, Tables, Tape,
};

/// A rule's body, kept alive.
pub(crate) type Held<'g> = Option<Arc<dyn Send + Sync + 'g>>;

/// What a parser lends to each of its oracles.
#[derive(Clone, Copy)]
pub(crate) struct Context<'x> {
    pub(crate) plan: &'x Plan,
    pub(crate) tables: &'x Tables,
    pub(crate) goal: Goal,
    /// By rule.
    pub(crate) held: &'x [Held<'x>],
    pub(crate) nesting: usize,
}

/// One path of a probe.
#[derive(Clone, Copy)]
pub(super) struct Scout {
    pub(super) state: StateId,
    /// One more than an index into the calls; 0 in the frame that the probe began in, or outside it.
    pub(super) call: u32,
    pub(super) at: usize,
    /// Whether it has left that frame.
    pub(super) outside: bool,
}

#[derive(Default)]
pub(super) struct Scratch {
    pub(super) scouts: Vec<Scout>,
    /// For each call of a probe, the state to return to and the call around.
    pub(super) calls: Vec<(StateId, u32)>,
    /// The address and offset of each unanalysed rule under way.
    unanalysed: Vec<(usize, usize)>,
}

#[expect(missing_debug_implementations, reason = "users cannot name it")]
pub struct Oracle<'x> {
    pub(crate) at: usize,
    /// The latest blanks of a lexicon.
    pub(super) gap: std::ops::Range<usize>,
    pub(crate) tape: Tape<'x>,
    rows: &'x [Row],
    sites: &'x [Site],
    pub(crate) context: Context<'x>,
    pub(super) items: &'x dyn ItemTests,
    pub(super) script: Option<std::slice::Iter<'x, u32>>,
    /// The branch that the loop of a left-recursive rule has chosen for its fork.
    pub(super) forced: Option<u32>,
    /// Where the value that such a loop has so far ends.
    pub(super) grown_to: usize,
    pub(super) trail: Trail,
    /// Made when first needed, which keeps a short parse quick to start.
    scratch: Option<Box<Scratch>>,
    /// The input read again, and the most that was ever read.
    pub(super) reread: usize,
    pub(super) furthest: usize,
    /// Recursive rules around this point, and the most there were in the current loop.
    pub(super) depth: usize,
    pub(super) deepest: usize,
    continuations: usize,
    /// Whether more input could have changed some answer.
    pub(crate) hungry: bool,
    /// Once stopped, every failure is final.
    pub(super) stopped: bool,
    error: Option<Error>,
}

impl<'x> Oracle<'x> {
    /// An oracle that reads `script`, or guesses if there is none.
    #[inline]
    pub(crate) fn new(
        context: Context<'x>,
        tape: Tape<'x>,
        items: &'x dyn ItemTests,
        script: Option<&'x [u32]>,
    ) -> Self {
        Oracle {
            at: 0,
            gap: 0..0,
            tape,
            rows: &context.tables.rows,
            sites: &context.plan.sites,
            context,
            items,
            script: script.map(<[u32]>::iter),
            forced: None,
            grown_to: 0,
            trail: Trail::default(),
            scratch: None,
            reread: 0,
            furthest: 0,
            depth: 0,
            deepest: 0,
            continuations: 0,
            hungry: false,
            stopped: false,
            error: None,
        }
    }

    #[inline(always)]
    pub(crate) fn rest(&self) -> &'x [u8] {
        self.tape.bytes.get(self.at..).unwrap_or_default()
    }

    /// Consumes `literal`.
    #[inline(always)]
    pub(crate) fn literal(&mut self, literal: &Literal) -> Option<()> {
        let rest = self.rest();
        if !literal.matches(rest) {
            if rest.len() < literal.len() {
                self.hungry = true;
            } else if literal.len() == 0 {
                return self.give_up();
            }
            return None;
        }
        self.at += literal.len();
        Some(())
    }

    /// Consumes the longest match of `pattern`.
    #[inline(always)]
    pub(crate) fn scan(&mut self, pattern: &Pattern) -> Option<()> {
        // Whitespace is mostly absent, and a guard mostly fails at once.
        if !pattern.may_start_with(self.column()) {
            return pattern.may_be_empty().then_some(());
        }
        self.scan_short(pattern)
    }

    /// Most gaps are one space. This is kept apart from `scan_on`, which has registers to save.
    #[inline(never)]
    fn scan_short(&mut self, pattern: &Pattern) -> Option<()> {
        if self.rest().first_chunk().is_some_and(|&bytes| pattern.takes_only_first(bytes)) {
            self.at += 1;
            return Some(());
        }
        self.scan_on(pattern)
    }

    #[inline(never)]
    fn scan_on(&mut self, pattern: &Pattern) -> Option<()> {
        let rest = self.rest();
        let scan = pattern.scanner.scan(rest);
        if scan.read == rest.len() {
            self.hungry = true;
        }
        self.at += scan.longest?;
        Some(())
    }

    #[inline(always)]
    pub(super) fn column(&mut self) -> usize {
        match self.tape.bytes.get(self.at) {
            Some(&byte) => byte.into(),
            None if self.at >= self.tape.len => {
                self.hungry = true;
                END
            }
            None => self.tape.token_column(self.at),
        }
    }

    #[inline(always)]
    pub(super) fn entry(&mut self, slot: usize) -> u32 {
        match self.rows.get(slot) {
            Some(row) => row[self.column()],
            None => CONTESTED,
        }
    }

    /// Nothing is known of a slot in a grammar that `bind` gave.
    #[inline(always)]
    pub(crate) fn site(&self, slot: usize) -> Option<&'x Site> {
        self.sites.get(slot)
    }

    /// Whether the decisions are known to make a parse, so that nothing needs checking.
    #[inline(always)]
    pub(crate) fn is_scripted(&self) -> bool {
        self.script.is_some()
    }

    /// Leaves the parse to the heap.
    #[cold]
    pub(crate) fn give_up<T>(&mut self) -> Option<T> {
        self.stopped = true;
        None
    }

    /// Stops with an error. A guess may not be the parse, so only a script's error counts.
    #[cold]
    pub(crate) fn stop(&mut self, error: Error) {
        self.stopped = true;
        self.error.get_or_insert(error);
    }

    /// Why a script gave no value.
    pub(crate) fn into_error(self) -> Error {
        self.error.unwrap_or_else(|| Error::at(Cause::Inconsistent, self.at))
    }

    /// Enters a recursive rule.
    #[inline(always)]
    pub(crate) fn descend(&mut self) -> Option<()> {
        self.reach(self.depth + 1)?;
        self.depth += 1;
        Some(())
    }

    #[inline(always)]
    pub(crate) fn ascend(&mut self) {
        self.depth -= 1;
    }

    #[inline(always)]
    pub(super) fn reach(&mut self, depth: usize) -> Option<()> {
        if depth > self.deepest {
            if depth > self.context.nesting {
                self.stop(Error::at(Cause::Nesting(self.context.nesting), self.at));
                return None;
            }
            self.deepest = depth;
        }
        Some(())
    }

    /// Enters a rule that no analysis has seen, unless it is left-recursive.
    pub(crate) fn enter_unanalysed(&mut self, address: usize) -> Option<()> {
        let (at, is_scripted, under_way) =
            (self.at, self.is_scripted(), &mut self.scratch().unanalysed);
        let mut here = under_way.iter().rev().take_while(|&&(_, start)| start == at);
        if !is_scripted && here.any(|&(other, _)| other == address) {
            return self.give_up();
        }
        under_way.push((address, at));
        Some(())
    }

    pub(crate) fn leave_unanalysed(&mut self) {
        self.scratch().unanalysed.pop();
    }

    #[inline]
    pub(super) fn scratch(&mut self) -> &mut Scratch {
        self.scratch.get_or_insert_default()
    }

    /// Enters what a `bind` gave. A function that binds to itself passes no recursive rule, and
    /// might never consume, so the heap and its limits take over from one that goes very deep.
    #[inline]
    pub(crate) fn enter_continuation(&mut self) -> Option<()> {
        self.continuations += 1;
        if self.continuations > self.at + 4096 && !self.is_scripted() {
            self.give_up()
        } else {
            Some(())
        }
    }

    #[inline]
    pub(crate) fn leave_continuation(&mut self) {
        self.continuations -= 1;
    }
}
