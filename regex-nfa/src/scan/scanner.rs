//! One token pattern, matched at the start of the input.

use std::fmt;
use std::ops::RangeInclusive;
use std::sync::Arc;

use determinize::Dfa;

use super::build::Rules;
use super::machine::Machine;
use super::rows::Dash;
use super::table::{DEAD, Progress, REJECT};
use crate::error::Error;
use crate::language::Language;
use crate::limits::Limits;
use crate::re::Re;
use crate::syntax::{Mode, Unit};

/// A token pattern as a minimal DFA over bytes, which finds its longest match at the start of
/// the input. It allocates nothing while it runs, and is cheap to clone.
///
/// The pattern may match the empty string. It may have no lazy repeat and no assertion.
///
/// ```
/// use regex_nfa::Scanner;
///
/// let number = Scanner::new(r"[0-9]+(\.[0-9]+)?")?;
/// assert_eq!(number.longest_prefix(b"3.14 apples"), Some(4));
/// assert_eq!(number.longest_prefix(b"3.x"), Some(1));
/// assert_eq!(number.scan(b"3.x").read, 2);
/// # Ok::<(), regex_nfa::Error>(())
/// ```
#[derive(Clone)]
pub struct Scanner {
    machine: Arc<Machine>,
}

/// What a [`Scanner`] found.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Scan {
    /// The length of the longest match.
    pub longest: Option<usize>,
    /// How many bytes were taken before no match could follow, or the input ended.
    pub read: usize,
}

/// A state of a [`Scanner`]. Any other scanner may panic on it, or give wrong answers.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct ScanState(u32);

impl Scanner {
    /// Compiles a pattern for UTF-8 text. A match never ends inside a character.
    ///
    /// # Errors
    ///
    /// If the pattern is not well formed, has a lazy repeat or an assertion, or is past the
    /// default [`Limits`].
    pub fn new(pattern: &str) -> Result<Self, Error> {
        Self::with_limits(pattern, Limits::default())
    }

    /// Like [`new`](Self::new), within the given limits.
    ///
    /// # Errors
    ///
    /// As for [`new`](Self::new).
    pub fn with_limits(pattern: &str, limits: Limits) -> Result<Self, Error> {
        Self::compile(limits, |rules| rules.add_pattern(pattern, Mode::Text))
    }

    /// Compiles a pattern for any bytes: `\xFF` is that byte, `.` is any byte but a line feed,
    /// and `\w` is ASCII. The flag `(?u)` brings back characters.
    ///
    /// # Errors
    ///
    /// As for [`new`](Self::new).
    pub fn bytes(pattern: &str) -> Result<Self, Error> {
        Self::compile(Limits::default(), |rules| rules.add_pattern(pattern, Mode::Bytes))
    }

    /// Compiles a regex whose symbols are ranges of bytes.
    ///
    /// ```
    /// use regex_nfa::{Limits, Re, Scanner};
    ///
    /// let digits = Scanner::from_re(&Re::Sym(b'0'..=b'9').plus(), Limits::default().states(10))?;
    /// assert!(digits.is_whole_match(b"2024"));
    /// # Ok::<(), regex_nfa::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If the regex has a lazy repeat or an assertion, or is past the limits.
    pub fn from_re(re: &Re<RangeInclusive<u8>>, limits: Limits) -> Result<Self, Error> {
        Self::compile(limits, |rules| rules.add(re, |bytes| Unit::Byte(bytes.clone())))
    }

    /// The scanner for the strings of `language`, in UTF-8.
    ///
    /// ```
    /// use regex_nfa::{Language, Scanner};
    ///
    /// let names = Language::new("[a-z]+")?.difference(&Language::new("if|else")?)?;
    /// let name = Scanner::from_language(&names)?;
    /// assert!(name.is_whole_match(b"iffy") && !name.is_whole_match(b"if"));
    /// // The longest name at the start of a keyword is a part of it.
    /// assert_eq!(name.longest_prefix(b"else"), Some(3));
    /// # Ok::<(), regex_nfa::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If the DFA over bytes is past the limits that `language` was built with.
    pub fn from_language(language: &Language) -> Result<Self, Error> {
        Self::compile(language.limits, |rules| Ok(rules.add_words(language.as_dfa())))
    }

    /// The scanner for the words that `dfa` accepts.
    pub fn from_dfa<L>(dfa: &Dfa<u8, (), L>) -> Self {
        Scanner { machine: Arc::new(Machine::new(&dfa.minimize().map_values(|()| 0))) }
    }

    fn compile(
        limits: Limits,
        add: impl FnOnce(&mut Rules) -> Result<bool, Error>,
    ) -> Result<Self, Error> {
        let mut rules = Rules::new(limits);
        add(&mut rules)?;
        Ok(Scanner { machine: Arc::new(Machine::new(&rules.to_dfa()?)) })
    }

    /// The length of the longest match at the start of `input`.
    #[inline(always)]
    pub fn longest_prefix(&self, input: &[u8]) -> Option<usize> {
        self.scan(input).longest
    }

    /// The longest match at the start of `input`, and how far the scanner read to find it.
    #[inline(always)]
    pub fn scan(&self, input: &[u8]) -> Scan {
        match self.machine.leap(input) {
            Ok(end) => Scan { longest: Some(end), read: end },
            Err((state, at)) => self.scan_from(state, input, at),
        }
    }

    #[inline(never)]
    fn scan_from(&self, state: u32, input: &[u8], at: usize) -> Scan {
        match self.machine.dash(state, input, at) {
            Dash::Token { end, .. } => Scan { longest: Some(end), read: end },
            Dash::Failed { at } => Scan { longest: None, read: at },
            Dash::Unsure { state, at } => Scan::of(self.machine.finish(input, 0, state, at)),
        }
    }

    /// Whether all of `input` matches.
    #[inline]
    pub fn is_whole_match(&self, input: &[u8]) -> bool {
        /// Up to this length, skipping runs saves less than its mispredicted branches cost.
        const SHORT: usize = 96;
        if input.len() <= SHORT {
            return self.machine.accepts(input);
        }
        self.longest_prefix(input) == Some(input.len())
    }

    /// The state before any input.
    #[inline]
    pub fn start(&self) -> ScanState {
        ScanState(0)
    }

    /// The state after `byte`, or `None` if no match goes on that way.
    #[inline]
    pub fn step(&self, state: ScanState, byte: u8) -> Option<ScanState> {
        alive(self.machine.step(state.0, byte))
    }

    /// Whether the input that led to `state` matches.
    #[inline]
    pub fn is_accepting(&self, state: ScanState) -> bool {
        self.machine.rule(state.0) != REJECT
    }

    /// Whether more input could make a longer match.
    #[inline]
    pub fn can_continue(&self, state: ScanState) -> bool {
        self.machine.has_edges(state.0)
    }

    /// Scans one more chunk from `state`. Offsets count from the start of the chunk, so the
    /// longest match is at least `Some(0)` if `state` accepts. The new state is returned if
    /// all of the chunk was taken.
    ///
    /// ```
    /// let word = regex_nfa::Scanner::new("[a-z]+")?;
    /// let (_, state) = word.resume(word.start(), b"hel");
    /// let (scan, state) = word.resume(state.unwrap(), b"lo, world");
    /// assert_eq!((scan.longest, state), (Some(2), None));
    /// # Ok::<(), regex_nfa::Error>(())
    /// ```
    #[inline]
    pub fn resume(&self, state: ScanState, chunk: &[u8]) -> (Scan, Option<ScanState>) {
        if let Dash::Token { end, .. } = self.machine.dash(state.0, chunk, 0)
            && end < chunk.len()
        {
            return (Scan { longest: Some(end), read: end }, None);
        }
        let progress = self.machine.munch(state.0, chunk, 0);
        (Scan::of(progress), alive(progress.state))
    }

    /// The number of states, without the dead one.
    pub fn state_count(&self) -> usize {
        self.machine.state_count()
    }
}

#[inline]
fn alive(state: u32) -> Option<ScanState> {
    (state != DEAD).then_some(ScanState(state))
}

impl Scan {
    #[inline(always)]
    fn of(progress: Progress) -> Self {
        Scan { longest: (progress.rule != REJECT).then_some(progress.end), read: progress.at }
    }
}

impl fmt::Debug for Scanner {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Scanner").field("states", &self.state_count()).finish_non_exhaustive()
    }
}
