//! Sets of threads, each stored once, and the cached operations on them.

use rustc_hash::FxHashMap;

use super::interner::Interner;
use super::places::{ContextId, Contexts, Place};

/// Threads of one frame as they arrive at an offset, with the calls that began that frame.
pub(in crate::engine) type KernelId = u32;

/// Threads that wait for calls: for each, the context of its callee and where it goes on.
pub(in crate::engine) type WaitingId = u32;

/// The contexts of some calls that have returned.
pub(in crate::engine) type ReturnedId = u32;

pub(in crate::engine) const NO_THREADS: u32 = 0;

/// In place of a kernel's home: its threads are the entries of the calls that begin a frame.
pub(super) const PREDICTION: WaitingId = WaitingId::MAX;

pub(super) type Waiter = (ContextId, Place);

/// The first entry of a kernel or of a list of waiters is its *home*: the waiters that began in the
/// same frame. There a waiter that goes on at [`Place::done`] stands for callers in earlier frames.
pub(in crate::engine) struct Sets {
    pub(in crate::engine) contexts: Contexts,
    kernels: Interner<Box<[Place]>>,
    waiting: Interner<Box<[Waiter]>>,
    returned: Interner<Box<[ContextId]>>,
    unions: FxHashMap<(KernelId, KernelId), KernelId>,
    last_union: ((KernelId, KernelId), KernelId),
    resumed: FxHashMap<(WaitingId, ReturnedId), KernelId>,
    places: Vec<Place>,
    list_bytes: usize,
}

/// A list's pointer, its allocation's header, and its place in a table.
const LIST_BYTES: usize = 56;

impl Sets {
    pub(super) fn new() -> Self {
        let (contexts, kernels, waiting, returned, unions, last_union, resumed, places, list_bytes) =
            Default::default();
        let mut sets = Sets {
            contexts,
            kernels,
            waiting,
            returned,
            unions,
            last_union,
            resumed,
            places,
            list_bytes,
        };
        sets.kernels.add([header(NO_THREADS)].into());
        sets.waiting.add([(NO_THREADS, header(0))].into());
        sets.returned.add([].into());
        sets
    }

    pub(super) fn kernel(
        &mut self,
        home: WaitingId,
        threads: impl IntoIterator<Item = Place>,
    ) -> KernelId {
        self.places.clear();
        self.places.extend(threads);
        self.gathered(home)
    }

    /// The kernel of the threads in `self.places`.
    fn gathered(&mut self, home: WaitingId) -> KernelId {
        if self.places.is_empty() {
            return NO_THREADS;
        }
        self.places.sort_unstable();
        self.places.dedup();
        self.places.insert(0, header(home));
        self.kernels.find(&self.places[..]).unwrap_or_else(|| {
            self.list_bytes += LIST_BYTES + size_of_val(&*self.places);
            self.kernels.add(self.places[..].into())
        })
    }

    /// The home of a kernel, and its threads in order.
    pub(in crate::engine) fn threads(&self, kernel: KernelId) -> (WaitingId, &[Place]) {
        (self.kernels[kernel][0].state, &self.kernels[kernel][1..])
    }

    pub(super) fn kernel_count(&self) -> usize {
        self.kernels.len()
    }

    pub(super) fn waiting(&mut self, home: WaitingId, waiters: &mut Vec<Waiter>) -> WaitingId {
        if waiters.is_empty() {
            return NO_THREADS;
        }
        waiters.sort_unstable();
        waiters.dedup();
        waiters.insert(0, (home, header(0)));
        self.waiting.find(&waiters[..]).unwrap_or_else(|| {
            self.list_bytes += LIST_BYTES + size_of_val(&**waiters);
            self.waiting.add(waiters[..].into())
        })
    }

    pub(in crate::engine) fn home_of(&self, waiting: WaitingId) -> WaitingId {
        self.waiting[waiting][0].0
    }

    /// Those of `waiting` that wait for `callee`.
    pub(in crate::engine) fn waiters(&self, waiting: WaitingId, callee: ContextId) -> &[Waiter] {
        waiters_for(&self.waiting[waiting], callee)
    }

    pub(super) fn returned(&mut self, callees: &mut [ContextId]) -> ReturnedId {
        callees.sort_unstable();
        self.returned.find(&*callees).unwrap_or_else(|| {
            self.list_bytes += LIST_BYTES + size_of_val(callees);
            self.returned.add((&*callees).into())
        })
    }

    /// The threads of two kernels of one frame.
    #[inline]
    pub(in crate::engine) fn union(&mut self, a: KernelId, b: KernelId) -> KernelId {
        let (a, b) = (a.min(b), a.max(b));
        if a == b || a == NO_THREADS {
            return b;
        }
        if (a, b) != self.last_union.0 {
            let union = self.unions.get(&(a, b)).copied().unwrap_or_else(|| self.unite(a, b));
            self.last_union = ((a, b), union);
        }
        self.last_union.1
    }

    #[cold]
    fn unite(&mut self, a: KernelId, b: KernelId) -> KernelId {
        self.places.clear();
        self.places.extend(self.kernels[a][1..].iter().chain(&self.kernels[b][1..]));
        let union = self.gathered(self.threads(a).0);
        self.unions.insert((a, b), union);
        union
    }

    /// The threads of `waiting` that go on after the calls that have `returned`.
    #[inline]
    pub(in crate::engine) fn resume(
        &mut self,
        waiting: WaitingId,
        returned: ReturnedId,
    ) -> KernelId {
        let known = self.resumed.get(&(waiting, returned)).copied();
        known.unwrap_or_else(|| self.find_resumed(waiting, returned))
    }

    #[cold]
    fn find_resumed(&mut self, waiting: WaitingId, returned: ReturnedId) -> KernelId {
        self.places.clear();
        for &callee in &self.returned[returned] {
            self.places.extend(waiters_for(&self.waiting[waiting], callee).iter().map(|it| it.1));
        }
        let kernel = self.gathered(self.home_of(waiting));
        self.resumed.insert((waiting, returned), kernel);
        kernel
    }

    pub(super) fn bytes(&self) -> usize {
        self.list_bytes + 24 * (self.unions.len() + self.resumed.len()) + self.contexts.bytes()
    }
}

fn header(home: WaitingId) -> Place {
    Place { state: home, context: 0 }
}

fn waiters_for(list: &[Waiter], callee: ContextId) -> &[Waiter] {
    let from = &list[1..][list[1..].partition_point(|waiter| waiter.0 < callee)..];
    &from[..from.partition_point(|waiter| waiter.0 == callee)]
}

/// Moves the sets that are still in use out of a cache that is full.
pub(in crate::engine) struct Mover<'a> {
    old: &'a Sets,
    new: &'a mut Sets,
    contexts: Vec<Option<ContextId>>,
    waiting: FxHashMap<WaitingId, WaitingId>,
}

impl<'a> Mover<'a> {
    pub(super) fn new(old: &'a Sets, new: &'a mut Sets) -> Self {
        Mover { old, new, contexts: vec![None; old.contexts.len()], waiting: FxHashMap::default() }
    }

    pub(in crate::engine) fn kernel(&mut self, kernel: KernelId) -> KernelId {
        let (home, threads) = self.old.threads(kernel);
        let threads: Vec<Place> = threads.iter().map(|&place| self.place(place)).collect();
        let home = self.waiting(home);
        self.new.kernel(home, threads)
    }

    pub(in crate::engine) fn waiting(&mut self, waiting: WaitingId) -> WaitingId {
        if waiting == NO_THREADS || waiting == PREDICTION {
            return waiting;
        } else if let Some(&known) = self.waiting.get(&waiting) {
            return known;
        }
        // A home has no home, so this goes one level deep.
        let (old, home) = (self.old, self.waiting(self.old.home_of(waiting)));
        let moved = |&(callee, next): &Waiter| (self.context(callee), self.place(next));
        let mut waiters = old.waiting[waiting][1..].iter().map(moved).collect();
        let new = self.new.waiting(home, &mut waiters);
        self.waiting.insert(waiting, new);
        new
    }

    fn place(&mut self, place: Place) -> Place {
        Place { context: self.context(place.context), ..place }
    }

    fn context(&mut self, id: ContextId) -> ContextId {
        self.new.contexts.copy(&self.old.contexts, id, &mut self.contexts)
    }
}
