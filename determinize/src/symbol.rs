//! Symbols, and ranges of them.

use std::ops::RangeInclusive;

/// What an automaton reads: a type whose values are numbered from 0 to [`Symbol::MAX_INDEX`].
///
/// The numbering gives ranges their meaning and words their order. It is implemented for `bool`,
/// `char` and the integers of up to 64 bits. For names and other open sets, number them first.
///
/// ```
/// #[derive(Clone, Copy)]
/// enum Event { Open, Read, Close }
///
/// impl determinize::Symbol for Event {
///     const MAX_INDEX: u64 = 2;
///     fn index(self) -> u64 { self as u64 }
///     fn from_index(index: u64) -> Self { [Self::Open, Self::Read, Self::Close][index as usize] }
/// }
/// ```
pub trait Symbol: Copy {
    /// The index of the last symbol.
    const MAX_INDEX: u64;

    /// This symbol's place among all symbols.
    fn index(self) -> u64;

    /// The inverse of [`Symbol::index`]. It may panic past [`Symbol::MAX_INDEX`].
    fn from_index(index: u64) -> Self;
}

macro_rules! integer_symbols {
    ($($integer:ty)*) => {$(
        impl Symbol for $integer {
            const MAX_INDEX: u64 = Self::MAX.abs_diff(Self::MIN) as u64;

            #[inline]
            fn index(self) -> u64 {
                self.abs_diff(Self::MIN) as u64
            }

            #[inline]
            fn from_index(index: u64) -> Self {
                Self::MIN.wrapping_add(index as Self)
            }
        }
    )*};
}

integer_symbols!(u8 u16 u32 u64 usize i8 i16 i32 i64 isize);

impl Symbol for bool {
    const MAX_INDEX: u64 = 1;

    #[inline]
    fn index(self) -> u64 {
        self.into()
    }

    #[inline]
    fn from_index(index: u64) -> Self {
        index != 0
    }
}

const FIRST_SURROGATE: u64 = 0xD800;
const SURROGATES: u64 = 0x800;

/// The numbering skips the surrogates, so that ranges count and list only real characters.
impl Symbol for char {
    const MAX_INDEX: u64 = char::MAX as u64 - SURROGATES;

    #[inline]
    fn index(self) -> u64 {
        let code = u64::from(self);
        if code < FIRST_SURROGATE { code } else { code - SURROGATES }
    }

    #[inline]
    fn from_index(index: u64) -> Self {
        let code = if index < FIRST_SURROGATE { index } else { index + SURROGATES };
        u32::try_from(code).ok().and_then(char::from_u32).expect("the index is at most MAX_INDEX")
    }
}

/// An inclusive range of symbols that, unlike `RangeInclusive`, is `Copy`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Interval<S> {
    pub(crate) first: S,
    pub(crate) last: S,
}

impl<S: Symbol> Interval<S> {
    pub(crate) fn from_indices(first: u64, last: u64) -> Self {
        Self { first: S::from_index(first), last: S::from_index(last) }
    }

    /// `None` if the range is empty.
    pub(crate) fn from_range(range: RangeInclusive<S>) -> Option<Self> {
        let (first, last) = range.into_inner();
        (first.index() <= last.index()).then_some(Self { first, last })
    }

    pub(crate) fn range(self) -> RangeInclusive<S> {
        self.first..=self.last
    }

    pub(crate) fn len(self) -> u128 {
        u128::from(self.last.index() - self.first.index()) + 1
    }

    /// Whether `next` begins just after this interval.
    pub(crate) fn touches(self, next: Self) -> bool {
        self.last.index().checked_add(1) == Some(next.first.index())
    }
}

/// The same symbols as sorted, disjoint and maximal intervals.
pub(crate) fn merge<S: Symbol>(intervals: impl Iterator<Item = Interval<S>>) -> Vec<Interval<S>> {
    let mut merged: Vec<_> = intervals.collect();
    merged.sort_unstable_by_key(|interval| interval.first.index());
    merged.dedup_by(|next, kept| {
        let joins = next.first.index() <= kept.last.index().saturating_add(1);
        if joins && next.last.index() > kept.last.index() {
            kept.last = next.last;
        }
        joins
    });
    merged
}

/// Indices below this are looked up in a table, not searched for or hashed.
pub(crate) const SMALL_INDICES: usize = 256;

/// All symbols, cut into the fewest runs such that each given interval is a union of runs.
#[derive(Clone, Debug)]
pub(crate) struct Classes {
    starts: Vec<u64>,
    small: [u8; SMALL_INDICES],
    /// The classes of the indices that follow, if classes are dense there.
    dense: Vec<u32>,
}

impl Classes {
    pub(crate) fn new<S: Symbol>(intervals: impl Iterator<Item = Interval<S>>) -> Self {
        let mut starts = Vec::new();
        let mut is_start = [false; SMALL_INDICES];
        let mut cut = |index: u64| {
            if index < SMALL_INDICES as u64 {
                is_start[index as usize] = true;
            } else {
                starts.push(index);
            }
        };
        cut(0);
        for Interval { first, last } in intervals {
            cut(first.index());
            if last.index() < S::MAX_INDEX {
                cut(last.index() + 1);
            }
        }
        starts.sort_unstable();
        starts.dedup();
        starts.splice(..0, (0..SMALL_INDICES as u64).filter(|&index| is_start[index as usize]));
        starts.shrink_to_fit();
        let mut class = 0;
        let small = std::array::from_fn(|index| {
            class += u8::from(index > 0 && is_start[index]);
            class
        });
        Self { dense: Self::tabulate(&starts), starts, small }
    }

    /// A table up to the last class, unless it would be much larger than `starts`.
    fn tabulate(starts: &[u64]) -> Vec<u32> {
        let mut dense = Vec::new();
        if starts[starts.len() - 1] < 4 * starts.len() as u64 {
            for (class, &end) in (0..).zip(&starts[1..]) {
                dense.resize((end as usize).saturating_sub(SMALL_INDICES), class);
            }
        }
        dense
    }

    pub(crate) fn len(&self) -> usize {
        self.starts.len()
    }

    #[inline]
    pub(crate) fn of<S: Symbol>(&self, symbol: S) -> u32 {
        let index = symbol.index();
        if index < SMALL_INDICES as u64 {
            self.small[index as usize].into()
        } else if index - (SMALL_INDICES as u64) < self.dense.len() as u64 {
            self.dense[index as usize - SMALL_INDICES]
        } else {
            self.starts.partition_point(|&start| start <= index) as u32 - 1
        }
    }

    /// The same classes, but `last` takes in all those after it.
    pub(crate) fn merged_from(&self, last: u8) -> Self {
        let starts = self.starts.iter().copied().take(usize::from(last) + 1).collect();
        let dense = self.dense.iter().map(|&class| class.min(last.into())).collect();
        Self { starts, small: self.small.map(|class| class.min(last)), dense }
    }

    /// The symbols of the classes `first..=last`.
    pub(crate) fn interval<S: Symbol>(&self, first: u32, last: u32) -> Interval<S> {
        let end = self.starts.get(last as usize + 1);
        Interval::from_indices(self.starts[first as usize], end.map_or(S::MAX_INDEX, |end| end - 1))
    }
}
