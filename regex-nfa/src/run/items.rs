//! Matching a slice of any items.

use std::ops::Range;

use super::input::Items;
use super::pike::{Pike, Want};
use super::trail::{Keep, Mark, rounds};
use crate::nfa::Nfa;

/// Each method takes a `test` of a symbol against an item, which is `PartialEq::eq` where the
/// symbols are the items themselves. Time is linear in the items.
///
/// Items have no lines and no words: assertions see each as they would a space.
impl<S> Nfa<S> {
    /// Whether all of `items` match.
    pub fn is_whole_match<T>(&self, items: &[T], test: impl Fn(&S, &T) -> bool) -> bool {
        self.run(Items(items, test), Want::Whole, Keep::Nothing).is_some()
    }

    /// The length of the longest match at the start of `items`.
    pub fn longest_prefix<T>(&self, items: &[T], test: impl Fn(&S, &T) -> bool) -> Option<usize> {
        Some(self.run(Items(items, test), Want::Longest, Keep::Nothing)?.span.end)
    }

    /// The preferred match among those that start leftmost.
    ///
    /// ```
    /// use regex_nfa::{Nfa, Re};
    ///
    /// // Readings above 100, then one below 10.
    /// let spike = Re::Sym(101..=u32::MAX).group(1).plus().then(Re::Sym(0..=9));
    /// let readings = [50, 120, 130, 4, 60];
    /// let found = Nfa::new(&spike)?.find(&readings, |range, n| range.contains(n)).unwrap();
    /// assert_eq!(found.span(), 1..4);
    /// assert_eq!(found.repetitions(1), [1..2, 2..3]);
    /// # Ok::<(), regex_nfa::Error>(())
    /// ```
    pub fn find<T>(&self, items: &[T], test: impl Fn(&S, &T) -> bool) -> Option<Groups> {
        self.run(Items(items, test), Want::First, Keep::All)
    }

    /// Each match in turn, by the rules of [`Regex::find_iter`](crate::Regex::find_iter).
    pub fn find_iter<T>(
        &self,
        items: &[T],
        test: impl Fn(&S, &T) -> bool,
    ) -> impl Iterator<Item = Groups> {
        let (input, mut pike, mut last_end) = (Items(items, test), Pike::default(), None);
        let mut search = move |from: usize| {
            let span = Some(from..items.len()).filter(|span| span.start <= span.end)?;
            pike.run(self, &input, span, Want::First, Keep::All)
        };
        std::iter::from_fn(move || {
            let (mut span, mut path) = search(last_end.unwrap_or(0))?;
            if Some(span.end) == last_end {
                (span, path) = search(span.end + 1)?;
            }
            last_end = Some(span.end);
            Some(Groups { span, path })
        })
    }

    fn run<T>(
        &self,
        input: Items<'_, T, impl Fn(&S, &T) -> bool>,
        want: Want,
        keep: Keep,
    ) -> Option<Groups> {
        let (span, path) = Pike::default().run(self, &input, 0..input.0.len(), want, keep)?;
        Some(Groups { span, path })
    }
}

/// A match of an [`Nfa`] in a slice, and where its [groups](crate::Re::Group) matched.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Groups {
    span: Range<usize>,
    path: Vec<Mark>,
}

impl Groups {
    /// The items that matched.
    pub fn span(&self) -> Range<usize> {
        self.span.clone()
    }

    /// The last span that a group matched. Group 0 is the whole match.
    pub fn get(&self, group: usize) -> Option<Range<usize>> {
        self.repetitions(group).pop()
    }

    /// Every span that a group matched, in order.
    pub fn repetitions(&self, group: usize) -> Vec<Range<usize>> {
        if group == 0 { vec![self.span()] } else { rounds(&self.path, group).collect() }
    }
}
