//! Patterns as sets of strings.

use std::fmt;
use std::str::FromStr;

use determinize::{Dfa, Dot};

use crate::class::Class;
use crate::error::Error;
use crate::limits::Limits;
use crate::nfa::Nfa;
use crate::re::Re;
use crate::text::{Alphabet, Goal, Letter, Program};

/// The set of strings that match a pattern as a whole, held as a minimal DFA over characters.
///
/// Anchors and word boundaries mean what they do in [`Regex::is_whole_match`]. Groups, laziness
/// and the order of alternatives make no difference. `==` is equivalence. The result of an
/// operation keeps the [`Limits`] of its left side.
///
/// ```
/// use regex_nfa::Language;
///
/// let names = Language::new("[a-z]+")?.difference(&Language::new("if|[a-x]")?)?;
/// assert!(names.contains("iffy") && !names.contains("if"));
/// assert!(names.words().take(3).eq(["y", "z", "aa"]));
///
/// let (stars, pairs) = (Language::new("(a*b*)*")?, Language::new("(ab)*")?);
/// assert_eq!(stars, Language::new("[ab]*")?);
/// assert_eq!(stars.inclusion_counterexample(&pairs)?.as_deref(), Some("a"));
/// # Ok::<(), regex_nfa::Error>(())
/// ```
///
/// [`Regex::is_whole_match`]: crate::Regex::is_whole_match
#[derive(Clone)]
pub struct Language {
    dfa: Dfa<char>,
    pub(crate) limits: Limits,
}

impl Language {
    /// The language of a pattern.
    ///
    /// # Errors
    ///
    /// If the pattern is not well formed, could match bytes that are not UTF-8, or is past the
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
        Self::from_re(&Re::parse_within(pattern, &limits)?, limits)
    }

    /// The language of a regex that is given as a tree.
    ///
    /// # Errors
    ///
    /// If the regex is past the limits.
    pub fn from_re(re: &Re<Class>, limits: Limits) -> Result<Self, Error> {
        let nfa = Nfa::with_limits(re, limits)?;
        let alphabet = Alphabet::new(&nfa, &limits)?;
        let program = Program::new(&nfa, &alphabet, Goal::Whole, &limits)?;
        let letters =
            determinize::determinize(&program, limits.for_dfa()).map_err(Error::past_limit)?;
        let chars = spell_out(&letters.minimize(), &alphabet, &limits)?;
        Self::minimal(chars.determinize(limits.for_dfa()), limits)
    }

    fn minimal(dfa: Result<Dfa<char>, determinize::Error>, limits: Limits) -> Result<Self, Error> {
        Ok(Language { dfa: dfa.map_err(Error::past_limit)?.minimize(), limits })
    }

    /// Whether `word` is in the language.
    pub fn contains(&self, word: &str) -> bool {
        self.dfa.accepts(word.chars())
    }

    /// Whether the language has no strings.
    pub fn is_empty(&self) -> bool {
        self.dfa.is_empty()
    }

    /// Whether the language has only finitely many strings.
    pub fn is_finite(&self) -> bool {
        self.dfa.is_finite()
    }

    /// The strings, lazily: those of the fewest characters first, and then in order.
    pub fn words(&self) -> impl Iterator<Item = String> {
        self.dfa.words().map(String::from_iter)
    }

    /// The strings in either language.
    ///
    /// # Errors
    ///
    /// If the result is past the limits.
    pub fn union(&self, other: &Self) -> Result<Self, Error> {
        Self::minimal(self.dfa.union(&other.dfa, self.limits.for_dfa()), self.limits)
    }

    /// The strings in both languages.
    ///
    /// # Errors
    ///
    /// If the result is past the limits.
    pub fn intersection(&self, other: &Self) -> Result<Self, Error> {
        Self::minimal(self.dfa.intersection(&other.dfa, self.limits.for_dfa()), self.limits)
    }

    /// The strings in this language and not in `other`.
    ///
    /// # Errors
    ///
    /// If the result is past the limits.
    pub fn difference(&self, other: &Self) -> Result<Self, Error> {
        Self::minimal(self.dfa.difference(&other.dfa, self.limits.for_dfa()), self.limits)
    }

    /// All other strings.
    #[must_use]
    pub fn complement(&self) -> Self {
        Language { dfa: self.dfa.complement().minimize(), limits: self.limits }
    }

    /// Whether both languages have the same strings.
    pub fn is_equivalent(&self, other: &Self) -> bool {
        self.dfa == other.dfa
    }

    /// The first of the shortest strings that just one of the languages has, if there is any.
    pub fn equivalence_counterexample(&self, other: &Self) -> Option<String> {
        self.dfa.equivalence_counterexample(&other.dfa).map(String::from_iter)
    }

    /// Whether `other` has every string that this language has.
    ///
    /// # Errors
    ///
    /// If the search is past the limits before it has the answer.
    pub fn is_subset(&self, other: &Self) -> Result<bool, Error> {
        Ok(self.inclusion_counterexample(other)?.is_none())
    }

    /// The first of the shortest strings that this language has and `other` has not, if there is
    /// any.
    ///
    /// # Errors
    ///
    /// If the search is past the limits before it has the answer.
    pub fn inclusion_counterexample(&self, other: &Self) -> Result<Option<String>, Error> {
        let word = self.dfa.inclusion_counterexample(&other.dfa, self.limits.for_dfa());
        Ok(word.map_err(Error::past_limit)?.map(String::from_iter))
    }

    /// The minimal DFA, for all else that [`determinize`] can do with it.
    pub fn as_dfa(&self) -> &Dfa<char> {
        &self.dfa
    }

    /// The minimal DFA as Graphviz DOT.
    pub fn to_dot(&self) -> String {
        Dot::new(&self.dfa).to_string()
    }
}

/// The same automaton over the characters that its letters stand for.
fn spell_out(
    dfa: &Dfa<Letter>,
    alphabet: &Alphabet,
    limits: &Limits,
) -> Result<determinize::Nfa<char>, Error> {
    let chars = alphabet.chars();
    let mut spelled = determinize::Nfa::new();
    for _ in dfa.states() {
        spelled.add_state(());
    }
    spelled.add_start(dfa.start());
    let mut edges = 0;
    for state in dfa.states() {
        if dfa.is_accepting(state) {
            spelled.set_accepting(state, ());
        }
        for (letters, target) in dfa.transitions(state) {
            for range in letters.flat_map(|letter| &chars[letter as usize]) {
                spelled.add_range(state, range.clone(), target);
                edges += 1;
            }
        }
        limits.check_edges(edges)?;
    }
    Ok(spelled)
}

impl PartialEq for Language {
    fn eq(&self, other: &Self) -> bool {
        self.is_equivalent(other)
    }
}

impl Eq for Language {}

impl FromStr for Language {
    type Err = Error;

    fn from_str(pattern: &str) -> Result<Self, Error> {
        Language::new(pattern)
    }
}

/// Shows the first few strings.
impl fmt::Debug for Language {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut words = self.words();
        let mut set = f.debug_set();
        set.entries(words.by_ref().take(5));
        if words.next().is_some() { set.finish_non_exhaustive() } else { set.finish() }
    }
}
