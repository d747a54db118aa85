//! The transitions that have been made so far.

use rustc_hash::FxHashMap;

use super::closure::{Closure, Leaf};
use super::explore::{Explorer, Halt, Situation, Test};
use super::places::{Context, Place};
use super::sets::{KernelId, Mover, NO_THREADS, Sets, WaitingId};
use super::trace::Trace;
use crate::engine::search::Job;
use crate::graph::{Classes, Graph, Plan, State, StateId};

pub(in crate::engine) type ClosureId = u32;
pub(in crate::engine) type TestId = u32;

/// A class of columns, or else the last, for a byte that a stream has yet to bring.
pub(in crate::engine) type Class = u32;

const TESTED: u32 = 1 << 31;
const UNKNOWN: u32 = u32::MAX;

/// What an exploration may fill besides [`Limits::memory`](crate::Limits::memory), and for a node.
const FREE_NODES: usize = 1 << 15;
const NODE_BYTES: usize = 96;

/// What is known of a kernel before some class of byte, after some tests.
#[derive(Clone, Copy)]
pub(in crate::engine) enum Lookup {
    Closure(ClosureId),
    /// It depends on a test.
    Test(TestId),
    Unknown,
}

/// Where a [`Lookup`] is kept: in the kernel's row, or under an outcome of a test.
#[derive(Clone, Copy)]
pub(in crate::engine) struct Cell(pub(in crate::engine) Option<(TestId, bool)>);

struct TestNode {
    test: Test,
    parent: Cell,
    outcomes: [u32; 2],
}

/// What it takes to explore a closure again.
struct Origin {
    kernel: KernelId,
    class: Class,
    cell: Cell,
    trace: Option<Box<Trace>>,
}

pub(in crate::engine) struct Automaton {
    pub(in crate::engine) sets: Sets,
    pub(in crate::engine) closures: Vec<Closure>,
    pub(in crate::engine) scans: Vec<(Leaf, KernelId)>,
    classes: Classes,
    /// A row for each kernel, with a cell for each class.
    cells: Vec<u32>,
    width: usize,
    tests: Vec<TestNode>,
    origins: Vec<Origin>,
    /// The kernels that runs start with, by a key of the caller's.
    starts: FxHashMap<[u32; 3], KernelId>,
    explorer: Explorer,
    trace_bytes: usize,
}

impl Automaton {
    pub(in crate::engine) fn new(plan: &Plan, frames_labels: bool) -> Self {
        let mut automaton = Automaton::over(Classes::of(&plan.graph, plan.unit));
        automaton.explorer.frames_labels = frames_labels;
        automaton
    }

    fn over(classes: Classes) -> Self {
        let (closures, scans, cells, tests, origins, starts, explorer) = Default::default();
        let (sets, width) = (Sets::new(), classes.columns.len() + 1);
        Automaton {
            sets,
            closures,
            scans,
            classes,
            cells,
            width,
            tests,
            origins,
            starts,
            explorer,
            trace_bytes: 0,
        }
    }

    /// Empties the cache, but for the sets that `keep` moves.
    pub(in crate::engine) fn start_over(&mut self, keep: impl FnOnce(&mut Mover<'_>)) {
        let old = std::mem::replace(self, Automaton::over(self.classes.clone()));
        self.explorer.frames_labels = old.explorer.frames_labels;
        keep(&mut Mover::new(&old.sets, &mut self.sets));
    }

    /// A closure for a pair that is only kept for its callers.
    pub(in crate::engine) fn closure_of_callers(&mut self, callers: WaitingId) -> ClosureId {
        self.closures.push(Closure { callers, ..Closure::default() });
        self.origins.push(Origin { kernel: NO_THREADS, class: 0, cell: Cell(None), trace: None });
        self.closures.len() as ClosureId - 1
    }

    #[inline(always)]
    pub(in crate::engine) fn class(&self, job: &Job<'_>, at: usize) -> Class {
        match job.tape.bytes.get(at) {
            Some(&byte) => self.classes.of_column[usize::from(byte)].into(),
            None if job.tape.more && at == job.tape.len => self.classes.columns.len() as Class,
            None => self.classes.of_column[job.tape.column(at)].into(),
        }
    }

    #[inline(always)]
    pub(in crate::engine) fn lookup(&self, kernel: KernelId, class: Class) -> Lookup {
        decode(*self.cells.get(kernel as usize * self.width + class as usize).unwrap_or(&UNKNOWN))
    }

    /// The closure, if it is known and all that it does is to take one token.
    #[inline(always)]
    pub(in crate::engine) fn straight(
        &self,
        kernel: KernelId,
        class: Class,
    ) -> Option<(ClosureId, &Closure)> {
        let id = *self.cells.get(kernel as usize * self.width + class as usize)?;
        self.closures
            .get(id as usize)
            .filter(|closure| closure.is_straight)
            .map(|closure| (id, closure))
    }

    #[inline]
    pub(in crate::engine) fn test(&self, id: TestId) -> Test {
        self.tests[id as usize].test
    }

    #[inline]
    pub(in crate::engine) fn after_test(&self, id: TestId, outcome: bool) -> Lookup {
        decode(self.tests[id as usize].outcomes[usize::from(outcome)])
    }

    /// Works out a cell that is unknown. `None` if that is past the limit on memory.
    #[cold]
    pub(in crate::engine) fn learn(
        &mut self,
        (kernel, class, cell): (KernelId, Class, Cell),
        job: &Job<'_>,
        grown: &Graph,
    ) -> Option<Lookup> {
        let most_nodes = FREE_NODES + job.limits.memory / NODE_BYTES;
        let code = match self.explore((kernel, class, cell), job, grown, most_nodes) {
            Err(Halt::TooLarge) => return None,
            Err(Halt::Needs(test)) => {
                self.tests.push(TestNode { test, parent: cell, outcomes: [UNKNOWN; 2] });
                TESTED | (self.tests.len() as u32 - 1)
            }
            Ok(()) => {
                let Automaton { explorer, sets, scans, .. } = self;
                self.closures.push(Closure::of(kernel, explorer, sets, job.layers(grown), scans));
                self.origins.push(Origin { kernel, class, cell, trace: None });
                self.closures.len() as u32 - 1
            }
        };
        self.cells.resize(self.sets.kernel_count() * self.width, UNKNOWN);
        match cell.0 {
            None => self.cells[kernel as usize * self.width + class as usize] = code,
            Some((id, outcome)) => self.tests[id as usize].outcomes[usize::from(outcome)] = code,
        }
        Some(decode(code))
    }

    fn explore(
        &mut self,
        (kernel, class, mut cell): (KernelId, Class, Cell),
        job: &Job<'_>,
        grown: &Graph,
        most_nodes: usize,
    ) -> Result<(), Halt> {
        let mut facts = Vec::new();
        while let Some((id, outcome)) = cell.0 {
            facts.push((self.test(id), outcome));
            cell = self.tests[id as usize].parent;
        }
        let situation = Situation {
            plan: job.plan,
            graph: job.layers(grown),
            tables: job.tables,
            first_equal: &self.classes.first_equal,
            column: self.classes.columns.get(class as usize).copied(),
            facts: &facts,
            most_nodes,
        };
        self.explorer.explore(kernel, &mut self.sets, &situation)
    }

    /// Makes sure that [`trace`](Self::trace) has that of `closure`.
    #[inline]
    pub(in crate::engine) fn retrace(&mut self, closure: ClosureId, job: &Job<'_>, grown: &Graph) {
        if let Origin { kernel, class, cell, trace: None } = self.origins[closure as usize] {
            let again = self.explore((kernel, class, cell), job, grown, usize::MAX);
            debug_assert!(again.is_ok(), "a closure is explored the same way each time");
            let trace = Trace::of(&mut self.explorer);
            self.trace_bytes += trace.bytes();
            self.origins[closure as usize].trace = Some(Box::new(trace));
        }
    }

    #[inline]
    pub(in crate::engine) fn trace(&self, closure: ClosureId) -> &Trace {
        self.origins[closure as usize].trace.as_deref().expect("it has been retraced")
    }

    /// The kernel of a run that starts at `states` in `context`. Equal keys must mean the same.
    #[inline]
    pub(in crate::engine) fn start<S: IntoIterator<Item = StateId>>(
        &mut self,
        key: [u32; 3],
        find: impl FnOnce() -> (S, Context),
    ) -> KernelId {
        if let Some(&kernel) = self.starts.get(&key) {
            return kernel;
        }
        let (states, context) = find();
        let context = self.sets.contexts.intern(context);
        let threads = states.into_iter().map(|state| Place { state, context });
        let kernel = self.sets.kernel(NO_THREADS, threads);
        self.starts.insert(key, kernel);
        kernel
    }

    pub(in crate::engine) fn bytes(&self) -> usize {
        let closures = size_of_val(&*self.closures) + size_of_val(&*self.origins);
        let cells = size_of_val(&*self.cells) + size_of_val(&*self.tests);
        let rest = size_of_val(&*self.scans) + 32 * self.starts.len() + self.trace_bytes;
        self.sets.bytes() + self.explorer.bytes() + closures + cells + rest
    }
}

impl Context {
    /// The region that ends at `exit`.
    pub(in crate::engine) fn up_to(graph: &Graph, exit: StateId) -> Self {
        // A tail call ends at the return of another rule.
        Context::Region {
            exit: Some(exit).filter(|&it| !matches!(graph.node(it).state, State::Return)),
        }
    }
}

#[inline(always)]
fn decode(code: u32) -> Lookup {
    match code {
        ..TESTED => Lookup::Closure(code),
        UNKNOWN => Lookup::Unknown,
        _ => Lookup::Test(code - TESTED),
    }
}
