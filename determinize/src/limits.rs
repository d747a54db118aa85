//! Budgets for the constructions that can blow up.

use crate::error::{Error, ErrorKind};

/// How large an automaton may grow.
///
/// ```
/// let limits = determinize::Limits::default().states(10_000).memory(16 << 20);
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Limits {
    states: usize,
    memory: usize,
    steps: u64,
    pub(crate) cache: usize,
}

impl Default for Limits {
    fn default() -> Self {
        Self { states: 1 << 20, memory: 256 << 20, steps: u64::MAX, cache: 2 << 20 }
    }
}

impl Limits {
    /// The most states that an eager construction may make, the dead one aside.
    /// The default is 1,048,576.
    #[must_use]
    pub fn states(self, states: usize) -> Self {
        Self { states: states.min(i32::MAX as usize), ..self }
    }

    /// About the most bytes that an eager construction may hold in states and transitions.
    /// The default is 256 MiB.
    #[must_use]
    pub fn memory(self, bytes: usize) -> Self {
        Self { memory: bytes, ..self }
    }

    /// About the most edges of the NFA that an eager subset construction may follow. This bounds
    /// its time where subsets are few and large, and is not checked for small NFAs, where
    /// [`Limits::states`] does. By default there is no bound.
    #[must_use]
    pub fn work(self, steps: u64) -> Self {
        Self { steps, ..self }
    }

    /// About the most bytes of states that a [`LazyDfa`](crate::LazyDfa) keeps. It always has room
    /// for the current state, and never uses more than 2 GiB. The default is 2 MiB.
    #[must_use]
    pub fn cache(self, bytes: usize) -> Self {
        Self { cache: bytes.min(i32::MAX as usize), ..self }
    }

    #[inline]
    pub(crate) fn check_steps(&self, steps: u64) -> Result<(), Error> {
        if steps <= self.steps {
            return Ok(());
        }
        let message = format!("building the automaton exceeds the limit of {} steps", self.steps);
        Err(Error::new(ErrorKind::WorkLimit, message))
    }

    #[inline]
    pub(crate) fn check(&self, states: usize, bytes: usize) -> Result<(), Error> {
        let (kind, limit, unit) = if states > self.states {
            (ErrorKind::StateLimit, self.states, "states")
        } else if bytes > self.memory {
            (ErrorKind::MemoryLimit, self.memory, "bytes of memory")
        } else {
            return Ok(());
        };
        Err(Error::new(kind, format!("the automaton exceeds the limit of {limit} {unit}")))
    }
}
