//! What questions have found, by rule and offset.

use rustc_hash::{FxHashMap, FxHashSet};

use super::subjects::Passed;
use crate::engine::forest::{EndId, NONE};
use crate::graph::RuleId;

pub(super) const UNCONFINED: u32 = u32::MAX;

/// Where can a rule end from an offset?
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
pub(super) struct Question {
    pub(super) rule: RuleId,
    pub(super) start: u32,
    /// The end of the confined part that it is in, or [`UNCONFINED`].
    pub(super) limit: u32,
    pub(super) wants_parses: bool,
    /// The rest is how errors treat its threads. It is inside a lookahead, whose failures are nobody's.
    pub(super) quiet: bool,
    /// It is under an empty label.
    pub(super) hidden: bool,
    /// It is in the subject of a `filter`.
    pub(super) filtered: bool,
    /// A `bind` has just consumed, so its start is a place that a parse has reached.
    pub(super) is_sequel: bool,
}

#[derive(Clone, Copy)]
pub(super) enum Answer {
    Nowhere,
    /// At this offset alone, with nothing to add to a script.
    Plain(u32),
    /// A part of the list of endings.
    Listed {
        first: u32,
        count: u32,
    },
}

/// An offset at which a rule ends, and its parses in the forest if they are wanted.
#[derive(Clone, Copy)]
pub(super) struct Ending {
    pub(super) at: u32,
    pub(super) end: EndId,
}

#[derive(Default)]
pub(super) struct Answers {
    pub(super) known: FxHashMap<Question, Answer>,
    endings: Vec<Ending>,
    /// The questions under way that may be asked again from inside.
    pub(super) open: FxHashSet<Question>,
    /// Those that were, each with its answer so far and the size of that.
    pub(super) growing: FxHashMap<Question, (Answer, usize)>,
    /// The answers that were found meanwhile, which may rest on those.
    pub(super) provisional: Vec<Question>,
    /// The subjects that were judged meanwhile, by their rule, span and parse.
    pub(super) judged: FxHashMap<[u32; 4], Option<Passed>>,
}

impl Answers {
    /// The answer with these endings, shortest first.
    pub(super) fn list(&mut self, endings: impl IntoIterator<Item = Ending>) -> Answer {
        let first = self.endings.len();
        self.endings.extend(endings);
        match self.endings[first..] {
            [] => Answer::Nowhere,
            [Ending { at, end: NONE }] => {
                self.endings.pop();
                Answer::Plain(at)
            }
            ref all => Answer::Listed { first: first as u32, count: all.len() as u32 },
        }
    }

    #[inline]
    pub(super) fn endings(&self, answer: Answer) -> impl Iterator<Item = Ending> {
        let (plain, listed) = match answer {
            Answer::Nowhere => (None, &[][..]),
            Answer::Plain(at) => (Some(Ending { at, end: NONE }), &[][..]),
            Answer::Listed { first, count } => {
                (None, &self.endings[first as usize..][..count as usize])
            }
        };
        plain.into_iter().chain(listed.iter().copied())
    }

    #[inline]
    pub(super) fn offsets(&self, answer: Answer) -> impl Iterator<Item = u32> {
        self.endings(answer).map(|ending| ending.at)
    }

    #[inline]
    pub(super) fn shortest(&self, answer: Answer) -> Option<usize> {
        self.offsets(answer).next().map(|at| at as usize)
    }

    /// The parses of `answer` that end at `at`, or [`NONE`] if they add nothing to a script.
    pub(super) fn end_at(&self, answer: Answer, at: u32) -> EndId {
        let Answer::Listed { first, count } = answer else { return NONE };
        let endings = &self.endings[first as usize..][..count as usize];
        endings.binary_search_by_key(&at, |it| it.at).map_or(NONE, |index| endings[index].end)
    }

    /// Forgets the questions before `at`. Tells whether an answer that is left has parses.
    pub(super) fn forget_before(&mut self, at: usize) -> bool {
        let old = std::mem::take(self);
        for (question, answer) in old.known.iter().filter(|it| it.0.start as usize >= at) {
            let answer = self.list(old.endings(*answer));
            self.known.insert(*question, answer);
        }
        self.endings.iter().any(|ending| ending.end != NONE)
    }

    pub(super) fn clear(&mut self) {
        if self.known.capacity() > 256 || self.endings.capacity() > 4096 {
            *self = Answers::default();
        }
        self.known.clear();
        self.endings.clear();
        self.open.clear();
        self.growing.clear();
        self.provisional.clear();
        self.judged.clear();
    }

    pub(super) fn bytes(&self) -> usize {
        let entries = self.known.len() + self.open.len() + self.growing.len() + self.judged.len();
        entries * 2 * size_of::<(Question, Answer)>()
            + size_of_val(&*self.endings)
            + size_of_val(&*self.provisional)
    }
}
