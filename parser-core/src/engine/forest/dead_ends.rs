//! Where a walk has come to nothing, because each way on made a rule contain itself.
//!
//! Whether a walk can go on from a place depends only on the cyclic ends that the place's call has
//! finished at that offset, and more of them never help. Without this memory, a walk would find that
//! out again for every parse of the calls before the place.

use std::collections::BTreeMap;

use super::links::EndId;

/// A return to a place, from which no parse has come yet.
pub(super) struct Attainment {
    pub(super) place: u32,
    /// The choices that were open.
    pub(super) choices: usize,
    /// The cyclic ends that matter there, sorted.
    pub(super) finished: Vec<EndId>,
}

#[derive(Default)]
pub(super) struct DeadEnds {
    /// Most walks never back up, and keep no record.
    pub(super) is_watching: bool,
    arrivals: Vec<Attainment>,
    /// By place: the sets of finished ends with which it has failed.
    failed: BTreeMap<u32, Vec<Vec<EndId>>>,
    bytes: usize,
}

impl DeadEnds {
    pub(super) fn arrive(&mut self, arrival: Attainment) {
        self.bytes += bytes_of(&arrival.finished);
        self.arrivals.push(arrival);
    }

    pub(super) fn bytes(&self) -> usize {
        self.bytes
    }

    /// `finished` is asked only if the place has failed before.
    #[inline]
    pub(super) fn is_dead(&self, place: u32, finished: impl FnOnce() -> Vec<EndId>) -> bool {
        self.failed.get(&place).is_some_and(|sets| {
            let finished = finished();
            sets.iter().any(|set| set.iter().all(|end| finished.binary_search(end).is_ok()))
        })
    }

    /// The walk backs up to the choice with this index, and keeps so many places.
    #[inline]
    pub(super) fn back_up(&mut self, choice: usize, places: u32) {
        if !self.is_watching {
            return;
        }
        while let Some(arrival) = self.arrivals.pop_if(|arrival| arrival.choices > choice) {
            self.failed.entry(arrival.place).or_default().push(arrival.finished);
        }
        let dropped = self.failed.split_off(&places);
        self.bytes -= dropped.values().flatten().map(|set| bytes_of(set)).sum::<usize>();
    }

    /// All the arrivals so far have led to a parse.
    #[inline]
    pub(super) fn succeed(&mut self) {
        self.bytes -= self.arrivals.drain(..).map(|it| bytes_of(&it.finished)).sum::<usize>();
    }
}

fn bytes_of(finished: &[EndId]) -> usize {
    2 * size_of::<Attainment>() + size_of_val(finished)
}
