//! A transition of the automaton: all that the threads of a kernel do at one offset.

use super::explore::{Explorer, Marks};
use super::places::{Context, Place};
use super::sets::{KernelId, NO_THREADS, PREDICTION, ReturnedId, Sets, WaitingId};
use crate::engine::layers::Layers;
use crate::graph::{RuleId, StateId, Terminal};

/// What consumes input: a terminal, or a question with its ends. Its number is no context's and no
/// pair's.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(in crate::engine) struct Leaf(pub(in crate::engine) u32);

const TOKEN: u32 = 0b10 << 30;
const QUESTION: u32 = 0b11 << 30;

impl Leaf {
    /// Every terminal that surely takes the next byte and no more.
    pub(in crate::engine) const BYTE: Leaf = Leaf(TOKEN);

    pub(super) fn token(state: StateId) -> Self {
        Leaf(TOKEN | state)
    }

    pub(super) fn question(rule: RuleId, hidden: bool) -> Self {
        Leaf(QUESTION | rule << 1 | u32::from(hidden))
    }

    #[inline]
    pub(in crate::engine) fn from_number(number: u32) -> Option<Self> {
        (number >= TOKEN).then_some(Leaf(number))
    }

    /// Its state, or else its rule and whether errors leave that out.
    #[inline]
    pub(in crate::engine) fn as_token(self) -> Result<StateId, (RuleId, bool)> {
        match self.0.checked_sub(QUESTION) {
            None => Ok(self.0 - TOKEN),
            Some(question) => Err((question >> 1, question & 1 == 1)),
        }
    }
}

#[derive(Clone, Copy, Default)]
pub(in crate::engine) struct Closure {
    /// The threads after the next byte.
    pub(in crate::engine) after_byte: KernelId,
    /// A part of the automaton's scans: each other leaf, with the threads after it.
    pub(in crate::engine) scans: [u32; 2],
    /// The threads that make calls, and the entries of those calls. The calls of a prediction begin
    /// in its own frame, so it has no entries.
    pub(in crate::engine) callers: WaitingId,
    pub(in crate::engine) predicts: KernelId,
    /// The calls that return to earlier frames.
    pub(in crate::engine) returned: ReturnedId,
    pub(in crate::engine) marks: Marks,
    /// Whether all it does is to take the next byte, or else one token that needs no typed test.
    pub(in crate::engine) is_straight: bool,
}

impl Closure {
    /// Sums up the exploration of `kernel`.
    pub(super) fn of(
        kernel: KernelId,
        explorer: &mut Explorer,
        sets: &mut Sets,
        graph: Layers<'_>,
        scans: &mut Vec<(Leaf, KernelId)>,
    ) -> Self {
        let first_leaf =
            explorer.exits.partition_point(|exit| Leaf::from_number(exit.key).is_none());
        let (calls, leaves) = explorer.exits.split_at(first_leaf);
        let mut waiters: Vec<_> = calls.iter().map(|exit| (exit.key, exit.next)).collect();
        let (mut home, threads) = sets.threads(kernel);
        let (mut callers, mut predicts) = (NO_THREADS, NO_THREADS);
        if home == PREDICTION {
            waiters.extend(threads.iter().map(|entry| (entry.context, Place::done(entry.context))));
            home = sets.waiting(NO_THREADS, &mut waiters);
            callers = home;
        } else if !calls.is_empty() {
            let entry = |context| match sets.contexts.get(context) {
                Context::Framed { rule, .. } => {
                    Some(Place { state: graph.rule(rule).entry, context })
                }
                _ => None,
            };
            let entries: Vec<Place> = calls.iter().filter_map(|exit| entry(exit.key)).collect();
            (predicts, callers) =
                (sets.kernel(PREDICTION, entries), sets.waiting(home, &mut waiters));
        }
        let (first_scan, mut after_byte) = (scans.len(), NO_THREADS);
        for exits in leaves.chunk_by(|a, b| a.key == b.key) {
            let after = sets.kernel(home, exits.iter().map(|exit| exit.next));
            match Leaf(exits[0].key) {
                Leaf::BYTE => after_byte = after,
                leaf => scans.push((leaf, after)),
            }
        }
        let (marks, returned) = (explorer.marks, sets.returned(&mut explorer.returned));
        let is_text = |state| !matches!(graph.terminal(state), Terminal::Item { .. });
        let has_one_way = match scans[first_scan..] {
            [] => after_byte != NO_THREADS,
            [(leaf, _)] => after_byte == NO_THREADS && leaf.as_token().is_ok_and(is_text),
            _ => false,
        };
        let is_local = !marks.has_ending() && [predicts, returned] == [NO_THREADS; 2];
        let is_straight = has_one_way && is_local && !marks.is_starved;
        let scans = [first_scan as u32, scans.len() as u32];
        Closure { after_byte, scans, callers, predicts, returned, marks, is_straight }
    }
}
