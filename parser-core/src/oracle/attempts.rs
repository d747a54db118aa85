//! Taking a branch, and deciding what its success or failure means.

use super::state::{Guide, Oracle};
use super::trail::Open;
use crate::engine::{Finish, Prospect};
use crate::graph::{CONTESTED, Fork, Goal, NO_BRANCH, State, StateId};
use crate::input::Unit;

/// A branch being tried.
#[derive(Clone, Copy)]
pub(crate) struct Attempt {
    pub(crate) branch: u32,
    is_sure: bool,
    pub(super) start: usize,
    /// The start without the blanks before it.
    token_end: usize,
    /// The trail's mark at the start.
    pub(super) mark: usize,
    /// The length of the record before the fork's own decision.
    recorded: u32,
}

impl Attempt {
    /// A branch with no alternative.
    #[inline(always)]
    fn sure(branch: u32) -> Self {
        Attempt { branch, is_sure: true, start: 0, token_end: 0, mark: 0, recorded: 0 }
    }

    #[inline(always)]
    pub(crate) fn is_sure(&self) -> bool {
        self.is_sure
    }
}

pub(crate) enum Settled {
    /// The branch's result is the fork's.
    Stands,
    /// Run this branch, which may be the same again, and settle the attempt once more.
    Retry(u32),
    Fails,
}

/// The bytes that the heap reads in the time of one probe.
const BYTES_FOR_A_PROBE: usize = 16;

impl<'x> Oracle<'x> {
    /// The branch to try first at the fork at `slot`. If it has an alternative, that fills `attempt`.
    /// All but the commonest case is out of line, so that the caller keeps no more than it needs.
    #[inline(always)]
    pub(crate) fn first_branch(
        &mut self,
        slot: usize,
        unit: Unit,
        attempt: &mut Option<Attempt>,
    ) -> Option<u32> {
        match self.entry_at_hand(slot, unit) {
            branch @ ..CONTESTED => Some(branch),
            _ => self.open(slot, attempt),
        }
    }

    #[inline(never)]
    fn open(&mut self, slot: usize, attempt: &mut Option<Attempt>) -> Option<u32> {
        let recorded = self.record.len();
        match self.decide(slot) {
            branch @ ..CONTESTED => Some(branch),
            NO_BRANCH => None,
            entry => Some(attempt.insert(self.attempt(entry, recorded)).branch),
        }
    }

    /// The same as one value.
    #[inline(always)]
    pub(crate) fn begin(&mut self, slot: usize) -> Option<Attempt> {
        let recorded = self.record.len();
        match self.decide(slot) {
            branch @ ..CONTESTED => Some(Attempt::sure(branch)),
            NO_BRANCH => None,
            entry => Some(self.attempt(entry, recorded)),
        }
    }

    /// The entry of the fork at `slot`, by all that is known.
    #[inline(always)]
    fn decide(&mut self, slot: usize) -> u32 {
        match self.entry(slot) {
            entry @ (..CONTESTED | NO_BRANCH) => entry,
            _ if self.record.is_on => self.decide_recorded(slot).unwrap_or(NO_BRANCH),
            _ if self.source != Guide::Guess => self.next_decision().unwrap_or(NO_BRANCH),
            entry if self.context.tables.glance.is_none() => self.recall(slot, entry),
            entry => self.recall(slot, self.glance(slot, entry)),
        }
    }

    #[inline(always)]
    fn attempt(&self, entry: u32, recorded: u32) -> Attempt {
        Attempt {
            branch: entry & !CONTESTED,
            is_sure: entry < CONTESTED,
            recorded,
            ..self.checkpoint()
        }
    }

    /// `entry`, or what an earlier reading of the whole tape has found.
    #[inline(always)]
    pub(super) fn recall(&self, slot: usize, entry: u32) -> u32 {
        if self.at >= self.unread || self.tape.is_confined {
            return entry;
        }
        self.scratch.as_ref().and_then(|it| it.retries.entry(slot, self.at)).unwrap_or(entry)
    }

    #[inline(always)]
    pub(super) fn next_decision(&mut self) -> Option<u32> {
        self.script.next().copied().or_else(|| self.replay.pop())
    }

    /// Whether lookahead alone stops the repeat whose fork is at `slot`.
    #[inline(always)]
    pub(crate) fn surely_stops(&mut self, slot: usize) -> bool {
        self.entry(slot) == 1
    }

    /// The branch of the fork at `slot`, if lookahead plainly leaves just one. Nothing is begun.
    #[inline(always)]
    pub(crate) fn only_branch(&self, slot: usize, unit: Unit) -> Option<usize> {
        let entry = self.entry_at_hand(slot, unit);
        (entry < CONTESTED).then_some(entry as usize)
    }

    /// Ends an attempt that was not sure, at a fork of `count` branches.
    #[inline(always)]
    pub(crate) fn settle(
        &mut self,
        attempt: &Attempt,
        slot: usize,
        count: usize,
        succeeded: bool,
    ) -> Settled {
        self.settle_fork(attempt, slot, Some(count), succeeded)
    }

    /// Ends a round of a repeat. A retry of branch 0 is the same round again, and any other stops.
    #[inline(always)]
    pub(crate) fn settle_round(
        &mut self,
        round: &mut Attempt,
        slot: usize,
        succeeded: bool,
    ) -> Settled {
        if round.is_sure && (succeeded || self.trail.mark() == round.mark) {
            return Settled::Stands;
        }
        let settled = self.settle_fork(round, slot, None, succeeded);
        round.is_sure = false;
        settled
    }

    /// Whether the repeat whose fork is at `slot` has another round, which then fills `round`. One
    /// that has no alternative is still a place from which the heap can take over.
    #[inline(always)]
    pub(crate) fn has_round(
        &mut self,
        slot: usize,
        unit: Unit,
        round: &mut Option<Attempt>,
    ) -> Option<bool> {
        match self.entry_at_hand(slot, unit) {
            0 => *round = Some(Attempt { is_sure: true, ..self.checkpoint() }),
            1 => return Some(false),
            _ => return self.open_round(slot, round),
        }
        Some(true)
    }

    #[inline(never)]
    fn open_round(&mut self, slot: usize, round: &mut Option<Attempt>) -> Option<bool> {
        let recorded = self.record.len();
        match self.decide(slot) {
            NO_BRANCH => None,
            entry => Some(round.insert(self.attempt(entry, recorded)).branch == 0),
        }
    }

    /// `count` is `None` for the fork of a repeat.
    #[inline(never)]
    fn settle_fork(
        &mut self,
        attempt: &Attempt,
        slot: usize,
        count: Option<usize>,
        succeeded: bool,
    ) -> Settled {
        match self.weigh(attempt, slot, count, succeeded) {
            // A fork that the heap has settled has begun again, and so has its decision.
            Settled::Retry(branch) if self.record.len() == attempt.recorded => {
                self.note_decision(slot, branch).map_or(Settled::Fails, |()| Settled::Retry(branch))
            }
            settled => settled,
        }
    }

    #[inline(always)]
    fn weigh(
        &mut self,
        attempt: &Attempt,
        slot: usize,
        count: Option<usize>,
        succeeded: bool,
    ) -> Settled {
        if self.stopped {
            return Settled::Fails;
        } else if self.source == Guide::Script {
            return self.end_replay();
        }
        let fork = self.fork_at(slot);
        let later = self.next_viable(attempt, fork.map(|it| it.1), count.unwrap_or(2));
        // What cannot go on is better given up now, while the alternatives are at hand.
        match (later, fork) {
            (None, _) if succeeded || count.is_some() => return Settled::Stands,
            (Some(branch), Some((state, fork))) if succeeded && self.can_go_on(fork) => {
                self.trail.push(Open::Fork { state, branch, start: attempt.start, end: self.at });
                return Settled::Stands;
            }
            (Some(_), None) if succeeded => {
                self.trail.push(Open::Blocked);
                return Settled::Stands;
            }
            _ => {}
        }
        let is_round = count.is_none();
        if self.trail.mark() > attempt.mark && !self.rules_out_briefly(attempt) {
            return self.hand_over(attempt, fork, is_round, later);
        } else if let Some(settled) = self.hand_over_if_thrashing(attempt, fork, is_round, later) {
            return settled;
        }
        later
            .and_then(|branch| self.rewind(attempt).map(|()| Settled::Retry(branch)))
            .unwrap_or(Settled::Fails)
    }

    #[inline]
    pub(super) fn fork_at(&self, slot: usize) -> Option<(StateId, &'x Fork)> {
        let state = self.site(slot)?.state;
        match &self.context.plan.graph.node(state).state {
            State::Fork(fork) => Some((state, fork)),
            _ => None,
        }
    }

    #[inline]
    fn can_go_on(&mut self, fork: &Fork) -> bool {
        self.context.tables.is_viable(fork.exit, self.column())
    }

    #[inline(always)]
    fn next_viable(&self, attempt: &Attempt, fork: Option<&Fork>, count: usize) -> Option<u32> {
        let mut later = attempt.branch + 1..count as u32;
        let Some(fork) = fork else {
            return later.next();
        };
        let (column, graph) = (self.tape.column(attempt.start), &self.context.plan.graph);
        later.start = self.context.tables.wide.skip(fork, column, later.start);
        later.find(|&branch| {
            let state = fork.branches[branch as usize];
            self.context.tables.is_viable(state, column) && !graph.node(state).is_baseless
        })
    }

    /// Whether the choices that an attempt left open are dead, if probes are the quicker way to know.
    fn rules_out_briefly(&mut self, attempt: &Attempt) -> bool {
        let probes = self.trail.mark() - attempt.mark;
        probes <= 4 + self.at.saturating_sub(attempt.start) / BYTES_FOR_A_PROBE
            && self.close(attempt.mark, self.finish()).is_some()
    }

    /// Starts something that will be read again, or whose open choices need special care.
    #[inline(always)]
    pub(crate) fn checkpoint(&self) -> Attempt {
        Attempt {
            branch: 0,
            is_sure: false,
            start: self.at,
            token_end: self.token_end(),
            mark: self.trail.mark(),
            recorded: self.record.len(),
        }
    }

    /// Goes back to the start of a failed attempt, if it surely had no other way to succeed.
    #[inline]
    pub(crate) fn abandon(&mut self, attempt: &Attempt) -> bool {
        !self.stopped
            && (self.trail.mark() == attempt.mark
                || self.close(attempt.mark, self.finish()).is_some())
            && self.rewind(attempt).is_some()
    }

    /// Which ends are a way on for any thread.
    #[inline]
    pub(super) fn finish(&self) -> Finish {
        Finish {
            root: if self.context.goal == Goal::Whole { self.tape.len } else { 0 },
            longest: 0,
        }
    }

    /// Rules out every choice after `mark`, or else leaves a doubt in their place. `true` if some
    /// lead to other parses of the same stretch.
    #[inline(never)]
    pub(super) fn close(&mut self, mark: usize, finish: Finish) -> Option<bool> {
        let mut merged = false;
        while let Some(open) = self.trail.pop_after(mark) {
            match self.prospect(open, finish) {
                Prospect::Dead => {}
                Prospect::Merged => merged = true,
                Prospect::Unknown => {
                    self.trail.cut(mark);
                    return self.doubt_about(open);
                }
            }
        }
        Some(merged)
    }

    /// The same, for something that has succeeded.
    #[inline]
    pub(super) fn close_success(&mut self, mark: usize, finish: Finish) -> Option<()> {
        if self.trail.mark() > mark && self.close(mark, finish)? {
            self.trail.push(Open::Merged);
        }
        Some(())
    }

    #[inline]
    pub(super) fn rewind(&mut self, attempt: &Attempt) -> Option<()> {
        self.spend(self.at.saturating_sub(attempt.start) + 1)?;
        self.go_back(attempt.start, attempt.token_end);
        self.record.truncate(attempt.recorded);
        Some(())
    }

    /// After a round that consumed nothing. The input can ask for any number of those, so the heap
    /// and its limits take over from very many.
    pub(crate) fn idle(&mut self) -> Option<()> {
        if self.is_scripted() { Some(()) } else { self.spend(1) }
    }

    /// After the success of a `first`: its other parses do not exist.
    #[inline]
    pub(crate) fn cut(&mut self, checkpoint: &Attempt) {
        // The heap does look at them, which a `Tally` must know.
        self.wasted += usize::from(self.trail.mark() > checkpoint.mark);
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
        self.rewind(&Attempt { recorded: self.record.len(), ..*checkpoint })
    }

    /// Starts a `longest`.
    #[inline(always)]
    pub(crate) fn begin_longest(&mut self) -> Attempt {
        self.trail.closers += 1;
        self.checkpoint()
    }

    /// Ends it. A success stands if no other parse is longer, and then the shorter do not exist.
    #[inline]
    pub(crate) fn end_longest(&mut self, checkpoint: &Attempt, filled: Option<()>) -> Option<()> {
        self.trail.closers -= 1;
        filled?;
        self.close_success(checkpoint.mark, Finish { root: usize::MAX, longest: self.at + 1 })
    }

    /// After the value of a subject was used: its other parses may fare differently.
    #[inline]
    pub(crate) fn value_mattered(&mut self, checkpoint: &Attempt) {
        if self.trail.mark() > checkpoint.mark
            && self.close(checkpoint.mark, self.finish()) == Some(true)
        {
            self.trail.push(Open::Blocked);
        }
    }

    /// Whether no other parse can be longer than the one just built, whatever input follows.
    pub(crate) fn is_surely_longest(&mut self) -> bool {
        let finish = Finish { root: self.at + 1, longest: 0 };
        (self.trail.mark() == 0 || self.close(0, finish).is_some())
            && !(self.hungry && self.tape.more)
    }
}
