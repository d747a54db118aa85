//! Checks of the monoid and action laws, to run on your own types.
//!
//! Each check tries every combination of the samples that it is given, so a handful is enough. Write
//! them out, or take them from a property-testing library.
//!
//! ```
//! use update_monad::{Monoid, laws};
//!
//! #[derive(Clone, Debug, PartialEq)]
//! struct Deposit(i8);
//!
//! impl Monoid for Deposit {
//!     fn empty() -> Self { Deposit(0) }
//!     fn combine(self, next: Self) -> Self { Deposit(self.0.saturating_add(next.0)) }
//! }
//!
//! let error = laws::check_monoid(&[Deposit(100), Deposit(-100)]).unwrap_err();
//! assert_eq!(error.kind(), laws::ErrorKind::Associativity);
//! ```

use std::fmt::{self, Debug};

use crate::monoid::{Action, Monoid};

/// Checks the identity laws on each sample, and associativity on each triple of them.
///
/// # Errors
///
/// The first law found broken, with the samples that break it.
pub fn check_monoid<M: Monoid + Clone + Debug + PartialEq>(samples: &[M]) -> Result<(), Error> {
    check_monoid_by(samples, M::clone)
}

/// [`check_monoid`] for values that cannot be compared, such as functions: it compares what
/// `observe` makes of them.
///
/// # Errors
///
/// The first law found broken, with the samples that break it.
pub fn check_monoid_by<M: Monoid + Clone + Debug, T: Debug + PartialEq>(
    samples: &[M],
    observe: impl Fn(&M) -> T,
) -> Result<(), Error> {
    let empty = M::empty();
    for a in samples {
        let same = |law, other| require(law, observe(&other), observe(a), &[("a", a)]);
        same(ErrorKind::LeftIdentity, both(&empty, a))?;
        same(ErrorKind::RightIdentity, both(a, &empty))?;
    }
    for (a, b) in pairs(samples) {
        for c in samples {
            let (left, right) = (observe(&both(&both(a, b), c)), observe(&both(a, &both(b, c))));
            require(ErrorKind::Associativity, left, right, &[("a", a), ("b", b), ("c", c)])?;
        }
    }
    Ok(())
}

/// Checks on each state that the empty update changes nothing, and that each pair of updates does
/// the same combined as one after the other.
///
/// # Errors
///
/// The first law found broken, with the samples that break it.
pub fn check_action<S: Clone + Debug + PartialEq, M: Action<S> + Clone + Debug>(
    updates: &[M],
    states: &[S],
) -> Result<(), Error> {
    for s in states {
        require(ErrorKind::ActionIdentity, &M::empty().act(s.clone()), s, &[("s", s)])?;
        for (a, b) in pairs(updates) {
            let (left, right) = (both(a, b).act(s.clone()), b.act(a.act(s.clone())));
            require(ErrorKind::ActionComposition, left, right, &[("a", a), ("b", b), ("s", s)])?;
        }
    }
    Ok(())
}

fn both<M: Monoid + Clone>(first: &M, second: &M) -> M {
    first.clone().combine(second.clone())
}

fn pairs<T>(items: &[T]) -> impl Iterator<Item = (&T, &T)> {
    items.iter().flat_map(move |a| items.iter().map(move |b| (a, b)))
}

fn require<T: Debug + PartialEq>(
    kind: ErrorKind,
    left: T,
    right: T,
    samples: &[(&str, &dyn Debug)],
) -> Result<(), Error> {
    if left == right {
        return Ok(());
    }
    let samples: Vec<_> =
        samples.iter().map(|(name, value)| format!("{name} = {value:?}")).collect();
    Err(Error { kind, counterexample: format!("{}: {left:?} != {right:?}", samples.join(", ")) })
}

/// A broken law. It displays the law and a counterexample.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Error {
    kind: ErrorKind,
    counterexample: String,
}

/// The law that was broken.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ErrorKind {
    /// `empty().combine(a) == a`
    LeftIdentity,
    /// `a.combine(empty()) == a`
    RightIdentity,
    /// `a.combine(b).combine(c) == a.combine(b.combine(c))`
    Associativity,
    /// `empty().act(s) == s`
    ActionIdentity,
    /// `a.combine(b).act(s) == b.act(a.act(s))`
    ActionComposition,
}

impl Error {
    /// The law that was broken.
    pub fn kind(&self) -> ErrorKind {
        self.kind
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let law = match self.kind {
            ErrorKind::LeftIdentity => "empty().combine(a) == a",
            ErrorKind::RightIdentity => "a.combine(empty()) == a",
            ErrorKind::Associativity => "a.combine(b).combine(c) == a.combine(b.combine(c))",
            ErrorKind::ActionIdentity => "empty().act(s) == s",
            ErrorKind::ActionComposition => "a.combine(b).act(s) == b.act(a.act(s))",
        };
        write!(f, "the law `{law}` fails for {}", self.counterexample)
    }
}

impl std::error::Error for Error {}
