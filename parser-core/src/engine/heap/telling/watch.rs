//! A second run over a part of the input, which notes where a frame takes an opener.

use std::ops::Range;

use super::super::machine::Heap;
use super::super::run::{Retention, Run};
use crate::engine::automaton::{Context, Place, Sets};
use crate::engine::search::Job;
use crate::error::Expected;
use crate::graph::{Delimiter, Graph, State};
use crate::input::Unit;

/// It moves the run's horizon to each place of interest in turn, so other runs test nothing for it.
pub(in super::super) struct Watch {
    /// Each with its length in the input, without blanks.
    openers: Vec<(Delimiter, usize)>,
    /// The bytes that they start with.
    firsts: Vec<u8>,
    /// Frames are renumbered, so the one to watch is known by its start and by whether it is the first.
    frame: (u32, bool),
    /// Openers that start here or later do not count.
    until: usize,
    is_single: bool,
    /// Openers that are in the input, each with the offset at which a thread that took it arrives.
    pending: Vec<(usize, Delimiter, Range<usize>)>,
    /// The last that the frame took.
    pub(super) seen: Option<Range<usize>>,
    pub(super) is_done: bool,
}

impl Watch {
    pub(super) fn new(
        delimiters: &[Delimiter],
        frame: (u32, bool),
        until: usize,
        is_single: bool,
        job: &Job<'_>,
    ) -> Self {
        let (mut openers, mut firsts) = (Vec::new(), Vec::new());
        for &opener in delimiters {
            if let State::Token { terminal, .. } = &job.plan.graph.node(opener.token).state
                && let Expected::Literal(text) = terminal.expected(job.tape.unit)
                && let Some(first) = text.bytes().next()
                && !openers.iter().any(|&(known, _)| known == opener)
            {
                firsts.extend([first.to_ascii_lowercase(), first.to_ascii_uppercase()]);
                openers.push((opener, if job.tape.unit == Unit::Tokens { 1 } else { text.len() }));
            }
        }
        let (pending, seen, is_done) = Default::default();
        Watch { openers, firsts, frame, until, is_single, pending, seen, is_done }
    }

    /// Whether a thread of the frame has just come past `opener`.
    fn has_taken(&self, heap: &Heap, opener: Delimiter, graph: &Graph) -> bool {
        let (run, sets) = (&heap.run, &heap.automaton.sets);
        let State::Token { next, .. } = graph.node(opener.token).state else { return false };
        let is_past = |place: &Place| {
            place.state == next
                && (opener.state == opener.token
                    || is_in_call(sets, *place, graph.after_call(opener.state)))
        };
        run.arrivals.iter().any(|arrival| {
            (run.frames[arrival.frame as usize].start, arrival.frame == 0) == self.frame
                && sets.threads(arrival.kernel).1.iter().any(is_past)
        })
    }
}

/// Whether `place` is inside a call without a frame that returns to `after`.
fn is_in_call(sets: &Sets, place: Place, after: u32) -> bool {
    let mut context = place.context;
    while let Context::Inlined { next, parent, .. } = sets.contexts.get(context) {
        if next == after {
            return true;
        }
        context = parent;
    }
    false
}

impl Heap {
    /// Looks at the main run, which has reached its horizon. Tells whether it need not go on.
    pub(in super::super) fn look(&mut self, watch: &mut Watch, job: &Job<'_>) -> bool {
        /// How far it may run unseen.
        const STRIDE: usize = 4096;
        let (at, graph) = (self.run.at, job.layers(&self.grown));
        for (_, opener, span) in watch.pending.iter().filter(|it| it.0 == at) {
            if watch.has_taken(self, *opener, graph.fixed) {
                watch.seen = Some(span.clone());
            }
        }
        watch.pending.retain(|it| it.0 > at);
        for &(opener, length) in watch.openers.iter().filter(|_| at < watch.until) {
            let end = graph.terminal(opener.token).scan(&job.tape, at, job.host).end;
            watch.pending.extend(end.map(|end| (end, opener, at..at + length)));
        }
        // Until another frame begins, a later call with the same callers may still share this one.
        let is_settled = watch.is_single
            && watch.seen.is_some()
            && self.run.frames.last().is_some_and(|last| last.start > watch.frame.0);
        watch.is_done = is_settled || at >= watch.until && watch.pending.is_empty();
        let ahead = job.tape.bytes.get(at + 1..watch.until.min(at + STRIDE)).unwrap_or(&[]);
        let skipped = ahead.iter().take_while(|byte| !watch.firsts.contains(byte)).count();
        self.frontier.horizon =
            watch.pending.iter().map(|it| it.0).fold(at + 1 + skipped, usize::min);
        watch.is_done
    }
}

/// Copies of the main run at a few offsets, so that the search for an opener in a long input can
/// begin near its end. Their number and their size are bounded.
#[derive(Default)]
pub(in super::super) struct Bookmarks {
    runs: Vec<Run>,
    /// How often they have been thinned out.
    halvings: u32,
}

impl Bookmarks {
    const MOST: usize = 16;
    const LEAST_GAP: usize = 1 << 16;
    const MOST_BYTES: usize = 8 << 10;

    /// `run` is between steps, and has just forgotten what is dead.
    pub(in super::super) fn offer(&mut self, run: &Run) {
        let due = self.runs.last().map_or(0, |last| last.at) + (Self::LEAST_GAP << self.halvings);
        if run.at < due || run.question.quiet || run.bytes() > Self::MOST_BYTES {
            return;
        } else if self.runs.len() == Self::MOST {
            self.runs = self.runs.drain(..).skip(1).step_by(2).collect();
            self.halvings += 1;
        }
        let mut copy = run.clone();
        copy.keep = Retention::Never;
        self.runs.push(copy);
    }

    /// Those that were taken while the frame that began at `start` was under way, in order.
    pub(super) fn within(&self, start: u32) -> impl Iterator<Item = &Run> {
        self.runs.iter().filter(move |run| {
            run.at > start as usize && run.frames.iter().any(|it| it.start == start)
        })
    }
}
