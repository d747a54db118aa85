//! Finds the path of a short match depth first, which is quicker than running all paths.
//! It never tries a list twice at one offset, so it has the same bound on time.

use std::ops::Range;

use super::input::Input;
use super::trail::Mark;
use crate::nfa::Nfa;

/// The most pairs of list and offset that are kept track of.
const MAX_PAIRS: usize = 1 << 18;

/// Exits that are still to be tried.
#[derive(Clone, Copy, Debug)]
struct Choice {
    list: usize,
    exit: usize,
    at: usize,
    marks: usize,
}

/// Scratch space for runs.
#[derive(Clone, Debug, Default)]
pub(crate) struct Backtracker {
    tried: Vec<u64>,
    choices: Vec<Choice>,
    path: Vec<Mark>,
}

impl Backtracker {
    /// The marks along the preferred path that matches all of `span`. `None` if there is no such
    /// path, or the span is too long for this NFA.
    pub(crate) fn run<S>(
        &mut self,
        nfa: &Nfa<S>,
        input: &(impl Input<S> + ?Sized),
        span: Range<usize>,
    ) -> Option<&[Mark]> {
        let pairs = (span.len() + 1).checked_mul(nfa.list_count()).filter(|&n| n <= MAX_PAIRS)?;
        self.tried.clear();
        self.tried.resize(pairs.div_ceil(64), 0);
        self.choices.clear();
        let mut choice = Choice { list: 0, exit: 0, at: span.start, marks: 0 };
        'choices: loop {
            let Choice { list, at, marks, .. } = choice;
            self.path.truncate(marks);
            let item = input.item(at).filter(|_| at < span.end);
            let exits = nfa.list(list);
            for (index, exit) in exits.iter().enumerate().skip(choice.exit) {
                let next = match (nfa.step(exit.target()), item) {
                    (Some((symbol, list)), Some((item, after))) if input.matches(symbol, item) => {
                        Some((list, after))
                    }
                    (None, None) => None,
                    _ => continue,
                };
                if !input.holds(exit.guard(), at) {
                    continue;
                }
                if let Some((list, after)) = next {
                    let pair = (after - span.start) * nfa.list_count() + list;
                    let (word, bit) = (&mut self.tried[pair / 64], 1 << (pair % 64));
                    if *word & bit != 0 {
                        continue;
                    }
                    *word |= bit;
                }
                self.path.extend(nfa.marks(exit).iter().map(|&slot| (slot, at)));
                let Some((list, at)) = next else {
                    return Some(&self.path);
                };
                if index + 1 < exits.len() {
                    self.choices.push(Choice { exit: index + 1, ..choice });
                }
                choice = Choice { list, exit: 0, at, marks: self.path.len() };
                continue 'choices;
            }
            choice = self.choices.pop()?;
        }
    }
}
