//! Keeps longest match linear.
//!
//! With the rules `a` and `[ab]*c`, each token of `aaa…` is found only after reading to the end.
//! Thomas Reps's remedy ("Maximal-munch tokenization in linear time") is to remember the pairs of
//! state and offset from which no rule accepts. Here they are kept only at every `SPACING`th
//! offset, and only where some scan has read far past its token.

use rustc_hash::FxHashSet;

use crate::scan::{DEAD, Machine, Progress, REJECT};

/// Also how far a scan may read past its token unrecorded.
const SPACING: usize = 32;

#[derive(Clone, Debug, Default)]
pub(super) struct DeadEnds {
    /// Offsets and states that earlier scans went through. Those scans' tokens have ended, so
    /// from any such pair that lies ahead no rule accepts.
    visited: FxHashSet<(usize, u32)>,
    /// The size at which the pairs that lie behind are next dropped.
    sweep_at: usize,
    /// How far a scan has read in vain.
    horizon: usize,
}

/// Completes the scan from `start` that has `reached` a state and an offset. There are dead ends
/// to look out for only up to their horizon, and until then a scan must not have begun.
// They go in and out by value, so that the caller's fields can stay in registers.
#[cold]
#[inline(never)]
pub(super) fn finish(
    machine: &Machine,
    input: &[u8],
    start: usize,
    reached: (u32, usize),
    mut dead_ends: Option<Box<DeadEnds>>,
) -> (Progress, Option<Box<DeadEnds>>) {
    let found = match &mut dead_ends {
        Some(dead_ends) => dead_ends.munch(machine, input, start),
        None => machine.finish(input, start, reached.0, reached.1),
    };
    if found.at - found.end > SPACING {
        let horizon = &mut dead_ends.get_or_insert_default().horizon;
        *horizon = found.at.max(*horizon);
    }
    (found, dead_ends.filter(|dead_ends| found.end < dead_ends.horizon))
}

impl DeadEnds {
    /// The longest match at `start`. The scan stops where it joins an earlier one.
    fn munch(&mut self, machine: &Machine, input: &[u8], start: usize) -> Progress {
        if self.visited.len() > self.sweep_at {
            self.visited.retain(|&(offset, _)| offset > start);
            self.sweep_at = (2 * self.visited.len()).max(self.visited.capacity() / 2);
        }
        let mut longest = Progress { state: 0, at: start, rule: REJECT, end: start };
        loop {
            let stop = input.len().min((longest.at + 1).next_multiple_of(SPACING));
            let part = machine.munch(longest.state, &input[..stop], longest.at);
            longest = match part.rule {
                REJECT => Progress { state: part.state, at: part.at, ..longest },
                _ => part,
            };
            if part.state == DEAD || stop == input.len() || !self.visited.insert((stop, part.state))
            {
                return longest;
            }
        }
    }
}
