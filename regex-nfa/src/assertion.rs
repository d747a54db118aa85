//! Conditions on a position in the input.

use std::fmt;

use regex_syntax::hir::{Look, LookSet};

/// A condition on a position, which consumes nothing: an anchor, a word boundary, or several
/// of them at once.
///
/// The conditions on lines and words come from text patterns only.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Assertion(u32);

impl Assertion {
    /// Holds everywhere.
    pub const ALWAYS: Self = Assertion(0);
    /// Holds before the first item of the input.
    pub const START: Self = Self::of(Look::Start);
    /// Holds after the last item of the input.
    pub const END: Self = Self::of(Look::End);

    pub(crate) const fn of(look: Look) -> Self {
        Assertion(look.as_repr())
    }

    pub(crate) const fn and(self, other: Self) -> Self {
        Assertion(self.0 | other.0)
    }

    /// Whether every condition of `other` is among those of `self`.
    #[inline]
    pub(crate) fn implies(self, other: Self) -> bool {
        other.0 & !self.0 == 0
    }

    pub(crate) fn looks(self) -> LookSet {
        LookSet { bits: self.0 }
    }
}

/// Writes the conditions in pattern syntax.
impl fmt::Display for Assertion {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut looks = self.looks().iter();
        looks.try_for_each(|look| regex_syntax::hir::Hir::look(look).fmt(f))
    }
}

impl fmt::Debug for Assertion {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Assertion({self})")
    }
}
