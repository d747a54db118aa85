//! The opener that is still unclosed at an error.
//!
//! The graph tells which state took it, and the live frames in which of them. Nothing tells where, as
//! a run keeps no chart. So that frame is run again, under a [`Watch`].

use std::cmp::Reverse;
use std::mem::take;
use std::ops::Range;

use super::super::frontier::Frontier;
use super::super::machine::Heap;
use super::super::run::{Arrival, FEW_PAIRS, FrameId, Retention, Run, Source};
use super::{BareError, Lead, LeadFrame, Watch};
use crate::engine::automaton::{Automaton, Context, ContextId, NO_THREADS, WaitingId};
use crate::engine::search::Job;
use crate::graph::{Delimiter, Opener, Pairs};

/// A frame that may have taken an opener.
struct Suspect {
    frame: LeadFrame,
    start: u32,
    opener: Delimiter,
    is_single: bool,
}

impl Heap {
    pub(super) fn opener(
        &mut self,
        scene: &BareError<'_>,
        pairs: &mut Pairs,
        job: &mut Job<'_>,
    ) -> Option<Range<usize>> {
        let at = scene.span.start;
        let runs = self.runs_of(scene);
        let is_next = |it: &Delimiter| {
            scene.leads.binary_search_by_key(&it.token, |it| it.place.state).is_ok()
        };
        let mut suspects = Vec::new();
        for lead in &scene.leads {
            let Some(frame) = lead.frame else { continue };
            if let Some(closer) = pairs.delimiter(job.plan, lead.place.state).filter(is_next) {
                let suspect = |opener| self.suspect(runs[frame.run as usize], lead, opener, job);
                suspects.extend(pairs.openers(job.plan, closer).iter().filter_map(suspect));
            }
        }
        let innermost = suspects
            .iter()
            .min_by_key(|it| (Reverse(it.start), it.frame.run, Reverse(it.frame.id)))?;
        let (frame, start) = (innermost.frame, innermost.start);
        suspects.retain(|it| (it.frame.run, it.frame.id) == (frame.run, frame.id));
        let is_single = suspects.iter().all(|it| it.is_single);
        let openers: Vec<Delimiter> = suspects.iter().map(|it| it.opener).collect();

        let watch = |until, job: &Job<'_>| {
            Watch::new(&openers, (start, frame.id == 0), until, is_single, job)
        };

        // The copy and the second run are beyond what the limit has seen.
        let run = runs[frame.run as usize];
        let is_main = std::ptr::eq(run, &*self.run);
        let run = (run.bytes() <= self.room_left(job) / 2).then(|| run.clone())?;
        let mut until = at;
        if is_main && !is_single {
            let bookmarks: Vec<Run> = self.frontier.bookmarks.within(start).cloned().collect();
            for bookmark in bookmarks.into_iter().rev() {
                let from = bookmark.at;
                match self.watched(bookmark, watch(until, job), job)? {
                    None => until = from,
                    seen => return seen,
                }
            }
        }
        // Calls with the same callers share a frame, and the way to the opener may not lead through
        // the first of them. Then it leads through a frame further out.
        let caller = run.pairs[run.frames[frame.id as usize].callers()].iter().find_map(|pair| {
            let waiting = self.automaton.closures[pair.closure as usize].callers;
            (waiting != NO_THREADS).then(|| (pair.frame, self.automaton.sets.home_of(waiting)))
        });
        let mut frames = Vec::from_iter(
            [Some((frame.id, frame.home)), caller, Some((0, 0))].into_iter().flatten(),
        );
        frames.dedup_by_key(|it| it.0);
        frames.into_iter().find_map(|frame| {
            let run = rewound(run.clone(), frame, &mut self.automaton);
            self.watched(run, watch(until, job), job)?
        })
    }

    /// What `watch` has seen of `run`, unless that ends too soon.
    fn watched(
        &mut self,
        run: Run,
        watch: Watch,
        job: &mut Job<'_>,
    ) -> Option<Option<Range<usize>>> {
        let frontier = Frontier { horizon: 0, watch: Some(Box::new(watch)), ..Frontier::default() };
        let watch = self.run_aside(run, frontier, u64::MAX, job).1.watch?;
        watch.is_done.then_some(watch.seen)
    }

    /// The frame in which the thread of `lead` passed `opener`, if it did.
    fn suspect(&self, run: &Run, lead: &Lead, opener: &Opener, job: &Job<'_>) -> Option<Suspect> {
        let (sets, mut frame) = (&self.automaton.sets, lead.frame?);
        let mut context = self.outermost(lead.place.context);
        for &entered in &opener.through {
            if !matches!(sets.contexts.get(context), Context::Framed { rule, .. } if rule == entered)
            {
                continue;
            }
            let at_home = sets.waiters(frame.home, context).iter().map(|it| (frame, it.1));
            let earlier =
                run.pairs[run.frames[frame.id as usize].callers()].iter().flat_map(|pair| {
                    let waiting = self.automaton.closures[pair.closure as usize].callers;
                    let outer = LeadFrame { id: pair.frame, home: sets.home_of(waiting), ..frame };
                    sets.waiters(waiting, context).iter().map(move |it| (outer, it.1))
                });
            let graph = &job.plan.graph;
            let is_call = |state| {
                job.plan.callers[entered as usize]
                    .iter()
                    .any(|&call| graph.after_call(call) == state)
            };
            let (outer, next) = earlier.chain(at_home).find(|it| is_call(it.1.state))?;
            (frame, context) = (outer, self.outermost(next.context));
        }
        let owner = job.plan.graph.node(opener.delimiter.state).owner;
        let is_own = match sets.contexts.get(context) {
            Context::Framed { rule, .. } => rule == owner,
            _ => run.question.rule == owner,
        };
        let start = run.frames[frame.id as usize].start;
        Some(Suspect {
            frame,
            start,
            opener: opener.delimiter,
            is_single: opener.is_single && is_own,
        })
    }

    fn outermost(&self, mut context: ContextId) -> ContextId {
        while let Context::Inlined { parent, .. } | Context::Counted { parent, .. } =
            self.automaton.sets.contexts.get(context)
        {
            context = parent;
        }
        context
    }
}

/// `run` as it was when `frame` began, with only the threads of that frame.
fn rewound(mut run: Run, (frame, home): (FrameId, WaitingId), automaton: &mut Automaton) -> Run {
    let begun = run.frames[frame as usize];
    let predicts = run.pairs[begun.callers()]
        .iter()
        .map(|it| automaton.closures[it.closure as usize].predicts);
    let kernel = predicts.fold(NO_THREADS, |all, one| automaton.sets.union(all, one));
    let (mut frames, mut pairs) = (take(&mut run.frames), take(&mut run.pairs));
    run.keep = Retention::Never;
    run.restart();
    // A cache that has started over no longer knows what began a frame.
    if kernel != NO_THREADS {
        frames.truncate(frame as usize + 1);
        pairs.truncate(begun.callers().end);
        run.arrivals[0] = Arrival { frame, kernel, source: Source::START };
        (run.at, run.latest_home) = (begun.start as usize, home);
        (run.crowded, run.frames, run.pairs) = (FEW_PAIRS + 2 * pairs.len(), frames, pairs);
        run.commit();
    }
    run
}
