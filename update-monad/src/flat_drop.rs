//! Dropping chains of closures in bounded stack.
//!
//! A closure can own a program that owns a closure, and so on. Nothing can look inside a closure to
//! take such a chain apart, so past a small depth each link puts itself aside instead, and the
//! outermost link drops what was put aside in a loop.

use std::any::Any;
use std::cell::{Cell, RefCell};
use std::mem::{self, ManuallyDrop};
use std::ops::Deref;

const MAX_DEPTH: usize = 32;

// Neither has a destructor, so both still work while other thread-local values are dropped.
thread_local! {
    static DEPTH: Cell<usize> = const { Cell::new(0) };
    static PUT_ASIDE: RefCell<ManuallyDrop<Vec<Box<dyn Any>>>> =
        const { RefCell::new(ManuallyDrop::new(Vec::new())) };
}

/// A value that may be a link in a long chain of owners.
pub(crate) struct FlatDrop<T: 'static>(Option<T>);

impl<T> FlatDrop<T> {
    pub(crate) fn new(value: T) -> Self {
        Self(Some(value))
    }

    pub(crate) fn into_inner(mut self) -> T {
        self.0.take().expect("the value is present until it is dropped")
    }
}

impl<T> Deref for FlatDrop<T> {
    type Target = T;

    fn deref(&self) -> &T {
        self.0.as_ref().expect("the value is present until it is dropped")
    }
}

impl<T> Drop for FlatDrop<T> {
    fn drop(&mut self) {
        let Some(value) = self.0.take() else { return };
        if !mem::needs_drop::<T>() {
            return;
        }
        let depth = DEPTH.get();
        if depth == MAX_DEPTH {
            PUT_ASIDE.with_borrow_mut(|values| values.push(Box::new(value)));
        } else {
            let _level = Level::enter(depth);
            drop(value);
        }
    }
}

/// One level of nested drops. It is a guard so that a panicking destructor leaves the count right.
struct Level {
    outer_depth: usize,
}

impl Level {
    #[inline]
    fn enter(outer_depth: usize) -> Self {
        DEPTH.set(outer_depth + 1);
        Self { outer_depth }
    }
}

impl Drop for Level {
    #[inline]
    fn drop(&mut self) {
        if self.outer_depth == 0 && PUT_ASIDE.with_borrow(|values| !values.is_empty()) {
            drop_next_batches();
        }
        DEPTH.set(self.outer_depth);
    }
}

#[cold]
fn drop_next_batches() {
    // A second guard finishes the job, should one of these destructors panic.
    let unfinished = Level { outer_depth: 0 };
    loop {
        let batch = PUT_ASIDE.with_borrow_mut(|values| mem::take(&mut **values));
        if batch.is_empty() {
            break;
        }
    }
    mem::forget(unfinished);
}
