//! Runs all paths in lockstep and in order of preference, as Rob Pike's virtual machine does.

use std::mem;
use std::ops::Range;

use super::input::Input;
use super::trail::{Keep, Mark, NO_MARKS, Trail, Trails};
use crate::nfa::Nfa;

/// Which match a run looks for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Want {
    /// The preferred one among those that start leftmost.
    First,
    /// The longest at the start of the span.
    Longest,
    /// The preferred one of the whole span.
    Whole,
}

#[derive(Clone, Copy, Debug)]
struct Thread {
    /// The exits that it takes next.
    list: usize,
    start: usize,
    trail: Trail,
}

/// Scratch space for runs, which take time in the product of the sizes of the NFA and the input.
#[derive(Clone, Debug, Default)]
pub(crate) struct Pike {
    current: Vec<Thread>,
    next: Vec<Thread>,
    /// For each state and each list, the last step in which a thread had it.
    state_taken: Vec<u64>,
    list_taken: Vec<u64>,
    step: u64,
    trails: Trails,
}

impl Pike {
    /// The span of the match within `span`, and the marks along its path.
    pub(crate) fn run<S>(
        &mut self,
        nfa: &Nfa<S>,
        input: &(impl Input<S> + ?Sized),
        span: Range<usize>,
        want: Want,
        keep: Keep,
    ) -> Option<(Range<usize>, Vec<Mark>)> {
        self.state_taken.resize(nfa.state_count(), 0);
        self.list_taken.resize(nfa.list_count(), 0);
        self.trails.clear();
        self.next.clear();
        let mut found: Option<(Range<usize>, Trail)> = None;
        let mut at = span.start;
        loop {
            if at == span.start || (want == Want::First && found.is_none()) {
                self.next.push(Thread { list: 0, start: at, trail: NO_MARKS });
            }
            let item = input.item(at).filter(|_| at < span.end);
            mem::swap(&mut self.current, &mut self.next);
            self.next.clear();
            self.step += 1;
            'threads: for thread in &self.current {
                for exit in nfa.list(thread.list) {
                    let state = exit.target();
                    if self.state_taken[state] == self.step || !input.holds(exit.guard(), at) {
                        continue;
                    }
                    self.state_taken[state] = self.step;
                    let mut trail = || {
                        let slots = if keep == Keep::Nothing { &[] } else { nfa.marks(exit) };
                        slots
                            .iter()
                            .fold(thread.trail, |trail, &slot| self.trails.push(trail, (slot, at)))
                    };
                    if let Some((symbol, list)) = nfa.step(state) {
                        if self.list_taken[list] != self.step
                            && item.is_some_and(|(item, _)| input.matches(symbol, item))
                        {
                            self.list_taken[list] = self.step;
                            self.next.push(Thread { list, trail: trail(), ..*thread });
                        }
                    } else if want != Want::Whole || at == span.end {
                        found = Some((thread.start..at, trail()));
                        if want == Want::First {
                            break 'threads;
                        }
                    }
                }
            }
            let is_searching = want == Want::First && found.is_none();
            match item {
                Some((_, after)) if is_searching || !self.next.is_empty() => at = after,
                _ => return found.map(|(span, trail)| (span, self.trails.path(trail))),
            }
            if self.trails.is_crowded() {
                let threads = self.next.iter_mut().map(|thread| &mut thread.trail);
                let roots = threads.chain(found.as_mut().map(|found| &mut found.1)).collect();
                self.trails.collect(roots, keep, 2 * nfa.group_count());
            }
        }
    }
}
