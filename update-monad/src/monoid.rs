//! The two traits that make a language of updates.

/// Values that compose associatively and have a neutral element.
///
/// # Laws
///
/// - `empty().combine(a) == a` and `a.combine(empty()) == a`
/// - `a.combine(b).combine(c) == a.combine(b.combine(c))`
pub trait Monoid: Sized {
    /// The neutral element: the update that changes nothing.
    fn empty() -> Self;

    /// `self`, and then `next`.
    #[must_use]
    fn combine(self, next: Self) -> Self;

    /// Combines all the items, from left to right.
    fn concat(items: impl IntoIterator<Item = Self>) -> Self {
        items.into_iter().fold(Self::empty(), Self::combine)
    }
}

/// A monoid whose values are updates to a state `S`: a right monoid action.
///
/// # Laws
///
/// - `empty().act(s) == s`
/// - `a.combine(b).act(s) == b.act(a.act(s))`
///
/// ```
/// use update_monad::{Action, Consumed, Monoid};
///
/// let both = Consumed(1).combine(Consumed(2));
/// assert_eq!(both.act(&[1, 2, 3, 4][..]), [4]);
/// ```
pub trait Action<S>: Monoid {
    /// The state after this update.
    #[must_use]
    fn act(&self, state: S) -> S;
}
