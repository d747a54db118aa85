//! One pass over the input: for the whole grammar, or to answer a question about a part of it.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::ops::Range;

use rustc_hash::FxHashMap;
use update_monad::Consumed;

use super::answers::Question;
use super::subjects::Judging;
use crate::engine::automaton::{ClosureId, KernelId, Leaf, ReturnedId, Sets, WaitingId};
use crate::graph::{Partial, StateId};

pub(super) type FrameId = u32;
pub(super) type PairId = u32;

/// All the calls that begin at one offset. Together, frames form a graph-structured stack.
#[derive(Clone, Copy)]
pub(super) struct Frame {
    pub(super) start: u32,
    /// The fewest recursive rules that are around its threads.
    pub(super) depth: u32,
    /// The pairs of its offset, which have its callers. The pair that begins it is the next.
    pub(super) callers: [PairId; 2],
}

impl Frame {
    #[inline]
    pub(super) fn callers(&self) -> Range<usize> {
        self.callers[0] as usize..self.callers[1] as usize
    }
}

/// Where threads came from: an earlier pair, by way of a [`Leaf`] or of the pair that returned.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Source {
    pub(super) from: PairId,
    pub(super) via: u32,
}

impl Source {
    /// They begin their frame.
    pub(super) const START: Source = Source { from: u32::MAX, via: 0 };
    /// They were gathered from several. Those by a leaf are in [`Run::gathered`], and the others can
    /// be found among the pairs, which keeps the chart quadratic.
    pub(super) const SEVERAL: Source = Source { from: u32::MAX, via: 1 };
}

/// The threads of one frame at one offset.
#[derive(Clone, Copy)]
pub(super) struct Pair {
    pub(super) frame: FrameId,
    pub(super) closure: ClosureId,
    pub(super) at: u32,
    pub(super) source: Source,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Arrival {
    pub(super) frame: FrameId,
    pub(super) kernel: KernelId,
    pub(super) source: Source,
}

/// A success of the run.
#[derive(Clone, Copy)]
pub(super) struct Success {
    pub(super) at: u32,
    pub(super) pair: PairId,
}

/// How long a run keeps its chart.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(super) enum Retention {
    #[default]
    Never,
    /// From the first contested decision on. If it has forgotten something by then, it starts again.
    IfContested,
    Always,
}

/// What has become of the chart that a question needs for its answer.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(super) enum Debt {
    #[default]
    None,
    /// A snapshot has dropped it, so the question runs again if it succeeds.
    Owed,
    /// It is running again, and no snapshot may drop its chart.
    Paying,
}

#[derive(Clone, Default)]
pub(super) struct Run {
    /// For the main run, only `start`, `limit` and `quiet` count.
    pub(super) question: Question,
    pub(super) keep: Retention,
    first_kernel: KernelId,

    pub(super) at: usize,
    /// The threads that have come to `at`. When the run is over, those that came furthest.
    pub(super) arrivals: Vec<Arrival>,
    /// The threads further on.
    pub(super) heap: BinaryHeap<Reverse<(Consumed, Arrival)>>,
    pub(super) frames: Vec<Frame>,
    /// By offset, and within one from the latest frame to the earliest.
    pub(super) pairs: Vec<Pair>,
    /// The offset, the frame and the source of each arrival by a leaf that met another.
    pub(super) gathered: Vec<(u32, FrameId, Source)>,
    /// Shortest first.
    pub(super) successes: Vec<Success>,
    /// For a frame with many callers and some calls that end: the part of its callers that goes on.
    pub(super) waiting_for: FxHashMap<(FrameId, ReturnedId), [u32; 2]>,
    /// The callers that began with the latest frame.
    pub(super) latest_home: WaitingId,

    /// Whether no decision so far belongs in a script. Such a run has one thread.
    pub(super) is_plain: bool,
    pub(super) has_forgotten: bool,
    pub(super) is_over: bool,
    /// The number of pairs at which to forget those that are dead.
    pub(super) crowded: usize,

    /// The step at `at` works on these, and may be broken off and done again.
    pub(super) ready: Vec<Arrival>,
    /// The threads that it has sent as far as the first, how far that is, and the others.
    sent: Vec<Arrival>,
    sent_to: u32,
    sent_elsewhere: Vec<(u32, Arrival)>,
    pub(super) partials: Vec<(StateId, Partial)>,
    lengths_before: [usize; 3],

    /// For a question: the heap's steps and provisional answers when it was asked.
    pub(super) steps_before: u64,
    pub(super) provisional_before: usize,
    pub(super) judging: Judging,

    pub(super) debt: Debt,
    /// In a trial: a digest of the threads that wait for it, and how deep they are.
    pub(super) askers: (u64, usize),
}

/// The fewest pairs that are worth a search for dead ones.
pub(super) const FEW_PAIRS: usize = 2048;

impl Run {
    #[inline]
    pub(super) fn start(&mut self, question: Question, kernel: KernelId, keep: Retention) {
        (self.question, self.first_kernel, self.keep) = (question, kernel, keep);
        (self.debt, self.askers) = (Debt::None, (0, 0));
        self.restart();
    }

    #[inline]
    pub(super) fn restart(&mut self) {
        self.at = self.question.start as usize;
        self.arrivals.clear();
        self.arrivals.push(Arrival { frame: 0, kernel: self.first_kernel, source: Source::START });
        self.heap.clear();
        self.frames.clear();
        self.frames.push(Frame { start: self.question.start, depth: 0, callers: [0; 2] });
        self.partials.clear();
        self.judging.clear();
        if !self.waiting_for.is_empty() {
            self.waiting_for = FxHashMap::default();
        }
        (self.is_plain, self.has_forgotten, self.is_over) = (true, false, false);
        (self.latest_home, self.crowded, self.lengths_before) = (0, FEW_PAIRS, [0; 3]);
        self.roll_back();
    }

    /// Makes it a copy of a run that has just forgotten its chart, in the room that it has.
    pub(super) fn copy_from(&mut self, other: &Run) {
        self.start(other.question, other.first_kernel, other.keep);
        self.arrivals.clone_from(&other.arrivals);
        self.heap.clone_from(&other.heap);
        self.frames.clone_from(&other.frames);
        self.pairs.clone_from(&other.pairs);
        self.successes.clone_from(&other.successes);
        self.judging.clone_from(&other.judging);
        (self.at, self.latest_home, self.crowded) = (other.at, other.latest_home, other.crowded);
        (self.is_plain, self.has_forgotten) = (other.is_plain, other.has_forgotten);
        (self.is_over, self.debt, self.askers) = (other.is_over, other.debt, other.askers);
        (self.steps_before, self.provisional_before) = (other.steps_before, 0);
        self.commit();
    }

    /// Undoes what the step at `at` has done.
    #[inline]
    pub(super) fn roll_back(&mut self) {
        let [pairs, gathered, successes] = self.lengths_before;
        self.pairs.truncate(pairs);
        self.gathered.truncate(gathered);
        self.successes.truncate(successes);
        self.ready.clear();
        self.unsend();
    }

    #[inline]
    pub(super) fn unsend(&mut self) {
        self.sent.clear();
        self.sent_elsewhere.clear();
    }

    /// Sends threads to a later offset, once the step stands.
    #[inline(always)]
    pub(super) fn send(&mut self, to: u32, arrival: Arrival) {
        if self.sent.is_empty() || self.sent_to == to {
            self.sent_to = to;
            self.sent.push(arrival);
        } else {
            self.sent_elsewhere.push((to, arrival));
        }
    }

    /// Makes all that has been done so far stand.
    #[inline]
    pub(super) fn commit(&mut self) {
        self.lengths_before = [self.pairs.len(), self.gathered.len(), self.successes.len()];
    }

    /// Ends a step, and moves to the threads that have consumed least.
    #[inline(always)]
    pub(super) fn advance(&mut self) {
        self.partials.clear();
        self.commit();
        if !self.heap.is_empty() || !self.sent_elsewhere.is_empty() {
            self.sift();
        } else if self.sent.is_empty() {
            self.is_over = true;
        } else {
            // Most threads take the same token, and so are never sifted.
            self.at = self.sent_to as usize;
            std::mem::swap(&mut self.arrivals, &mut self.sent);
            self.sent.clear();
        }
    }

    fn sift(&mut self) {
        let sent = self.sent.drain(..).map(|arrival| (self.sent_to, arrival));
        let ahead = |(at, arrival): (u32, Arrival)| Reverse((Consumed(at as usize), arrival));
        self.heap.extend(sent.chain(self.sent_elsewhere.drain(..)).map(ahead));
        let Some(&Reverse((least, _))) = self.heap.peek() else { return };
        self.at = least.0;
        self.arrivals.clear();
        while let Some(&Reverse((_, arrival))) = self.heap.peek().filter(|it| it.0.0 == least) {
            self.arrivals.push(arrival);
            self.heap.pop();
        }
    }

    /// Readies threads at `at`. Those of one frame are united, whatever brought them.
    ///
    /// `hint` is where the last went. Callers come in order, so the next mostly goes just before it.
    #[inline(always)]
    pub(super) fn gather(&mut self, arrival: Arrival, sets: &mut Sets, hint: &mut usize) {
        let found = match self.ready.last() {
            Some(last) if last.frame >= arrival.frame => match self.ready.get(hint.wrapping_sub(1))
            {
                Some(near) if near.frame == arrival.frame => Ok(*hint - 1),
                _ => self.ready.binary_search_by_key(&arrival.frame, |ready| ready.frame),
            },
            _ => return self.ready.push(arrival),
        };
        let (Ok(index) | Err(index)) = found;
        *hint = index;
        if found.is_err() {
            return self.ready.insert(index, arrival);
        }
        let met = &mut self.ready[index];
        met.kernel = sets.union(met.kernel, arrival.kernel);
        let sources = [std::mem::replace(&mut met.source, Source::SEVERAL), arrival.source];
        if self.keep != Retention::Never {
            for source in sources.into_iter().filter(|it| Leaf::from_number(it.via).is_some()) {
                self.gathered.push((self.at as u32, arrival.frame, source));
            }
        }
    }

    /// Whether nobody will read the chart that it has so far.
    pub(super) fn may_forget(&self) -> bool {
        self.keep == Retention::Never || self.keep == Retention::IfContested && self.is_plain
    }

    /// Changes every kernel that it has. It must be between steps.
    pub(super) fn change_kernels(&mut self, mut change: impl FnMut(KernelId) -> KernelId) {
        self.first_kernel = change(self.first_kernel);
        self.change_arrivals(|arrival| arrival.kernel = change(arrival.kernel));
    }

    pub(super) fn change_arrivals(&mut self, mut change: impl FnMut(&mut Arrival)) {
        let mut ahead = std::mem::take(&mut self.heap).into_vec();
        self.arrivals
            .iter_mut()
            .chain(ahead.iter_mut().map(|it| &mut it.0.1))
            .for_each(&mut change);
        self.heap = ahead.into();
    }

    pub(super) fn bytes(&self) -> usize {
        let threads = size_of_val(self.heap.as_slice()) + size_of_val(&*self.arrivals);
        let chart = size_of_val(&*self.pairs) + size_of_val(&*self.gathered);
        let results = size_of_val(&*self.successes) + self.judging.bytes();
        threads + chart + results + 32 * self.waiting_for.len() + size_of_val(&*self.frames)
    }

    /// The room that its chart keeps when it is emptied.
    pub(super) fn room(&self) -> usize {
        let chart = self.pairs.capacity() + self.gathered.capacity() + self.frames.capacity();
        size_of::<Pair>() * (chart + self.heap.capacity() + self.successes.capacity())
    }
}
