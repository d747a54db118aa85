//! The min-heap of threads by how much they have consumed.

use std::cmp::{Ordering, Reverse};
use std::collections::BinaryHeap;

use update_monad::Consumed;

use super::frames::Thread;
use crate::engine::forest::Via;

/// A thread, and what it did since its node.
pub(super) type Arrival = (Thread, Via);

/// It is ordered by its update alone: the order of parses is in the forest.
struct Ahead(Reverse<Consumed>, Arrival);

impl Ord for Ahead {
    fn cmp(&self, other: &Self) -> Ordering {
        self.0.cmp(&other.0)
    }
}

impl PartialOrd for Ahead {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for Ahead {
    fn eq(&self, other: &Self) -> bool {
        self.0 == other.0
    }
}

impl Eq for Ahead {}

#[derive(Default)]
pub(super) struct Queue {
    /// Threads that have consumed `least`, which none has consumed less than. Most threads take the
    /// same token as the one before, and so are never sifted.
    nearest: Vec<Arrival>,
    least: Consumed,
    heap: BinaryHeap<Ahead>,
}

impl Queue {
    #[inline]
    pub(super) fn push(&mut self, consumed: Consumed, arrival: Arrival) {
        if self.nearest.is_empty() {
            self.least = self.heap.peek().map_or(consumed, |next| next.0.0);
        }
        if consumed > self.least {
            return self.heap.push(Ahead(Reverse(consumed), arrival));
        } else if consumed < self.least {
            let least = Reverse(std::mem::replace(&mut self.least, consumed));
            self.heap.extend(self.nearest.drain(..).map(|arrival| Ahead(least, arrival)));
        }
        self.nearest.push(arrival);
    }

    /// Moves all the threads that have consumed least into the empty `arrivals`.
    #[inline]
    pub(super) fn pop_least(&mut self, arrivals: &mut Vec<Arrival>) -> Option<Consumed> {
        let least = if self.nearest.is_empty() { self.heap.peek()?.0.0 } else { self.least };
        std::mem::swap(&mut self.nearest, arrivals);
        while self.heap.peek().is_some_and(|next| next.0.0 == least) {
            arrivals.extend(self.heap.pop().map(|next| next.1));
        }
        Some(least)
    }

    pub(super) fn is_empty(&self) -> bool {
        self.nearest.is_empty() && self.heap.is_empty()
    }

    pub(super) fn bytes(&self) -> usize {
        size_of_val(&*self.nearest) + self.heap.len() * size_of::<Ahead>()
    }
}
