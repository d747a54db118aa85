//! What failed attempts teach about input that is read again.
//!
//! In `atom ".." e / atom` the second branch reads all that the first did, with each fork inside it. Unless
//! those go straight to the branch that stood, the time doubles with each level.

/// How many forks are remembered. One that is forgotten only costs time.
const FORKS: usize = 256;

/// How many failed attempts are remembered that no other contains.
const OUTERMOST: usize = 16;

#[derive(Clone, Copy)]
struct RetriedFork {
    slot: usize,
    at: usize,
    /// As in a lookahead table: contested unless it is the last branch.
    entry: u32,
}

#[derive(Clone, Copy)]
struct Failure {
    start: usize,
    /// Its length, and the lengths of those inside it.
    waste: usize,
}

#[derive(Default)]
pub(super) struct Retries {
    forks: Vec<RetriedFork>,
    failures: Vec<Failure>,
    /// Until a failed attempt has had another inside it, forks are not worth remembering.
    has_nested: bool,
}

impl Retries {
    /// Notes that no branch before that of `entry` leads on from the fork at `slot` and the offset `at`.
    #[inline]
    pub(super) fn note(&mut self, slot: usize, at: usize, entry: u32) {
        if self.forks.is_empty() && self.has_nested {
            self.forks = vec![RetriedFork { slot: usize::MAX, at: 0, entry: 0 }; FORKS];
        }
        if let Some(fork) = self.forks.get_mut(index(slot, at)) {
            *fork = RetriedFork { slot, at, entry };
        }
    }

    pub(super) fn entry(&self, slot: usize, at: usize) -> Option<u32> {
        let retry = self.forks.get(index(slot, at));
        retry.filter(|it| (it.slot, it.at) == (slot, at)).map(|it| it.entry)
    }

    /// Notes a failed attempt, and gives the input that it and those inside it read in vain.
    #[inline]
    pub(super) fn waste(&mut self, start: usize, end: usize) -> usize {
        let mut waste = end - start;
        while let Some(inner) = self.failures.pop_if(|it| it.start >= start) {
            (waste, self.has_nested) = (waste + inner.waste, true);
        }
        if self.failures.len() == 2 * OUTERMOST {
            self.failures.drain(..OUTERMOST);
        }
        self.failures.push(Failure { start, waste });
        waste
    }

    /// The last failed attempt has read `length` bytes at `at` that need not be read again.
    #[inline]
    pub(super) fn refund(&mut self, at: usize, length: usize) {
        if let Some(last) = self.failures.last_mut().filter(|it| it.start <= at) {
            last.waste = last.waste.saturating_sub(length);
        }
    }
}

#[inline]
fn index(slot: usize, at: usize) -> usize {
    at.wrapping_add(slot.wrapping_mul(37)) % FORKS
}
