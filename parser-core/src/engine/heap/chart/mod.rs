//! Reads parses from the chart of a run that is over, backwards.
//!
//! An *item* is one thread of one pair. Its *links* are the ways in which it came about, which the
//! traces of the closures and the sources of the pairs tell. The first parse follows one link from
//! each item, and a forest is made of all the links that lead to a success.

mod first;
mod links;
mod order;
mod plant;

use super::machine::Heap;
use super::run::Run;

/// What reading needs beside the chart: a cache, and room.
#[derive(Default)]
pub(super) struct ChartReader {
    stretches: first::Stretches,
    sources: links::Sources,
    backward: first::Backward,
    order: order::Order,
    planting: plant::Planting,
}

impl ChartReader {
    pub(super) fn cache_bytes(&self) -> usize {
        self.stretches.bytes()
    }

    /// Gives up room past `most` bytes.
    pub(super) fn clean(&mut self, most: usize) {
        if self.backward.room() + self.order.room() + self.planting.room() > most {
            (self.backward, self.order, self.planting) = Default::default();
        }
    }
}

impl Heap {
    /// Frees a large chart that has been read, before values are built.
    pub(super) fn drop_chart(&mut self) {
        const SMALL: usize = 1 << 20;
        if self.run.room() > SMALL {
            *self.run = Run::default();
        }
        self.reader.clean(SMALL);
    }
}
