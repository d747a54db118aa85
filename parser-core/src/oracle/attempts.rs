//! Taking a branch, and deciding what its success or failure means.

use super::probe::Fate;
use super::state::Oracle;
use super::trail::Open;
use crate::graph::{CONTESTED, CallKind, Fork, ForkKind, NO_BRANCH, State};

/// A branch being tried.
#[derive(Clone, Copy)]
pub(crate) struct Attempt {
    pub(crate) branch: u32,
    start: usize,
    /// The start without the blanks before it.
    token_end: usize,
    /// The trail's mark at the start, or [`SURE`].
    mark: usize,
}

const SURE: usize = usize::MAX;

impl Attempt {
    /// A branch with no alternative.
    #[inline(always)]
    pub(crate) fn sure(branch: u32) -> Self {
        Attempt { branch, start: 0, token_end: 0, mark: SURE }
    }

    #[inline(always)]
    pub(crate) fn is_sure(&self) -> bool {
        self.mark == SURE
    }
}

pub(crate) enum Settled {
    /// The branch's result is the fork's.
    Stands,
    /// Try this branch instead.
    Retry(u32),
    Fails,
}

/// How many times over the fast path may read its input before the heap is the better bet.
const REREADS: usize = 32;

impl<'x> Oracle<'x> {
    /// The branch to try first at the fork at `slot`.
    #[inline(always)]
    pub(crate) fn begin(&mut self, slot: usize) -> Option<Attempt> {
        let entry = self.entry(slot);
        if entry < CONTESTED {
            return Some(Attempt::sure(entry));
        } else if entry == NO_BRANCH {
            return None;
        }
        match (&mut self.script, self.forced.take()) {
            (Some(script), _) => script.next().copied().map(Attempt::sure),
            (None, Some(branch)) if branch < CONTESTED => Some(Attempt::sure(branch)),
            (None, forced) => {
                let branch = forced.unwrap_or(entry) & !CONTESTED;
                Some(Attempt { branch, ..self.checkpoint() })
            }
        }
    }

    /// Ends an attempt that was not sure, at a fork of `count` branches.
    #[inline(never)]
    pub(crate) fn settle(
        &mut self,
        attempt: Attempt,
        slot: usize,
        count: usize,
        succeeded: bool,
    ) -> Settled {
        let site = self.site(slot).map(|site| site.state);
        let fork = site.and_then(|state| match &self.context.plan.graph.node(state).state {
            State::Fork(fork) => Some(fork),
            _ => None,
        });
        let Some(branch) = self.next_viable(&attempt, fork, count) else {
            return Settled::Stands;
        };
        // What cannot go on is better given up now, while the alternatives are at hand.
        if succeeded && fork.is_none_or(|fork| self.can_go_on(fork)) {
            let (start, end) = (attempt.start, self.at);
            self.trail.push(site.map_or(Open::Blocked, |state| Open::Fork {
                state,
                branch,
                start,
                end,
            }));
            return Settled::Stands;
        }
        if self.abandon(&attempt) { Settled::Retry(branch) } else { Settled::Fails }
    }

    #[inline]
    fn can_go_on(&mut self, fork: &Fork) -> bool {
        let tables = self.context.tables;
        tables.rows.is_empty() || tables.is_viable(fork.exit, self.column())
    }

    #[inline]
    fn next_viable(&self, attempt: &Attempt, fork: Option<&Fork>, count: usize) -> Option<u32> {
        let mut later = attempt.branch + 1..count as u32;
        let Some(fork) = fork else {
            return later.next();
        };
        let (column, graph) = (self.tape.column(attempt.start), &self.context.plan.graph);
        later.find(|&branch| {
            let state = fork.branches[branch as usize];
            let is_head =
                || matches!(graph.node(state).state, State::Call { kind: CallKind::Head, .. });
            self.context.tables.is_viable(state, column)
                && !(fork.kind == ForkKind::Growing && is_head())
        })
    }

    /// Starts something that will be read again, or whose open choices need special care.
    #[inline(always)]
    pub(crate) fn checkpoint(&self) -> Attempt {
        Attempt { branch: 0, start: self.at, token_end: self.token_end(), mark: self.trail.mark() }
    }

    /// Goes back to the start of a failed attempt, if it surely had no other way to succeed.
    #[inline]
    pub(crate) fn abandon(&mut self, attempt: &Attempt) -> bool {
        !self.stopped && self.close(attempt.mark, None).is_some() && self.rewind(attempt).is_some()
    }

    /// Rules out every choice after `mark`, or gives up. `true` if some lead to other parses of the
    /// same stretch. Prefixes up to the length `longest` do not count.
    #[inline]
    pub(super) fn close(&mut self, mark: usize, longest: Option<usize>) -> Option<bool> {
        let mut merged = false;
        while let Some(open) = self.trail.pop_after(mark) {
            match self.fate(open, longest) {
                Fate::Dead => {}
                Fate::Merged => merged = true,
                Fate::Unknown => return self.give_up(),
            }
        }
        Some(merged)
    }

    #[inline]
    fn rewind(&mut self, attempt: &Attempt) -> Option<()> {
        self.spend(self.at.saturating_sub(attempt.start) + 1)?;
        self.go_back(attempt.start, attempt.token_end);
        Some(())
    }

    #[inline]
    pub(super) fn spend(&mut self, work: usize) -> Option<()> {
        self.furthest = self.furthest.max(self.at);
        self.reread += work;
        if self.reread > (self.furthest + 128).saturating_mul(REREADS) {
            self.give_up()
        } else {
            Some(())
        }
    }

    /// After a round that consumed nothing. The input can ask for any number of those, so the heap
    /// and its limits take over from very many.
    pub(crate) fn idle(&mut self) -> Option<()> {
        if self.is_scripted() { Some(()) } else { self.spend(1) }
    }

    /// After the success of a `first`: its other parses do not exist.
    #[inline]
    pub(crate) fn cut(&mut self, checkpoint: &Attempt) {
        self.trail.cut(checkpoint.mark);
    }

    /// After the success of a lookahead: all its other parses end here too.
    #[inline]
    pub(crate) fn look_back(&mut self, checkpoint: &Attempt) -> Option<()> {
        if self.is_scripted() {
            self.go_back(checkpoint.start, checkpoint.token_end);
            return Some(());
        } else if self.trail.mark() > checkpoint.mark {
            self.cut(checkpoint);
            self.trail.push(Open::Merged);
        }
        self.rewind(checkpoint)
    }

    /// After the value of a subject was used: its other parses may fare differently.
    #[inline]
    pub(crate) fn value_mattered(&mut self, checkpoint: &Attempt) {
        if self.trail.mark() > checkpoint.mark {
            self.doubt(checkpoint.mark);
        }
    }

    fn doubt(&mut self, mark: usize) {
        while let Some(open) = self.trail.pop_after(mark) {
            if self.fate(open, None) != Fate::Dead {
                self.trail.cut(mark);
                return self.trail.push(Open::Blocked);
            }
        }
    }

    /// Whether no other parse can be longer than the one just built, whatever input follows.
    pub(crate) fn is_surely_longest(&mut self) -> bool {
        self.close(0, Some(self.at)).is_some() && !(self.hungry && self.tape.more)
    }
}
