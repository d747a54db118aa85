//! The state of a parse on the heap, and its outer loop.

use std::ops::Range;

use update_monad::Consumed;

use super::frames::{Frame, FrameId, Frames, Meeting, Thread};
use super::questions::Questions;
use super::queue::Arrival;
use super::run::{Run, Shared};
use super::tokens::Partial;
use crate::engine::forest::{EndId, Forest, NONE, START, Via, Walker};
use crate::engine::host::Host;
use crate::engine::layers::Layers;
use crate::error::{Cause, Error};
use crate::graph::{Goal, Plan, ROOT, RuleId, State, StateId, Tables, Tape};
use crate::limits::Limits;

/// What must be kept beyond the parses.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Purpose {
    Parse,
    /// Every call and every offset, to say where parses differ.
    Ambiguity,
    /// The tokens that the end of the input cuts short.
    Completion,
}

/// The threads that came furthest, as they were when they came. An error is worked out from them
/// afterwards, so that a success pays almost nothing for it.
pub(super) struct Frontier {
    pub(super) at: usize,
    pub(super) threads: Vec<(StateId, FrameId)>,
    /// Threads past this offset are not noted.
    pub(super) horizon: usize,
    /// The subject that a `filter` last rejected.
    pub(super) rejected: Option<Range<usize>>,
    /// The last `convert` error that stopped a `bind`, and where its subject ended.
    pub(super) no_value: Option<(usize, Error)>,
    /// For completion: the state, frame and start of each token that was cut short.
    pub(super) cut_short: Vec<(StateId, FrameId, usize)>,
}

pub(crate) struct Heap<'p> {
    pub(super) plan: &'p Plan,
    pub(super) tables: &'p Tables,
    pub(super) goal: Goal,
    pub(super) purpose: Purpose,
    pub(super) limits: Limits,
    pub(super) graph: Layers<'p>,
    pub(crate) forest: Forest,
    pub(super) frames: Frames,
    pub(super) run: Run,
    pub(super) questions: Questions,
    pub(super) frontier: Frontier,
    /// The token that the first ready thread was in when the input ran out.
    pub(super) partial: Option<Partial>,
    arrivals: Vec<Arrival>,
    pub(super) walker: Walker,
    pub(super) script: Vec<u32>,
    pub(super) work: u64,
    pub(crate) steps: u64,
    next_memory_check: u64,
    pub(crate) peak_bytes: usize,
}

/// A thread cannot step until more input comes.
pub(super) struct Starved;

impl<'p> Heap<'p> {
    pub(crate) fn new(plan: &'p Plan, goal: Goal, limits: Limits, purpose: Purpose) -> Self {
        let frontier = Frontier {
            at: 0,
            threads: Vec::new(),
            horizon: usize::MAX,
            rejected: None,
            no_value: None,
            cut_short: Vec::new(),
        };
        let mut heap = Heap {
            plan,
            tables: plan.tables(goal),
            goal,
            purpose,
            limits,
            graph: Layers::over(&plan.graph),
            forest: Forest::new(purpose == Purpose::Ambiguity),
            frames: Frames::default(),
            run: Run::default(),
            questions: Questions::default(),
            frontier,
            partial: None,
            arrivals: Vec::new(),
            walker: Walker::default(),
            script: Vec::new(),
            work: 0,
            steps: 0,
            next_memory_check: 0,
            peak_bytes: 0,
        };
        heap.start_run(ROOT, 0, 0);
        heap
    }

    /// Makes the empty `self.run` the run of `rule` at `at`.
    pub(super) fn start_run(&mut self, rule: RuleId, at: usize, asker: FrameId) {
        let depth = self.frames.all.get(asker as usize).map_or(0, |frame| frame.depth);
        let caller = Thread { state: NONE, frame: asker, node: START };
        let frame = Frame { rule, start: at as u32, depth, caller, waiters: NONE, end: NONE };
        self.run.root = self.frames.push(frame);
        let thread =
            Thread { state: self.graph.rule(rule).entry, frame: self.run.root, node: START };
        // An error finds the start of a nested run from its asker, with any label on the way.
        if rule == ROOT {
            self.note(thread, at);
        }
        self.run.heap.push(Consumed(at), (thread, Via::NOTHING));
    }

    /// Runs until no thread is left. `false` means that it waits for more input, and goes on from
    /// the same place when it is called again with that.
    pub(crate) fn recognise(
        &mut self,
        tape: &Tape<'_>,
        host: &mut dyn Host,
    ) -> Result<bool, Error> {
        if tape.len >= u32::MAX as usize {
            return Err(Error::at(Cause::InputSize, 0));
        }
        loop {
            while let Some(thread) = self.run.ready.pop() {
                if let Some(Starved) = self.step(thread, tape, host)? {
                    self.run.ready.push(thread);
                    return Ok(false);
                }
                self.check_memory_at_times()?;
            }
            if !self.run.subjects.is_empty() {
                self.judge_subjects(tape, host)?;
            } else if let Some(Consumed(at)) = self.run.heap.pop_least(&mut self.arrivals) {
                self.advance(at, tape, host)?;
            } else if !self.answer_question() {
                self.check_memory()?;
                return Ok(true);
            }
        }
    }

    /// Moves to `at`, and readies the threads that have arrived there.
    fn advance(&mut self, mut at: usize, tape: &Tape<'_>, host: &dyn Host) -> Result<(), Error> {
        if let [(thread, via)] = self.arrivals[..]
            && self.run.heap.is_empty()
        {
            let thread = self.with_link(thread, via, at);
            let (thread, end) = self.run_alone(thread, at, tape, host)?;
            (self.arrivals[0], at) = ((thread, Via::NOTHING), end);
        }
        self.run.move_to(at);
        while let Some((thread, via)) = self.arrivals.pop() {
            self.arrive(thread, via);
        }
        Ok(())
    }

    /// Readies a thread at the current offset.
    #[inline(always)]
    pub(super) fn arrive(&mut self, thread: Thread, via: Via) {
        self.steps += 1;
        let node = self.graph.node(thread.state);
        if node.is_join() {
            self.gather(thread, via, matches!(node.state, State::Return));
        } else {
            let thread = self.with_link(thread, via, self.run.at);
            self.run.ready.push(thread);
        }
    }

    /// The first thread at a join goes on, and the others become links of its node. All returns of a
    /// frame are one join, since jumps bring it those of several rules.
    #[inline(always)]
    fn gather(&mut self, thread: Thread, via: Via, is_return: bool) {
        let (at, next_node) = (self.run.at, self.forest.next_node());
        let meeting = self.frames.meeting(thread.frame, is_return);
        let node = if meeting.at != at as u32 {
            *meeting = Meeting { at: at as u32, state: thread.state, node: next_node };
            next_node
        } else if is_return || meeting.state == thread.state {
            meeting.node
        } else {
            *self.run.entry(Shared::Join(thread.state, thread.frame)).or_insert(next_node)
        };
        if node == next_node {
            self.forest.node(thread.node, via, at);
            self.run.ready.push(Thread { node, ..thread });
        } else {
            self.forest.gather(node, thread.node, via, at);
        }
    }

    #[inline(always)]
    fn with_link(&mut self, thread: Thread, via: Via, at: usize) -> Thread {
        match via {
            Via::NOTHING => thread,
            _ => Thread { node: self.forest.node(thread.node, via, at), ..thread },
        }
    }

    /// Readies a thread at the current offset or a later one.
    #[inline]
    pub(super) fn send(&mut self, thread: Thread, via: Via, at: usize) {
        if at == self.run.at { self.arrive(thread, via) } else { self.send_ahead(thread, via, at) }
    }

    #[inline]
    fn send_ahead(&mut self, thread: Thread, via: Via, at: usize) {
        self.note(thread, at);
        self.run.heap.push(Consumed(at), (thread, via));
    }

    /// Notes a thread for the error, in case nothing comes further.
    #[inline]
    pub(super) fn note(&mut self, thread: Thread, at: usize) {
        let frontier = &mut self.frontier;
        if at >= frontier.at && at <= frontier.horizon && !self.run.quiet {
            if std::mem::replace(&mut frontier.at, at) < at {
                frontier.threads.clear();
            }
            frontier.threads.push((thread.state, thread.frame));
        }
    }

    /// Whether a thread at `state` can use what comes next.
    #[inline(always)]
    pub(super) fn is_viable(&self, state: StateId, tape: &Tape<'_>) -> bool {
        let column = tape.column(self.run.at);
        self.tables.is_viable(state, column) || tape.more && self.run.at == tape.len
    }

    /// The successes of the grammar with their lengths, shortest first.
    pub(crate) fn successes(&self) -> impl DoubleEndedIterator<Item = (Consumed, EndId)> {
        self.run.ends.iter().map(|&id| (Consumed(self.forest.ends[id as usize].end as usize), id))
    }

    /// The decisions of the first parse of `end`.
    pub(crate) fn first_script(&mut self, end: EndId) -> Vec<u32> {
        self.walker.start(&self.forest, end);
        self.walker.next(&self.forest);
        std::mem::take(&mut self.walker).script
    }

    #[inline]
    pub(super) fn check_memory_at_times(&mut self) -> Result<(), Error> {
        if self.steps >= self.next_memory_check { self.check_memory() } else { Ok(()) }
    }

    pub(super) fn check_memory(&mut self) -> Result<(), Error> {
        self.next_memory_check = self.steps + 256;
        let threads =
            self.run.bytes() + self.questions.bytes() + size_of_val(&*self.frontier.threads);
        let bytes = self.forest.bytes() + self.frames.bytes() + self.graph.bytes() + threads;
        self.peak_bytes = self.peak_bytes.max(bytes);
        if bytes > self.limits.memory {
            return Err(Error::at(Cause::Memory(self.limits.memory), self.run.at));
        }
        Ok(())
    }
}
