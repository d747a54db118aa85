//! What a guess asks of the heap, what that may cost, and how the guess went.

use super::attempts::{Attempt, Settled};
use super::state::{Guide, Oracle};
use super::trail::Open;
use crate::engine::{Finish, Job, Loan, Prospect, Spent};
use crate::error::ErrorKind;
use crate::graph::{
    CONTESTED, Fork, ForkKind, Goal, ROOT, RuleId, Shortfall, Site, State, StateId,
};

/// Costs are in bytes read again. These are those of a byte on the heap, and of starting a run there.
const HEAP_BYTE: usize = 8;
const HEAP_RUN: usize = 24;

/// What a guess may spend for each byte that it has reached, and in any case. That is a little more
/// than the heap would take for all.
const ALLOWED_FOR_A_BYTE: usize = 10;
const ALLOWED_ANYWAY: usize = 2048;

/// The most steps of a probe, and of a fork or a round on the heap.
pub(super) const PATIENCE: u64 = 128;
const REGION_STEPS: u64 = 1 << 17;

/// A failed attempt that is no longer than this is simply read again.
const SHORT_ATTEMPT: usize = 2;

/// How often a part may be read in vain before the heap is the quicker.
const READINGS: usize = 7;

/// Where and in which rule the fast path did not know its way.
#[derive(Clone, Copy)]
pub(crate) struct Blame {
    pub(crate) at: usize,
    pub(crate) rule: RuleId,
}

/// What only a guess that meets trouble needs.
#[derive(Default)]
pub(super) struct Detours {
    heap: Option<Loan>,
    /// The doubt that has yet to be handed over, and the first and the last that were.
    doubt: Option<Blame>,
    handed_over: Option<[Blame; 2]>,
    /// What stays open when the replay under way has ended: the fork, a branch and the start.
    left_open: Option<(StateId, u32, usize)>,
}

/// How a guess went.
pub(crate) struct Guessed {
    pub(crate) shortfalls: Vec<Shortfall>,
    /// Whether a failure is sure to mean that there is no parse.
    pub(crate) is_certain: bool,
    /// Whether it stopped short of the end, for a limit or a `convert`, or because it did not pay.
    pub(crate) has_stopped: bool,
    pub(crate) is_too_deep: bool,
    pub(crate) furthest: usize,
    /// The first part that the heap parsed, and what is most to blame if it has to parse all.
    pub(crate) first_detour: Option<Blame>,
    pub(crate) culprit: Blame,
    pub(crate) spent: Spent,
}

impl<'x> Oracle<'x> {
    #[inline]
    pub(super) fn spend(&mut self, work: usize) -> Option<()> {
        self.furthest = self.furthest.max(self.at);
        self.wasted += work;
        if self.wasted > self.furthest.saturating_mul(ALLOWED_FOR_A_BYTE) + ALLOWED_ANYWAY {
            return self.give_up_unless_early();
        }
        Some(())
    }

    /// One bad line at the start of a long input is no reason to leave the fast path. A stream's
    /// length is not its item's.
    #[cold]
    fn give_up_unless_early(&mut self) -> Option<()> {
        let advance = if self.context.goal == Goal::Whole { self.tape.len / 4 } else { 0 };
        let allowed = self.furthest.saturating_mul(ALLOWED_FOR_A_BYTE) + ALLOWED_ANYWAY + advance;
        if self.wasted > allowed { self.give_up() } else { Some(()) }
    }

    /// Fails in a way that makes the nearest fork or round ask the heap.
    #[cold]
    pub(crate) fn doubt<T>(&mut self, rule: RuleId) -> Option<T> {
        let at = self.at;
        self.detours().doubt.get_or_insert(Blame { at, rule });
        self.trail.push(Open::Blocked);
        None
    }

    /// Fails at a call that only the heap can make, with a doubt unless it surely leads nowhere.
    #[cold]
    pub(crate) fn refuse(&mut self, site: &Site) -> Option<()> {
        let (at, finish) = (self.at, self.finish());
        match self.probe(|heap, job| heap.probe_onwards(site.state, at, (finish, 0), job)) {
            Prospect::Dead => None,
            _ => self.doubt(site.callee),
        }
    }

    #[cold]
    pub(super) fn doubt_about<T>(&mut self, open: Open) -> Option<T> {
        if let Some(blame) = self.blame(open) {
            self.detours().doubt.get_or_insert(blame);
        }
        self.trail.push(Open::Blocked);
        None
    }

    fn blame(&self, open: Open) -> Option<Blame> {
        let Open::Fork { state, start, .. } = open else { return None };
        Some(Blame { at: start, rule: self.context.plan.graph.node(state).owner })
    }

    #[inline]
    fn detours(&mut self) -> &mut Detours {
        &mut self.scratch().detours
    }

    /// Runs `ask` on the heap, and gives the steps that it took too.
    #[inline]
    fn on_heap<T>(&mut self, ask: impl FnOnce(&mut Loan, &mut Job<'_>) -> T) -> (T, usize) {
        let context = self.context;
        let detours = &mut self.scratch.get_or_insert_default().detours;
        let heap = detours.heap.get_or_insert_with(|| context.plan.heap(context.goal));
        let mut job = context.job(self.tape, self.host);
        job.tape.more = false;
        let before = heap.steps();
        let answer = ask(heap, &mut job);
        self.hungry |= heap.is_hungry();
        (answer, (heap.steps() - before) as usize)
    }

    /// What becomes of the branches that were not taken.
    pub(super) fn prospect(&mut self, open: Open, finish: Finish) -> Prospect {
        let graph = &self.context.plan.graph;
        let (state, branch, span) = match open {
            Open::Fork { state, branch, start, end } => (state, branch, [start, end]),
            Open::Merged => return Prospect::Merged,
            Open::Blocked => return Prospect::Unknown,
        };
        let State::Fork(fork) = &graph.node(state).state else { return Prospect::Unknown };
        // A repeat at the end of a `longest` could have stopped at each round.
        if let [only] = fork.branches[branch as usize..]
            && graph.ends_longest(only)
            && span[0] + 1 < finish.longest
        {
            return Prospect::Dead;
        }
        self.probe(|heap, job| {
            heap.probe_fork((state, fork, branch), span, (finish, PATIENCE), job)
        })
    }

    #[inline]
    pub(super) fn probe(
        &mut self,
        ask: impl FnOnce(&mut Loan, &mut Job<'_>) -> Prospect,
    ) -> Prospect {
        let (prospect, steps) = self.on_heap(ask);
        self.spend(HEAP_RUN / 4 + steps).map_or(Prospect::Unknown, |()| prospect)
    }

    /// Lets the heap settle an attempt that failed with doubts.
    #[cold]
    pub(super) fn hand_over(
        &mut self,
        attempt: &Attempt,
        fork: Option<(StateId, &Fork)>,
        is_round: bool,
        later: Option<u32>,
    ) -> Settled {
        // The fork of a loop stands for less here than it does on the heap.
        let Some(fork) = fork.filter(|it| it.1.kind == ForkKind::Free && !self.stopped) else {
            return Settled::Fails;
        };
        let is_cut_short = self.hungry && self.tape.more;
        let is_long = self.at.saturating_sub(attempt.start) as u64 > REGION_STEPS;
        let steps = if is_cut_short || is_long { 0 } else { REGION_STEPS };
        self.settle_on_heap(attempt, fork, (is_round, later), steps).unwrap_or_else(|| {
            self.give_up::<()>();
            Settled::Fails
        })
    }

    /// The same for a failed attempt that has been read many times over. Any other is remembered.
    #[inline]
    pub(super) fn hand_over_if_thrashing(
        &mut self,
        attempt: &Attempt,
        fork: Option<(StateId, &Fork)>,
        is_round: bool,
        later: Option<u32>,
    ) -> Option<Settled> {
        let (start, end, branch) = (attempt.start, self.at, later?);
        let fork = fork.filter(|it| end > start + SHORT_ATTEMPT && it.1.kind == ForkKind::Free)?;
        let is_confined = self.tape.is_confined;
        let retries = &mut self.scratch().retries;
        if retries.waste(start, end) > READINGS * (end - start) {
            let steps = 32 * (end - start) as u64;
            return self.settle_on_heap(attempt, fork, (is_round, later), steps);
        } else if !is_confined {
            let is_last = branch as usize + 1 == fork.1.branches.len();
            retries.note(
                fork.1.slot as usize,
                start,
                if is_last { branch } else { branch | CONTESTED },
            );
            self.unread = self.unread.max(start + 1);
        }
        None
    }

    /// `None` if the heap needs more than `steps`.
    fn settle_on_heap(
        &mut self,
        attempt: &Attempt,
        (state, fork): (StateId, &Fork),
        (is_round, later): (bool, Option<u32>),
        steps: u64,
    ) -> Option<Settled> {
        let (start, rule) = (attempt.start, self.context.plan.graph.node(state).owner);
        // The choices that it left open are not ruled out.
        self.spare.discard();
        let detours = self.detours();
        let blame = detours.doubt.take().unwrap_or(Blame { at: start, rule });
        detours.handed_over = Some([detours.handed_over.map_or(blame, |it| it[0]), blame]);
        let region = [if is_round { fork.branches[0] } else { state }, fork.exit];
        let ((settlement, reach), steps) =
            self.on_heap(|heap, job| (heap.settle(region, start, steps, job), heap.reach()));
        self.furthest = self.furthest.max(reach);
        self.spend(HEAP_RUN + steps.max(HEAP_BYTE * (reach - start)))?;
        let settlement = settlement?;
        self.trail.cut(attempt.mark);
        self.rewind(attempt)?;
        let Some(settlement) = settlement else {
            return Some(later.filter(|_| is_round).map_or(Settled::Fails, Settled::Retry));
        };
        let untried = if settlement.has_other_ends { Some(0) } else { later.filter(|_| is_round) };
        self.detours().left_open = untried.map(|branch| (state, branch, start));
        self.replay = settlement.script;
        self.replay.reverse();
        self.read_from(Guide::Script, &[]);
        let branch = if is_round { 0 } else { self.begin(fork.slot as usize)?.branch };
        Some(Settled::Retry(branch))
    }

    /// Goes back to guessing, after the branch that the heap chose has been built.
    pub(super) fn end_replay(&mut self) -> Settled {
        let (end, script) = (self.at, std::mem::take(&mut self.replay));
        self.read_from(Guide::Guess, &[]);
        let detours = self.detours();
        detours.heap.iter_mut().zip([script]).for_each(|(heap, script)| heap.reuse(script));
        let open = detours.left_open.map(|(state, branch, start)| Open::Fork {
            state,
            branch,
            start,
            end,
        });
        [Open::Merged].into_iter().chain(open).for_each(|open| self.trail.push(open));
        Settled::Stands
    }

    /// Whether it has surely wanted more input. The heap is hungry more readily.
    pub(crate) fn is_starved(&self) -> bool {
        self.hungry && self.scratch.as_ref().is_none_or(|it| it.detours.heap.is_none())
    }

    #[cold]
    pub(crate) fn guessed(&mut self) -> Guessed {
        let shortfalls = self.take_shortfalls();
        let detours = self.scratch.as_ref().map(|scratch| &scratch.detours);
        let handed_over = detours.and_then(|it| it.handed_over);
        let last_open = || self.trail.latest().find_map(|open| self.blame(open));
        let last_handed_over = handed_over.map(|it| it[1]);
        let culprit = match self.stopped {
            true => last_handed_over.or_else(last_open),
            false => last_open().or(last_handed_over),
        };
        let mut spent =
            detours.and_then(|it| it.heap.as_ref()).map(|it| it.spent).unwrap_or_default();
        spent.steps = spent.steps.max(self.wasted as u64);
        Guessed {
            shortfalls,
            is_certain: !self.stopped && self.trail.is_settled(),
            has_stopped: self.stopped,
            is_too_deep: self.error.as_ref().is_some_and(|it| it.kind() == ErrorKind::NestingLimit),
            furthest: self.furthest.max(self.at),
            first_detour: handed_over.map(|it| it[0]),
            culprit: (detours.and_then(|it| it.doubt).or(culprit))
                .unwrap_or(Blame { at: self.at, rule: ROOT }),
            spent,
        }
    }
}
