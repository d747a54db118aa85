//! Chooses the engine for each question.

use std::ops::Range;
use std::sync::Arc;

use super::dfa::TextDfa;
use super::engine::{Engine, Scratch};
use crate::run::{Keep, Mark, Want};
use crate::text::Reading;

/// What a candidate costs besides the bytes that the DFA reads, counted in such bytes.
const CANDIDATE_COST: usize = 10;

/// A state of the run that tries all starts holds every entry of the NFA. So many of them make a
/// byte of that run cost one more, as its states crowd the cache.
const ENTRIES_PER_COST: usize = 64;

/// With this much debt a search stops trying candidates, which keeps it linear.
const MAX_DEBT: usize = 1024;

/// Searching this many bytes without candidates takes one off the debt.
const FORGIVEN_EVERY: usize = 32;

/// An engine, and scratch space on loan from it.
#[derive(Debug)]
pub(super) struct Searcher<'r> {
    pub(super) engine: &'r Arc<Engine>,
    scratch: Option<Box<Scratch>>,
}

/// A match whose start may be known only to be no earlier.
struct Found {
    span: Range<usize>,
    is_start_exact: bool,
}

impl<'r> Searcher<'r> {
    pub(super) fn new(engine: &'r Arc<Engine>) -> Self {
        Searcher { engine, scratch: engine.pool.take() }
    }

    pub(super) fn is_match(&mut self, text: &str) -> bool {
        self.find_end::<true>(text, 0).is_some()
    }

    /// The leftmost-first match that starts at `from` or later.
    #[inline]
    pub(super) fn find(&mut self, text: &str, from: usize) -> Option<Range<usize>> {
        let Found { mut span, is_start_exact } = self.find_end::<false>(text, from)?;
        if !is_start_exact {
            let dfa =
                own(&mut self.scratch.get_or_insert_default().backwards, &self.engine.backwards);
            let start = dfa.backwards(&self.engine.alphabet, text, span.start, span.end);
            span.start = start.expect("a match ends here");
        }
        Some(span)
    }

    /// Asks the DFA, unless the pattern is a list of words that has proved too large for it.
    #[inline]
    fn find_end<const EARLIEST: bool>(&mut self, text: &str, from: usize) -> Option<Found> {
        let words = self.engine.words.as_ref();
        if words.is_none() || !self.has_overflowed() {
            let found = self.run_dfa::<EARLIEST>(text, from);
            if words.is_none() || !self.has_overflowed() {
                return found;
            }
        }
        Some(Found { span: words?.find(text, from)?, is_start_exact: true })
    }

    fn has_overflowed(&self) -> bool {
        let dfas = self.scratch.iter().flat_map(|scratch| [&scratch.first, &scratch.backwards]);
        dfas.flatten().any(TextDfa::has_overflowed)
    }

    /// Tries an anchored run at each candidate while that pays, for then the start of the match
    /// is known. After that it tries all starts in one run.
    #[inline]
    fn run_dfa<const EARLIEST: bool>(&mut self, text: &str, mut at: usize) -> Option<Found> {
        let engine = &**self.engine;
        let Scratch { first, debt, .. } = &mut **self.scratch.get_or_insert_default();
        let dfa = own(first, &engine.first);
        if let Some(prefilter) = engine.prefilter.as_ref().filter(|_| !engine.is_anchored) {
            let byte_cost = 1 + engine.nfa.list(0).len() / ENTRIES_PER_COST;
            let mut literal = None;
            while *debt < MAX_DEBT && !dfa.has_given_up() {
                let start = prefilter.next(text, at, &mut literal)?;
                let run =
                    dfa.forwards::<EARLIEST>(&engine.alphabet, Reading::Anchored, text, start);
                if let Some(end) = run.matched {
                    *debt =
                        debt.saturating_sub((end - at).saturating_mul(byte_cost) + CANDIDATE_COST);
                    return Some(Found { span: start..end, is_start_exact: true });
                }
                let next = start + text[start..].chars().next()?.len_utf8();
                let saved = (next - at).saturating_mul(byte_cost);
                *debt = debt.saturating_sub(saved) + (run.stopped - start) + CANDIDATE_COST;
                at = next;
            }
        }
        let run = dfa.forwards::<EARLIEST>(&engine.alphabet, Reading::Searching, text, at);
        *debt = debt.saturating_sub((run.stopped - at) / FORGIVEN_EVERY + 1).min(2 * MAX_DEBT);
        Some(Found { span: at..run.matched?, is_start_exact: engine.is_anchored })
    }

    pub(super) fn longest_prefix(&mut self, text: &str) -> Option<usize> {
        let dfa = own(&mut self.scratch.get_or_insert_default().longest, self.engine.longest());
        dfa.forwards::<false>(&self.engine.alphabet, Reading::Anchored, text, 0).matched
    }

    /// Gives `read` the marks along the preferred path of the match at `span`.
    pub(super) fn with_path<T>(
        &mut self,
        text: &str,
        span: Range<usize>,
        keep: Keep,
        read: impl FnOnce(&[Mark]) -> T,
    ) -> T {
        let (nfa, scratch) = (&self.engine.nfa, self.scratch.get_or_insert_default());
        if nfa.group_count() == 1 {
            read(&[])
        } else if let Some(path) = scratch.backtracker.run(nfa, text, span.clone()) {
            read(path)
        } else {
            read(&scratch.pike.run(nfa, text, span, Want::Whole, keep).expect("the span matches").1)
        }
    }
}

#[inline]
fn own<'a>(own: &'a mut Option<TextDfa>, shared: &TextDfa) -> &'a mut TextDfa {
    own.get_or_insert_with(|| shared.clone())
}

impl Drop for Searcher<'_> {
    fn drop(&mut self) {
        if let Some(scratch) = self.scratch.take() {
            self.engine.pool.give_back(scratch);
        }
    }
}
