//! One match after another.

use std::fmt;
use std::iter::FusedIterator;

use super::captures::{Captures, Match};
use super::searcher::Searcher;

/// The iterator of [`Regex::find_iter`](crate::Regex::find_iter).
#[must_use = "iterators are lazy and do nothing unless consumed"]
pub struct Matches<'r, 'h> {
    searcher: Searcher<'r>,
    text: &'h str,
    last_end: Option<usize>,
}

impl<'r, 'h> Matches<'r, 'h> {
    pub(super) fn new(searcher: Searcher<'r>, text: &'h str) -> Self {
        Matches { searcher, text, last_end: None }
    }
}

impl<'h> Iterator for Matches<'_, 'h> {
    type Item = Match<'h>;

    fn next(&mut self) -> Option<Match<'h>> {
        let mut from = self.last_end.unwrap_or(0);
        loop {
            let span = self.searcher.find(self.text, from)?;
            if self.last_end.replace(span.end) != Some(span.end) {
                return Some(Match::new(self.text, span));
            }
            // An empty match does not count where the last match ended.
            from += self.text[from..].chars().next()?.len_utf8();
        }
    }
}

impl FusedIterator for Matches<'_, '_> {}

impl fmt::Debug for Matches<'_, '_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Matches").field("last_end", &self.last_end).finish_non_exhaustive()
    }
}

/// The iterator of [`Regex::captures_iter`](crate::Regex::captures_iter).
#[derive(Debug)]
#[must_use = "iterators are lazy and do nothing unless consumed"]
pub struct CaptureMatches<'r, 'h>(pub(super) Matches<'r, 'h>);

impl<'h> Iterator for CaptureMatches<'_, 'h> {
    type Item = Captures<'h>;

    fn next(&mut self) -> Option<Captures<'h>> {
        let span = self.0.next()?.range();
        Some(Captures::new(&mut self.0.searcher, self.0.text, span))
    }
}

impl FusedIterator for CaptureMatches<'_, '_> {}

/// The iterator of [`Regex::split`](crate::Regex::split).
#[derive(Debug)]
#[must_use = "iterators are lazy and do nothing unless consumed"]
pub struct Split<'r, 'h> {
    matches: Matches<'r, 'h>,
    /// Where the next piece starts, unless the last one has been given.
    start: Option<usize>,
}

impl<'r, 'h> Split<'r, 'h> {
    pub(super) fn new(matches: Matches<'r, 'h>) -> Self {
        Split { matches, start: Some(0) }
    }
}

impl<'h> Iterator for Split<'_, 'h> {
    type Item = &'h str;

    fn next(&mut self) -> Option<&'h str> {
        let (text, start) = (self.matches.text, self.start?);
        let found = self.matches.next();
        self.start = found.map(|found| found.end());
        Some(&text[start..found.map_or(text.len(), |found| found.start())])
    }
}

impl FusedIterator for Split<'_, '_> {}

/// The iterator of [`Regex::capture_names`](crate::Regex::capture_names).
#[derive(Clone, Debug)]
#[must_use = "iterators are lazy and do nothing unless consumed"]
pub struct CaptureNames<'r>(pub(super) std::vec::IntoIter<Option<&'r str>>);

impl<'r> Iterator for CaptureNames<'r> {
    type Item = Option<&'r str>;

    fn next(&mut self) -> Option<Self::Item> {
        self.0.next()
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        self.0.size_hint()
    }
}

impl ExactSizeIterator for CaptureNames<'_> {}

impl FusedIterator for CaptureNames<'_> {}
