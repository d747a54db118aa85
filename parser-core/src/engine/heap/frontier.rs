//! What came furthest. An error is worked out from it afterwards, so that a success pays almost
//! nothing for it.

use std::ops::Range;

use super::machine::Heap;
use super::run::{FEW_PAIRS, PairId, Run};
use super::telling::{Bookmarks, Watch};
use crate::engine::automaton::Leaf;
use crate::engine::search::Job;
use crate::error::Error;
use crate::graph::{RuleId, StateId};

/// How many finished runs are kept for their room.
const SPARE_RUNS: usize = 16;

#[expect(clippy::vec_box, reason = "they come from and go to the heap's other boxes")]
pub(super) struct Frontier {
    /// The questions that came furthest, and how far. The main run may have come further.
    pub(super) runs: Vec<Box<Run>>,
    pub(super) at: usize,
    pub(super) bytes: usize,
    /// If it is an offset, `runs` are all the runs as they were there.
    pub(super) horizon: usize,
    /// The subject that a `filter` rejected last.
    pub(super) rejected: Option<Range<usize>>,
    /// The last `convert` error that stopped a `bind`, and where its subject ended.
    pub(super) no_value: Option<(usize, Error)>,
    /// The latest `bind`s whose subjects were empty: the offset, the `bind` and what it gave.
    pub(super) sequels: Vec<(usize, RuleId, RuleId)>,
    /// For completion: each token that the end of the input cut short, and whether it is hidden.
    pub(super) cut_tokens: Vec<(usize, StateId, bool)>,
    pub(super) bookmarks: Bookmarks,
    /// If the main run is a search for an opener. The horizon is then where it looks next.
    pub(super) watch: Option<Box<Watch>>,
}

impl Default for Frontier {
    fn default() -> Self {
        let (runs, at, bytes, rejected, no_value, sequels, cut_tokens) = Default::default();
        let (horizon, bookmarks, watch) = (usize::MAX, Bookmarks::default(), None);
        Frontier {
            runs,
            at,
            bytes,
            horizon,
            rejected,
            no_value,
            sequels,
            cut_tokens,
            bookmarks,
            watch,
        }
    }
}

impl Frontier {
    pub(super) fn note_rejected(&mut self, span: Range<usize>) {
        let is_behind = |old: &Range<usize>| (old.end, span.start) <= (span.end, old.start);
        if self.rejected.as_ref().is_none_or(is_behind) {
            self.rejected = Some(span);
        }
    }

    pub(super) fn note_no_value(&mut self, at: usize, error: Error) {
        if self.no_value.as_ref().is_none_or(|old| old.0 <= at) {
            self.no_value = Some((at, error));
        }
    }

    pub(super) fn note_sequel(&mut self, at: usize, bind: RuleId, sequel: RuleId) {
        match self.sequels.last() {
            _ if at > self.horizon => return,
            Some(last) if last.0 > at => return,
            Some(last) if last.0 < at => self.sequels.clear(),
            _ => {}
        }
        self.sequels.push((at, bind, sequel));
    }

    fn add(&mut self, run: Box<Run>) {
        self.bytes += run.bytes() + 2 * size_of::<Run>();
        self.runs.push(run);
    }
}

impl Run {
    /// Whether a parse has reached its offset in this run. An error finds the start of a question
    /// from its asker, with any label on the way.
    fn has_reached(&self) -> bool {
        !self.question.quiet && (self.at > self.question.start as usize || self.question.is_sequel)
    }
}

impl Heap {
    /// Keeps the run of a question that is over if an error may need it, or else for its room.
    #[inline]
    pub(super) fn retire(&mut self, mut run: Box<Run>) {
        if !run.has_reached() || run.at < self.frontier.at || self.frontier.horizon != usize::MAX {
            return self.recycle(run);
        } else if run.at > self.frontier.at {
            self.leave_frontier();
            self.frontier.at = run.at;
        }
        if run.pairs.len() > FEW_PAIRS {
            run.forget(&self.automaton);
            run.pairs.shrink_to_fit();
        }
        self.frontier.add(run);
    }

    #[inline]
    pub(super) fn leave_frontier(&mut self) {
        self.frontier.bytes = 0;
        while let Some(run) = self.frontier.runs.pop() {
            self.recycle(run);
        }
    }

    #[inline]
    pub(super) fn recycle(&mut self, run: Box<Run>) {
        if self.spare.len() < SPARE_RUNS && run.room() < 1 << 16 {
            self.spare.push(run);
        }
    }

    /// Notes the current run if it stands at the horizon. Tells whether it need not go on.
    #[cold]
    pub(super) fn pass_horizon(&mut self, job: &Job<'_>) -> bool {
        let is_main = self.waiting.is_empty();
        if let Some(mut watch) = self.frontier.watch.take() {
            let is_done = is_main && self.look(&mut watch, job);
            self.frontier.watch = Some(watch);
            return is_done;
        }
        if self.run.at == self.frontier.horizon && (is_main || self.run.has_reached()) {
            self.frontier.add(self.run.clone());
        }
        is_main && self.run.at > self.frontier.horizon
    }

    /// Notes the tokens of a pair that the end of the input cuts short.
    #[cold]
    pub(super) fn note_cut_tokens(&mut self, pair: PairId, job: &Job<'_>) {
        let (run, graph, tape) = (&self.run, job.layers(&self.grown), &job.tape);
        let closure = run.pairs[pair as usize].closure;
        let is_cut = |leaf: Leaf| {
            leaf != Leaf::BYTE
                && leaf.as_token().is_ok_and(|state| {
                    let terminal = graph.terminal(state);
                    let scanned = terminal.scan(tape, run.at, job.host);
                    // A token that takes its blanks along is not cut short in those.
                    let is_inside = || {
                        scanned.end != Some(tape.len)
                            || run.at + terminal.agreement(tape, run.at) == tape.len
                    };
                    terminal.is_starved(scanned, tape, run.at) && is_inside()
                })
        };
        let [first, end] = self.automaton.closures[closure as usize].scans.map(|it| it as usize);
        let has_cut = || self.automaton.scans[first..end].iter().any(|scan| is_cut(scan.0));
        if run.question.quiet || run.at == tape.len || !has_cut() {
            return;
        }
        self.automaton.retrace(closure, job, &self.grown);
        let trace = self.automaton.trace(closure);
        for exit in trace.exits().iter().filter(|it| Leaf::from_number(it.key).is_some_and(is_cut))
        {
            let place = trace.place(exit.node);
            let hidden =
                run.question.hidden || self.automaton.sets.contexts.is_hidden(place.context);
            self.frontier.cut_tokens.push((run.at, place.state, hidden));
        }
    }
}
