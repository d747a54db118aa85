//! Bounds on the time and memory that a pattern may take.

use crate::error::{Error, ErrorKind};

/// The work of the subset construction that one unit of the state limit pays for.
const STEPS_PER_STATE: u64 = 2000;

/// Bounds on what a pattern may cost. Past one, construction fails with [`ErrorKind::Limit`].
///
/// Nesting has fixed bounds, which protect the stack: 250 levels in a text pattern and 1,000 in
/// a [`Re`](crate::Re).
///
/// ```
/// use regex_nfa::{ErrorKind, Limits, Scanner};
///
/// let error = Scanner::with_limits("[01]*1[01]{9}", Limits::default().states(100)).unwrap_err();
/// assert_eq!(error.kind(), ErrorKind::Limit);
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Limits {
    pub(crate) size: usize,
    states: usize,
    cache: usize,
}

impl Default for Limits {
    fn default() -> Self {
        Limits { size: 1_000_000, states: 100_000, cache: 8 << 20 }
    }
}

impl Limits {
    /// The most symbols and operators in a regex once its counted repeats are written out.
    /// It also bounds the exits of the NFA, at a few for each. The default is 1,000,000.
    #[must_use]
    pub fn size(self, size: usize) -> Self {
        // States and exits are numbered with 32 bits.
        Limits { size: size.min(1 << 28), ..self }
    }

    /// The most states of a DFA that is built in full, before it is minimized.
    /// The default is 100,000. Building may take 200 million steps, and more in proportion to a
    /// higher limit.
    #[must_use]
    pub fn states(self, states: usize) -> Self {
        Limits { states, ..self }
    }

    /// About the most bytes that each lazy DFA of a [`Regex`](crate::Regex) holds, for each
    /// thread. Too few make a search slower, but never make it fail. The default is 8 MiB.
    #[must_use]
    pub fn cache(self, bytes: usize) -> Self {
        Limits { cache: bytes, ..self }
    }

    pub(crate) fn for_dfa(&self) -> determinize::Limits {
        determinize::Limits::default()
            .states(self.states)
            .work(STEPS_PER_STATE.saturating_mul(self.states.max(Self::default().states) as u64))
            .cache(self.cache)
    }

    /// Checks the edges of an automaton in which classes are written out as ranges.
    pub(crate) fn check_edges(&self, edges: usize) -> Result<(), Error> {
        if edges / 4 > self.size { Err(self.size_error()) } else { Ok(()) }
    }

    pub(crate) fn size_error(&self) -> Error {
        let message = format!("the pattern is past the size limit of {}", self.size);
        Error::new(ErrorKind::Limit, message)
    }
}
