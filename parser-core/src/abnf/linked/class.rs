//! Sets of code points or bytes.

use std::ops::RangeInclusive;

use crate::sort::sort_by_key;

/// Each expression keeps its own class, so a chain of rules must not make them ever larger.
const MOST_RANGES: usize = 32;

/// Sorted ranges, with gaps between them.
#[derive(Clone)]
pub(in crate::abnf) struct CharacterSet(Box<[RangeInclusive<u32>]>);

impl CharacterSet {
    pub(in crate::abnf) fn of(range: RangeInclusive<u32>) -> Self {
        CharacterSet(Box::new([range]))
    }

    /// The union of `ranges`, unless two of them overlap or it is too large.
    pub(super) fn disjoint_union(mut ranges: Vec<RangeInclusive<u32>>) -> Option<Self> {
        sort_by_key(&mut ranges, |range| *range.start());
        let mut union: Vec<RangeInclusive<u32>> = Vec::new();
        for range in ranges {
            match union.last_mut() {
                Some(last) if last.end() >= range.start() => return None,
                Some(last) if last.end() + 1 == *range.start() => {
                    *last = *last.start()..=*range.end();
                }
                _ => union.push(range),
            }
        }
        (union.len() <= MOST_RANGES).then(|| CharacterSet(union.into()))
    }

    pub(in crate::abnf) fn ranges(&self) -> &[RangeInclusive<u32>] {
        &self.0
    }

    #[inline]
    pub(in crate::abnf) fn contains(&self, value: u32) -> bool {
        self.0.iter().find(|range| value <= *range.end()).is_some_and(|it| *it.start() <= value)
    }
}
