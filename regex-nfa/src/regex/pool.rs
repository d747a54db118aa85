//! Lends scratch space to the threads that share a regex.

use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Mutex, MutexGuard, PoisonError};

/// Threads are dealt out over this many stacks, so that they seldom wait for each other.
const STACKS: usize = 8;

/// Aligned so that no two share a cache line.
#[derive(Debug)]
#[repr(align(64))]
struct Stack<T>(Mutex<Vec<Box<T>>>);

#[derive(Debug)]
pub(super) struct Pool<T>([Stack<T>; STACKS]);

impl<T> Pool<T> {
    pub(super) fn new() -> Self {
        Pool(std::array::from_fn(|_| Stack(Mutex::default())))
    }

    pub(super) fn take(&self) -> Option<Box<T>> {
        self.stack().pop()
    }

    pub(super) fn give_back(&self, value: Box<T>) {
        self.stack().push(value);
    }

    fn stack(&self) -> MutexGuard<'_, Vec<Box<T>>> {
        static THREADS: AtomicUsize = AtomicUsize::new(0);
        thread_local!(static STACK: usize = THREADS.fetch_add(1, Ordering::Relaxed) % STACKS);
        self.0[STACK.with(|&stack| stack)].0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}
