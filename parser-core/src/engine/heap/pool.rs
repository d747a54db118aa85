//! Keeps heaps between parses, for what their automata have learnt. One thread has each at a time.

use std::ops::{Deref, DerefMut};
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Arc, Mutex, OnceLock, PoisonError};

use super::machine::Heap;
use crate::graph::{Goal, Plan};

/// Threads are dealt out over this many shelves, so that they seldom write to the same.
const SHELVES: usize = 8;

/// How many heaps a shelf keeps. A thread needs several only for iterators and streams.
const HEAPS_ON_A_SHELF: usize = 2;

/// Aligned so that no two share a cache line.
#[derive(Default)]
#[repr(align(64))]
#[expect(clippy::vec_box, reason = "a heap is large, and moves in and out")]
struct Shelf(Mutex<Vec<Box<Heap>>>);

/// The heaps of one plan, by goal.
#[derive(Default)]
pub(crate) struct Heaps([OnceLock<[Arc<Shelf>; SHELVES]>; 2]);

/// A heap that goes back to its shelf when it is dropped.
pub(crate) struct Loan {
    heap: Option<Box<Heap>>,
    shelf: Option<Arc<Shelf>>,
}

impl Heaps {
    pub(crate) fn lend(&self, plan: &Plan, goal: Goal) -> Loan {
        static THREADS: AtomicUsize = AtomicUsize::new(0);
        thread_local!(static SHELF: usize = THREADS.fetch_add(1, Ordering::Relaxed) % SHELVES);
        let shelf = &self.0[goal as usize].get_or_init(Default::default)[SHELF.with(|&it| it)];
        let kept = shelf.0.lock().unwrap_or_else(PoisonError::into_inner).pop();
        let heap = kept.unwrap_or_else(|| Box::new(Heap::new(plan, false)));
        Loan { heap: Some(heap), shelf: Some(shelf.clone()) }
    }
}

impl Loan {
    /// A heap of its own, which can say where parses differ.
    pub(crate) fn for_ambiguity(plan: &Plan) -> Self {
        Loan { heap: Some(Box::new(Heap::new(plan, true))), shelf: None }
    }
}

impl Drop for Loan {
    fn drop(&mut self) {
        // A closure that panics leaves the heap in the middle of anything.
        if let (Some(mut heap), Some(shelf)) = (self.heap.take(), &self.shelf)
            && !std::thread::panicking()
            && heap.clean()
        {
            let mut heaps = shelf.0.lock().unwrap_or_else(PoisonError::into_inner);
            if heaps.len() < HEAPS_ON_A_SHELF {
                heaps.push(heap);
            }
        }
    }
}

impl Deref for Loan {
    type Target = Heap;

    #[inline]
    fn deref(&self) -> &Heap {
        self.heap.as_deref().expect("a loan has its heap until it is dropped")
    }
}

impl DerefMut for Loan {
    #[inline]
    fn deref_mut(&mut self) -> &mut Heap {
        self.heap.as_deref_mut().expect("a loan has its heap until it is dropped")
    }
}
