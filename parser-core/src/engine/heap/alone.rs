//! A thread that is alone has nobody to meet, so it runs ahead without the heap and leaves nothing
//! in the forest. Where one byte decides a grammar, that is the whole parse.

use super::frames::{Frame, INLINE, Thread};
use super::machine::{Heap, Purpose};
use crate::engine::host::Host;
use crate::error::Error;
use crate::graph::{CONTESTED, CallKind, RuleKind, State, Tape};

/// How many frames it may make without consuming. Calls that match nothing can multiply, and are
/// then better shared.
const IDLE_FRAMES: u32 = 256;

impl Heap<'_> {
    /// Runs `thread` up to a step that needs the heap, and gives it back with its offset.
    #[inline(never)]
    pub(super) fn run_alone(
        &mut self,
        thread: Thread,
        start: usize,
        tape: &Tape<'_>,
        host: &dyn Host,
    ) -> Result<(Thread, usize), Error> {
        let (graph, tables, tape) = (&self.plan.graph, self.tables, *tape);
        if self.purpose != Purpose::Parse || self.frontier.horizon != usize::MAX {
            return Ok((thread, start));
        }
        // Nothing else can refer to the frames from here on.
        let own_frames = self.frames.all.len();
        let most_frames = self.limits.memory / size_of::<Frame>();
        let Thread { mut state, mut frame, node } = thread;
        let (mut at, mut arrival, mut idle, mut steps) = (start, (state, frame), 0, 0);
        while let Some(here) = graph.nodes.get(state as usize) {
            steps += 1;
            match &here.state {
                State::Token { terminal, next, .. } => {
                    let scanned = terminal.scan(&tape, at, host);
                    let Some(end) = scanned.end.filter(|_| !(scanned.hungry && tape.more)) else {
                        break;
                    };
                    state = *next;
                    if end > at {
                        // Frames that have returned were kept until now to explain an error.
                        self.frames.all.truncate(own_frames.max(frame as usize + 1));
                        (at, arrival, idle) = (end, (state, frame), 0);
                    }
                }
                State::Fork(fork) => {
                    let entry = tables.entry(fork.slot as usize, tape.column(at));
                    if entry >= CONTESTED || tape.more && at == tape.len {
                        break;
                    }
                    state = fork.branches[entry as usize];
                }
                &State::Call { rule, kind: CallKind::Jump, .. } => {
                    state = graph.rules[rule as usize].entry
                }
                _ if idle > IDLE_FRAMES || self.frames.all.len() > most_frames => break,
                &State::Call { rule, next, .. } => {
                    let callee = &graph.rules[rule as usize];
                    if callee.left_recursive
                        || !callee.kind.is_ordinary() && callee.kind != RuleKind::Attempt
                    {
                        break;
                    }
                    let caller = Thread { state: next, frame, node };
                    frame =
                        self.push_frame(rule, callee.kind.is_recursive(), caller, at, INLINE)?;
                    (state, idle) = (callee.entry, idle + 1);
                }
                State::Return => {
                    let ending = &self.frames[frame];
                    let must_consume =
                        || matches!(self.graph.rule(ending.rule).kind, RuleKind::NonEmpty { .. });
                    if !ending.is_inline() || ending.start as usize == at && must_consume() {
                        break;
                    }
                    (state, frame) = (ending.caller.state, ending.caller.frame);
                }
                &State::Enter { next } => {
                    (state, frame, idle) = (next, self.frames.push_counter(frame, 0), idle + 1);
                }
                State::Again(again) => {
                    let (parent, done) = self.frames.counter(frame);
                    let (next, rounds) = again.after(done);
                    (state, frame, idle) =
                        (next, self.frames.push_counter(parent, rounds), idle + 1);
                }
                &State::Leave { next } => (state, frame) = (next, self.frames.counter(frame).0),
                State::Fail => break,
            }
        }
        self.steps += steps;
        // Frames are freed as it goes, but their room stays.
        self.peak_bytes = self.peak_bytes.max(self.frames.all.capacity() * size_of::<Frame>());
        if at > start {
            self.note(Thread { state: arrival.0, frame: arrival.1, node }, at);
        }
        Ok((Thread { state, frame, node }, at))
    }
}
