//! The results of a search.

use std::fmt;
use std::ops::{Index, Range};
use std::sync::Arc;

use super::engine::Engine;
use super::searcher::Searcher;
use crate::run::{Keep, rounds};

/// A piece of the text that a regex or one of its groups matched.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Match<'h> {
    text: &'h str,
    start: usize,
    end: usize,
}

impl<'h> Match<'h> {
    #[inline]
    pub(super) fn new(text: &'h str, span: Range<usize>) -> Self {
        Match { text, start: span.start, end: span.end }
    }

    /// The offset of the first byte.
    #[inline]
    pub fn start(&self) -> usize {
        self.start
    }

    /// The offset after the last byte.
    #[inline]
    pub fn end(&self) -> usize {
        self.end
    }

    /// Both offsets.
    #[inline]
    pub fn range(&self) -> Range<usize> {
        self.start..self.end
    }

    /// The length in bytes.
    #[inline]
    pub fn len(&self) -> usize {
        self.end - self.start
    }

    /// Whether the match has no bytes.
    #[inline]
    pub fn is_empty(&self) -> bool {
        self.start == self.end
    }

    /// The text that matched.
    #[inline]
    pub fn as_str(&self) -> &'h str {
        &self.text[self.range()]
    }
}

impl fmt::Debug for Match<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Match").field(&self.range()).field(&self.as_str()).finish()
    }
}

/// The slot of a group that took no part in the match.
const UNSET: usize = usize::MAX;

/// A match, and what each capture group matched in it. Group 0 is the whole match.
///
/// Indexing by number or name gives a group's text, and panics if it has none.
///
/// ```
/// let date = regex_nfa::Regex::new(r"(?<year>\d{4})(?:-(\d\d))*")?;
/// let found = date.captures("on 2015-09-02").unwrap();
/// assert_eq!((&found["year"], &found[2]), ("2015", "02"));
///
/// let parts: Vec<_> = found.repetitions(2).iter().map(|part| part.as_str()).collect();
/// assert_eq!(parts, ["09", "02"]);
/// # Ok::<(), regex_nfa::Error>(())
/// ```
#[derive(Clone)]
pub struct Captures<'h> {
    text: &'h str,
    /// The start and the end of each group.
    slots: Vec<usize>,
    engine: Arc<Engine>,
}

impl<'h> Captures<'h> {
    pub(super) fn new(searcher: &mut Searcher<'_>, text: &'h str, span: Range<usize>) -> Self {
        let mut slots = vec![UNSET; 2 * searcher.engine.nfa.group_count()];
        (slots[0], slots[1]) = (span.start, span.end);
        searcher.with_path(text, span, Keep::Last, |path| {
            path.iter().for_each(|&(slot, at)| slots[slot as usize] = at);
        });
        Captures { text, slots, engine: Arc::clone(searcher.engine) }
    }

    /// The whole match.
    pub fn get_match(&self) -> Match<'h> {
        Match::new(self.text, self.slots[0]..self.slots[1])
    }

    /// The last match of group `i`, if there is such a group and it took part.
    #[inline]
    pub fn get(&self, i: usize) -> Option<Match<'h>> {
        let &[start, end] = self.slots.as_chunks().0.get(i)?;
        (start != UNSET).then(|| Match::new(self.text, start..end))
    }

    /// The last match of the group of this name, if there is one and it took part.
    pub fn name(&self, name: &str) -> Option<Match<'h>> {
        self.get(*self.engine.names.get(name)?)
    }

    /// The number of groups in the regex, counting group 0 and those that took no part.
    #[expect(clippy::len_without_is_empty, reason = "there is always group 0")]
    pub fn len(&self) -> usize {
        self.slots.len() / 2
    }

    /// The last match of each group, from group 0 on.
    pub fn iter(&self) -> impl ExactSizeIterator<Item = Option<Match<'h>>> {
        (0..self.len()).map(|i| self.get(i))
    }

    /// Every match of group `i`, in order. Each call goes over the whole match again.
    pub fn repetitions(&self, i: usize) -> Vec<Match<'h>> {
        if i == 0 {
            return vec![self.get_match()];
        }
        Searcher::new(&self.engine).with_path(
            self.text,
            self.get_match().range(),
            Keep::All,
            |path| rounds(path, i).map(|span| Match::new(self.text, span)).collect(),
        )
    }

    /// Every match of the group of this name, in order.
    pub fn named_repetitions(&self, name: &str) -> Vec<Match<'h>> {
        self.engine.names.get(name).map_or_else(Vec::new, |&i| self.repetitions(i))
    }
}

impl Index<usize> for Captures<'_> {
    type Output = str;

    fn index(&self, i: usize) -> &str {
        self.get(i).unwrap_or_else(|| panic!("no match for group {i}")).as_str()
    }
}

impl Index<&str> for Captures<'_> {
    type Output = str;

    fn index(&self, name: &str) -> &str {
        self.name(name).unwrap_or_else(|| panic!("no match for group {name:?}")).as_str()
    }
}

impl fmt::Debug for Captures<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("Captures")?;
        f.debug_list().entries(self.iter()).finish()
    }
}
