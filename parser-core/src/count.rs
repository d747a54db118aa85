//! The number of parses.

use std::fmt;

use num_bigint::BigUint;

/// How many parses an input has: a whole number of any size, or infinitely many.
///
/// It displays in decimal, or as `infinite`, and compares with `u64`.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Count(Size);

/// Each number has one form, and the forms are in order, so the derived comparisons are right.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
enum Size {
    Small(u64),
    Large(BigUint),
    Infinite,
}

impl Count {
    pub(crate) const INFINITE: Self = Count(Size::Infinite);

    /// Whether some rule of a parse can derive itself, any number of times.
    pub fn is_infinite(&self) -> bool {
        self.0 == Size::Infinite
    }

    /// The number, if it fits.
    pub fn to_u64(&self) -> Option<u64> {
        match self.0 {
            Size::Small(count) => Some(count),
            _ => None,
        }
    }

    /// The memory that it fills.
    pub(crate) fn bytes(&self) -> usize {
        let digits = if let Size::Large(count) = &self.0 { count.bits().div_ceil(8) } else { 0 };
        size_of::<Self>() + digits as usize
    }

    /// Adds `left * right`. Neither factor may be zero.
    pub(crate) fn add_product(&mut self, left: &Count, right: &Count) {
        use Size::{Infinite, Large, Small};
        if let (Small(sum), Small(left), Small(right)) = (&mut self.0, &left.0, &right.0)
            && let Some(total) = left.checked_mul(*right).and_then(|more| sum.checked_add(more))
        {
            *sum = total;
            return;
        }
        let product = match (&left.0, &right.0) {
            (Infinite, _) | (_, Infinite) => return *self = Count::INFINITE,
            (Small(left), Small(right)) => BigUint::from(*left) * *right,
            (Small(small), Large(large)) | (Large(large), Small(small)) => large * *small,
            (Large(left), Large(right)) => left * right,
        };
        match &mut self.0 {
            Small(sum) => self.0 = Large(product + *sum),
            Large(sum) => *sum += product,
            Infinite => {}
        }
    }
}

impl From<u64> for Count {
    fn from(count: u64) -> Self {
        Count(Size::Small(count))
    }
}

impl PartialEq<u64> for Count {
    fn eq(&self, other: &u64) -> bool {
        self.to_u64() == Some(*other)
    }
}

impl PartialOrd<u64> for Count {
    fn partial_cmp(&self, other: &u64) -> Option<std::cmp::Ordering> {
        Some(self.0.cmp(&Size::Small(*other)))
    }
}

impl fmt::Display for Count {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.0 {
            Size::Small(count) => count.fmt(f),
            Size::Large(count) => count.fmt(f),
            Size::Infinite => f.pad("infinite"),
        }
    }
}
