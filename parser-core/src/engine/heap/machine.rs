//! The state of the heap, and its outer loop.

use super::answers::{Answers, Question, UNCONFINED};
use super::chart::ChartReader;
use super::frontier::Frontier;
use super::parses::Listing;
use super::regions::Probe;
use super::run::{Retention, Run};
use super::telling::Lore;
use super::trial::Rigour;
use crate::engine::automaton::{Automaton, Context, KernelId};
use crate::engine::forest::{Forest, Walker};
use crate::engine::search::{Job, Spent};
use crate::error::{Cause, Error};
use crate::graph::{Graph, Plan, ROOT, RuleId, StateId};

/// Why a run has stopped short of its end.
pub(super) enum Stop {
    /// It needs input that has not come yet.
    Starved,
    /// The questions under way must get off the native stack. They go on from the outer loop.
    Unwind,
    /// A run for the fast path has had its steps, or a probe has found a way on.
    Enough,
    Failed(Error),
}

impl From<Error> for Stop {
    fn from(error: Error) -> Self {
        Stop::Failed(error)
    }
}

/// What the main run is for.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Purpose {
    /// It has not begun.
    Nothing,
    Grammar,
    /// The same, and it notes the tokens that the end of the input cuts short.
    Completion,
    /// A part of the grammar, for the fast path.
    Region,
    Probe(Probe),
}

#[expect(clippy::vec_box, reason = "runs are large, and change places at every question")]
pub(crate) struct Heap {
    /// All but this and spare room is about one input.
    pub(super) automaton: Automaton,
    pub(super) reader: ChartReader,
    pub(super) lore: Option<Box<Lore>>,
    /// The size at which the automaton starts over.
    pub(super) cache_limit: usize,
    /// Whether there may be snapshots of it.
    pub(super) has_trials: bool,
    pub(crate) rigour: Rigour,

    pub(super) purpose: Purpose,
    pub(super) run: Box<Run>,
    /// The runs that wait for an answer, each with what it fills. The first is the main run.
    pub(super) waiting: Vec<(Box<Run>, usize)>,
    pub(super) waiting_bytes: usize,
    pub(super) spare: Vec<Box<Run>>,
    /// How many of them wait on the native stack.
    pub(super) nesting: usize,

    /// What `bind` has added. Its numbers are never used again, as the automaton may know them.
    pub(super) grown: Graph,
    pub(super) answers: Answers,
    /// The bytes of answers at which to forget those that have been passed.
    pub(super) answers_crowded: usize,
    pub(super) forest: Forest,
    pub(super) walker: Walker,
    pub(super) listing: Listing,
    pub(super) frontier: Frontier,
    pub(super) script: Vec<u32>,
    /// The state, the offset and the end of the last regex that was scanned.
    pub(super) last_scan: (StateId, usize, Option<usize>),

    pub(crate) spent: Spent,
    pub(super) work: u64,
    /// The steps at which to see to the limits, those at which to give up, and the fewer of them.
    pub(super) upkeep_due: u64,
    pub(super) patience: u64,
    pub(super) next_upkeep: u64,
    /// Whether more input could have changed some answer.
    pub(super) is_hungry: bool,
}

impl Heap {
    /// A heap that `explains_ambiguity` keeps every labelled call and every offset.
    pub(super) fn new(plan: &Plan, explains_ambiguity: bool) -> Self {
        Heap {
            automaton: Automaton::new(plan, explains_ambiguity),
            reader: ChartReader::default(),
            lore: None,
            cache_limit: super::upkeep::CACHE_BYTES,
            has_trials: false,
            rigour: Rigour::Exact,
            purpose: Purpose::Nothing,
            run: Box::default(),
            waiting: Vec::new(),
            waiting_bytes: 0,
            spare: Vec::new(),
            nesting: 0,
            grown: plan.graph.continuation(),
            answers: Answers::default(),
            answers_crowded: 1 << 18,
            forest: Forest::new(explains_ambiguity),
            walker: Walker::default(),
            listing: Listing::default(),
            frontier: Frontier::default(),
            script: Vec::new(),
            last_scan: (0, 0, None),
            spent: Spent::default(),
            work: 0,
            upkeep_due: 0,
            next_upkeep: 0,
            patience: u64::MAX,
            is_hungry: false,
        }
    }

    /// Starts the main run on the whole grammar.
    pub(super) fn start_grammar(&mut self, purpose: Purpose, keep: Retention, job: &Job<'_>) {
        self.forget_input();
        let kernel = self.entry_kernel(ROOT, job);
        self.start_main(purpose, kernel, 0, keep, job);
        self.patience = u64::MAX;
    }

    #[inline]
    pub(super) fn start_main(
        &mut self,
        purpose: Purpose,
        kernel: KernelId,
        at: usize,
        keep: Retention,
        job: &Job<'_>,
    ) {
        if !self.waiting.is_empty() {
            self.drop_questions();
        }
        let quiet = !matches!(purpose, Purpose::Grammar | Purpose::Completion);
        let limit = job.tape.limit().map_or(UNCONFINED, |end| end as u32);
        if limit != self.run.question.limit {
            self.last_scan = Default::default();
        }
        let question =
            Question { rule: ROOT, start: at as u32, limit, quiet, ..Question::default() };
        self.run.start(question, kernel, keep);
        self.purpose = purpose;
    }

    #[inline]
    pub(super) fn entry_kernel(&mut self, rule: RuleId, job: &Job<'_>) -> KernelId {
        let entry = || ([job.layers(&self.grown).rule(rule).entry], Context::Region { exit: None });
        self.automaton.start([rule, u32::MAX, u32::MAX], entry)
    }

    /// Runs until the main run is over. After [`Stop::Starved`], it goes on from the same place when
    /// it is called again with more input.
    #[inline]
    pub(super) fn drive(&mut self, job: &mut Job<'_>) -> Result<(), Stop> {
        if job.tape.len >= u32::MAX as usize {
            return Err(Error::at(Cause::InputSize, 0).into());
        }
        loop {
            self.nesting = 0;
            let outcome = match self.waiting.is_empty() {
                true => self.sweep(job).map(|()| true),
                false => self.answer(job, true).map(|_| false),
            };
            match outcome {
                Ok(true) => return Ok(()),
                Ok(false) | Err(Stop::Unwind) => {}
                Err(stop) => return Err(stop),
            }
        }
    }

    /// The same for the whole grammar. `false` if it waits for more input or has had its steps.
    pub(super) fn drive_grammar(&mut self, job: &mut Job<'_>) -> Result<bool, Error> {
        match self.drive(job) {
            Ok(()) => self.check_memory(job, 0).map(|()| true),
            Err(Stop::Failed(error)) => Err(error),
            Err(_) => Ok(false),
        }
    }
}
