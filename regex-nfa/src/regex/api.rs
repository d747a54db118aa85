//! The regex over text.

use std::borrow::Cow;
use std::fmt;
use std::str::FromStr;
use std::sync::Arc;

use super::captures::{Captures, Match};
use super::engine::Engine;
use super::iter::{CaptureMatches, CaptureNames, Matches, Split};
use super::matcher::Matcher;
use super::replace::Replacer;
use super::searcher::Searcher;
use crate::error::Error;
use crate::limits::Limits;

/// A compiled text pattern, with the syntax and the results of the
/// [`regex`](https://docs.rs/regex) crate. It is cheap to clone, and threads can share it.
///
/// A search finds the match that starts leftmost, and of those the one that the pattern prefers.
/// For every pattern it takes time linear in the text. An iterator makes one search for each
/// match, and a search may read past its match, so patterns such as `.*z|a` iterate in quadratic
/// time. A [`Lexer`](crate::Lexer) never does.
///
/// ```
/// use regex_nfa::Regex;
///
/// let pair = Regex::new(r"(\w+)=(\d+)")?;
/// assert_eq!(pair.find("set x=1, y=22").unwrap().as_str(), "x=1");
/// assert_eq!(pair.replace_all("set x=1, y=22", "$2=$1"), "set 1=x, 22=y");
/// assert!(pair.is_whole_match("x=1"));
/// # Ok::<(), regex_nfa::Error>(())
/// ```
#[derive(Clone)]
pub struct Regex(Arc<Engine>);

impl Regex {
    /// Compiles a pattern.
    ///
    /// # Errors
    ///
    /// If the pattern is not well formed, or is past the default [`Limits`].
    pub fn new(re: &str) -> Result<Regex, Error> {
        Self::with_limits(re, Limits::default())
    }

    /// Compiles a pattern within the given limits.
    ///
    /// # Errors
    ///
    /// If the pattern is not well formed, or is past the limits.
    pub fn with_limits(re: &str, limits: Limits) -> Result<Regex, Error> {
        Ok(Regex(Arc::new(Engine::new(re, limits)?)))
    }

    /// The pattern.
    pub fn as_str(&self) -> &str {
        &self.0.pattern
    }

    /// Whether there is a match anywhere in `haystack`.
    pub fn is_match(&self, haystack: &str) -> bool {
        Searcher::new(&self.0).is_match(haystack)
    }

    /// The first match.
    pub fn find<'h>(&self, haystack: &'h str) -> Option<Match<'h>> {
        self.find_iter(haystack).next()
    }

    /// The first match that starts at the byte `start` or later. Unlike a search of a slice, it
    /// sees what comes before, for `^` and `\b`. There is none past the end.
    ///
    /// ```
    /// let word = regex_nfa::Regex::new(r"\b\w+")?;
    /// assert_eq!(word.find_at("one two", 1).unwrap().range(), 4..7);
    /// # Ok::<(), regex_nfa::Error>(())
    /// ```
    pub fn find_at<'h>(&self, haystack: &'h str, start: usize) -> Option<Match<'h>> {
        let start = (start..=haystack.len()).find(|&at| haystack.is_char_boundary(at))?;
        Some(Match::new(haystack, Searcher::new(&self.0).find(haystack, start)?))
    }

    /// Each match in turn. They do not overlap, and none is empty where the last one ended.
    pub fn find_iter<'r, 'h>(&'r self, haystack: &'h str) -> Matches<'r, 'h> {
        Matches::new(Searcher::new(&self.0), haystack)
    }

    /// The first match, with its groups.
    pub fn captures<'h>(&self, haystack: &'h str) -> Option<Captures<'h>> {
        self.captures_iter(haystack).next()
    }

    /// Each match in turn, with its groups.
    pub fn captures_iter<'r, 'h>(&'r self, haystack: &'h str) -> CaptureMatches<'r, 'h> {
        CaptureMatches(self.find_iter(haystack))
    }

    /// The name of each group, from group 0 on.
    pub fn capture_names(&self) -> CaptureNames<'_> {
        let mut names = vec![None; self.0.nfa.group_count()];
        self.0.names.iter().for_each(|(name, &group)| names[group] = Some(&**name));
        CaptureNames(names.into_iter())
    }

    /// The text before, between and after the matches. Any piece may be empty.
    ///
    /// ```
    /// let comma = regex_nfa::Regex::new(", *")?;
    /// assert!(comma.split("a, b,,c,").eq(["a", "b", "", "c", ""]));
    /// # Ok::<(), regex_nfa::Error>(())
    /// ```
    pub fn split<'r, 'h>(&'r self, haystack: &'h str) -> Split<'r, 'h> {
        Split::new(self.find_iter(haystack))
    }

    /// Replaces the first match. If there is none, `haystack` is not copied.
    pub fn replace<'h, R: Replacer>(&self, haystack: &'h str, rep: R) -> Cow<'h, str> {
        self.replacen(haystack, 1, rep)
    }

    /// Replaces every match. If there is none, `haystack` is not copied.
    pub fn replace_all<'h, R: Replacer>(&self, haystack: &'h str, rep: R) -> Cow<'h, str> {
        self.replacen(haystack, 0, rep)
    }

    /// Replaces the first `limit` matches, or all if `limit` is 0. If there is none, `haystack` is
    /// not copied.
    pub fn replacen<'h, R: Replacer>(
        &self,
        haystack: &'h str,
        limit: usize,
        mut rep: R,
    ) -> Cow<'h, str> {
        let count = if limit == 0 { usize::MAX } else { limit };
        let (mut replaced, mut copied) = (String::new(), None);
        let mut copy_up_to = |found: Match<'_>, replaced: &mut String| {
            replaced.push_str(&haystack[copied.replace(found.end()).unwrap_or(0)..found.start()]);
        };
        if let Some(fixed) = rep.no_expansion() {
            for found in self.find_iter(haystack).take(count) {
                copy_up_to(found, &mut replaced);
                replaced.push_str(&fixed);
            }
        } else {
            for groups in self.captures_iter(haystack).take(count) {
                copy_up_to(groups.get_match(), &mut replaced);
                rep.replace_append(&groups, &mut replaced);
            }
        }
        copied.map_or(Cow::Borrowed(haystack), |end| Cow::Owned(replaced + &haystack[end..]))
    }

    /// Whether all of `haystack` matches, by any path: `a|ab` matches all of `ab`.
    pub fn is_whole_match(&self, haystack: &str) -> bool {
        self.longest_prefix(haystack) == Some(haystack.len())
    }

    /// The length of the longest match at the start of `haystack`. The order of alternatives and
    /// the laziness of repeats make no difference.
    ///
    /// ```
    /// let operator = regex_nfa::Regex::new("<|<=")?;
    /// assert_eq!(operator.find("<= 1").unwrap().end(), 1);
    /// assert_eq!(operator.longest_prefix("<= 1"), Some(2));
    /// # Ok::<(), regex_nfa::Error>(())
    /// ```
    pub fn longest_prefix(&self, haystack: &str) -> Option<usize> {
        Searcher::new(&self.0).longest_prefix(haystack)
    }

    /// A whole match that takes its text in chunks.
    pub fn matcher(&self) -> Matcher {
        Matcher::new(Arc::clone(&self.0))
    }
}

/// A pattern that matches exactly this text, with every special character escaped.
///
/// ```
/// assert_eq!(regex_nfa::escape("1+1"), r"1\+1");
/// ```
pub fn escape(pattern: &str) -> String {
    regex_syntax::escape(pattern)
}

impl FromStr for Regex {
    type Err = Error;

    fn from_str(pattern: &str) -> Result<Self, Error> {
        Regex::new(pattern)
    }
}

/// Writes the pattern.
impl fmt::Display for Regex {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.as_str())
    }
}

impl fmt::Debug for Regex {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Regex").field(&self.as_str()).finish()
    }
}
