//! Searches for a list of words whose DFA has outgrown its cache.
//!
//! A lazy DFA takes one lookup for each byte, which is several times as fast as Aho and Corasick's
//! automaton, but only while it fits. So that one is built when it is first needed.

use std::ops::Range;
use std::sync::OnceLock;

use aho_corasick::{AhoCorasick, Input, MatchKind};

#[derive(Debug)]
pub(super) struct Words {
    list: Vec<Box<[u8]>>,
    automaton: OnceLock<AhoCorasick>,
}

impl Words {
    /// `None` unless there are many.
    pub(super) fn new(list: Vec<&[u8]>) -> Option<Self> {
        const MIN_WORDS: usize = 64;
        /// The automaton numbers the cells of its states with 31 bits.
        const MAX_BYTES: usize = 1 << 26;
        let bytes: usize = list.iter().map(|word| word.len()).sum();
        (list.len() >= MIN_WORDS && bytes <= MAX_BYTES).then(|| Words {
            list: list.into_iter().map(Box::from).collect(),
            automaton: OnceLock::new(),
        })
    }

    /// The leftmost word from `from` on, and of those the first in the list.
    pub(super) fn find(&self, text: &str, from: usize) -> Option<Range<usize>> {
        let automaton = self.automaton.get_or_init(|| {
            let built =
                AhoCorasick::builder().match_kind(MatchKind::LeftmostFirst).build(&self.list);
            built.expect("the list is not too long")
        });
        automaton.find(Input::new(text).range(from..)).map(|found| found.range())
    }
}
