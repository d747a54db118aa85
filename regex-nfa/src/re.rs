//! The syntax tree of a regex, generic in its symbol.

use std::mem;

use crate::assertion::Assertion;
use crate::error::{Error, ErrorKind};
use crate::limits::Limits;

/// The deepest tree that is compiled. Everything that recurses on a tree checks it first.
const MAX_NESTING: usize = 1000;

/// A regular expression over symbols of type `S`.
///
/// A symbol is whatever one item of the input is tested against: a value, a range, a predicate.
/// Where several paths match, an earlier alternative is preferred, and so is one more round of
/// a greedy repeat.
///
/// ```
/// use regex_nfa::{Nfa, Re};
///
/// // (ab|c)*
/// let re = Re::Sym('a').then(Re::Sym('b')).or(Re::Sym('c')).star();
/// let nfa = Nfa::new(&re)?;
/// assert_eq!(nfa.state_count(), 4); // one for each symbol, and state 0
/// # Ok::<(), regex_nfa::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Re<S> {
    /// Matches without consuming anything.
    Empty,
    /// Matches one item.
    Sym(S),
    /// Matches each part in turn.
    Seq(Vec<Re<S>>),
    /// Matches any one of the alternatives. With none, it never matches.
    Alt(Vec<Re<S>>),
    /// Matches `body` several times in a row. If `max` is below `min`, it never matches.
    Rep {
        /// What is repeated. It may match the empty input.
        body: Box<Re<S>>,
        /// The fewest rounds.
        min: u32,
        /// The most rounds, if there is a bound.
        max: Option<u32>,
        /// Whether to prefer one more round to stopping.
        greedy: bool,
    },
    /// Matches the body and records where, as the capture group of this number.
    /// Group 0 is the whole match, so number yours from 1.
    Group(usize, Box<Re<S>>),
    /// Matches without consuming anything, where the assertion holds.
    Assert(Assertion),
}

impl<S> Re<S> {
    /// Matches the symbols one after another.
    pub fn literal(symbols: impl IntoIterator<Item = S>) -> Self {
        Re::Seq(symbols.into_iter().map(Re::Sym).collect())
    }

    /// `self`, then `next`. A chain of calls makes one flat [`Seq`](Re::Seq).
    #[must_use]
    pub fn then(mut self, next: Self) -> Self {
        let Re::Seq(parts) = &mut self else {
            return Re::Seq(vec![self, next]);
        };
        parts.push(next);
        self
    }

    /// `self`, or else `other`. A chain of calls makes one flat [`Alt`](Re::Alt).
    #[must_use]
    pub fn or(mut self, other: Self) -> Self {
        let Re::Alt(parts) = &mut self else {
            return Re::Alt(vec![self, other]);
        };
        parts.push(other);
        self
    }

    /// From `min` to `max` rounds, or any number from `min`: `x{min,max}`.
    #[must_use]
    pub fn repeat(self, min: u32, max: Option<u32>) -> Self {
        Re::Rep { body: Box::new(self), min, max, greedy: true }
    }

    /// Any number of rounds: `x*`.
    #[must_use]
    pub fn star(self) -> Self {
        self.repeat(0, None)
    }

    /// One or more rounds: `x+`.
    #[must_use]
    pub fn plus(self) -> Self {
        self.repeat(1, None)
    }

    /// One round or none: `x?`.
    #[must_use]
    pub fn optional(self) -> Self {
        self.repeat(0, Some(1))
    }

    /// Makes a repeat prefer fewer rounds: `x.star().lazy()` is `x*?`.
    /// Anything that is not a repeat stays as it is.
    #[must_use]
    pub fn lazy(mut self) -> Self {
        if let Re::Rep { greedy, .. } = &mut self {
            *greedy = false;
        }
        self
    }

    /// Records what `self` matches as the capture group numbered `index`.
    #[must_use]
    pub fn group(self, index: usize) -> Self {
        Re::Group(index, Box::new(self))
    }

    /// Matches the same items backwards, and has no groups. Assertions stay as they are.
    pub(crate) fn reversed(&self) -> Self
    where
        S: Clone,
    {
        match self {
            Re::Empty | Re::Sym(_) | Re::Assert(_) => self.clone(),
            Re::Seq(parts) => Re::Seq(parts.iter().rev().map(Re::reversed).collect()),
            Re::Alt(parts) => Re::Alt(parts.iter().map(Re::reversed).collect()),
            Re::Rep { body, min, max, .. } => body.reversed().repeat(*min, *max),
            Re::Group(_, body) => body.reversed(),
        }
    }

    fn children(&self) -> &[Self] {
        match self {
            Re::Empty | Re::Sym(_) | Re::Assert(_) => &[],
            Re::Seq(parts) | Re::Alt(parts) => parts,
            Re::Rep { body, .. } | Re::Group(_, body) => std::slice::from_ref(body),
        }
    }

    pub(crate) fn children_mut(&mut self) -> &mut [Self] {
        match self {
            Re::Empty | Re::Sym(_) | Re::Assert(_) => &mut [],
            Re::Seq(parts) | Re::Alt(parts) => parts,
            Re::Rep { body, .. } | Re::Group(_, body) => std::slice::from_mut(body),
        }
    }

    /// The parts that match in turn, out of all nested sequences and, if `ungroup`, groups.
    pub(crate) fn sequence(&self, ungroup: bool) -> Vec<&Self> {
        let (mut parts, mut pending) = (Vec::new(), vec![self]);
        while let Some(node) = pending.pop() {
            match node {
                Re::Seq(inner) => pending.extend(inner.iter().rev()),
                Re::Group(_, body) if ungroup => pending.push(body),
                _ => parts.push(node),
            }
        }
        parts
    }

    /// Every node of the tree, parents first and from left to right.
    pub(crate) fn nodes(&self) -> impl Iterator<Item = &Self> {
        let mut stack = vec![self];
        std::iter::from_fn(move || {
            let node = stack.pop()?;
            stack.extend(node.children().iter().rev());
            Some(node)
        })
    }

    /// Whether some path consumes nothing, if all assertions hold.
    pub(crate) fn can_be_empty(&self) -> bool {
        match self {
            Re::Sym(_) => false,
            Re::Rep { min: 0, .. } => true,
            Re::Alt(parts) => parts.iter().any(Re::can_be_empty),
            _ => self.children().iter().all(Re::can_be_empty),
        }
    }

    /// Checks the depth, and the number of nodes once repeats are written out.
    pub(crate) fn check_size(&self, limits: &Limits) -> Result<(), Error> {
        match self.size(MAX_NESTING) {
            Some(size) if size <= limits.size => Ok(()),
            Some(_) => Err(limits.size_error()),
            None => {
                let message = format!("the regex is past the nesting limit of {MAX_NESTING}");
                Err(Error::new(ErrorKind::Limit, message))
            }
        }
    }

    fn size(&self, levels: usize) -> Option<usize> {
        let mut inside = 0_usize;
        for child in self.children() {
            inside = inside.saturating_add(child.size(levels.checked_sub(1)?)?);
        }
        let size = match *self {
            Re::Rep { min, max, .. } => inside.saturating_mul(max.unwrap_or(min.max(1)) as usize),
            _ => inside,
        };
        Some(size.saturating_add(1))
    }

    fn move_children(&mut self, into: &mut Vec<Self>) {
        into.extend(self.children_mut().iter_mut().map(|child| mem::replace(child, Re::Empty)));
    }
}

/// Does not recurse, so a tree that was refused for its depth can still be dropped.
impl<S> Drop for Re<S> {
    fn drop(&mut self) {
        if self.children().iter().all(|child| child.children().is_empty()) {
            return;
        }
        let mut pending = Vec::new();
        self.move_children(&mut pending);
        while let Some(mut node) = pending.pop() {
            node.move_children(&mut pending);
        }
    }
}
