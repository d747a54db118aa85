//! Arbitrary functions as updates.

use std::collections::LinkedList;
use std::fmt;
use std::rc::Rc;

use crate::monoid::{Action, Monoid};

/// Any function from a state to a state: the language of updates that forbids nothing.
///
/// Combining takes constant time, and a combination of any length acts in constant stack.
///
/// ```
/// use update_monad::{Action, Endo, Monoid};
///
/// assert_eq!(Endo::new(|n| n + 1).combine(Endo::new(|n| n * 10)).act(4), 50);
/// ```
pub struct Endo<S> {
    /// A flat list, because nested closures would take a stack frame each.
    functions: LinkedList<Rc<dyn Fn(S) -> S>>,
}

impl<S> Endo<S> {
    /// The update that applies `function`.
    pub fn new(function: impl Fn(S) -> S + 'static) -> Self {
        Self { functions: LinkedList::from([Rc::new(function) as _]) }
    }
}

impl<S> Monoid for Endo<S> {
    fn empty() -> Self {
        Self { functions: LinkedList::new() }
    }

    fn combine(mut self, mut next: Self) -> Self {
        self.functions.append(&mut next.functions);
        self
    }
}

impl<S> Action<S> for Endo<S> {
    fn act(&self, state: S) -> S {
        self.functions.iter().fold(state, |state, function| function(state))
    }
}

impl<S> Clone for Endo<S> {
    fn clone(&self) -> Self {
        Self { functions: self.functions.clone() }
    }
}

impl<S> Default for Endo<S> {
    fn default() -> Self {
        Self::empty()
    }
}

impl<S> fmt::Debug for Endo<S> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Endo").finish_non_exhaustive()
    }
}
