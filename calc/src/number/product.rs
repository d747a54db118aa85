//! A long product of whole numbers, such as a factorial written out.

use dashu_int::IBig;
use dashu_int::ops::BitTest;

use super::value::{Form, MAX_BITS, Number};

/// Below this size, multiplying from left to right is as fast.
const WORTHWHILE_BITS: usize = 4096;

/// A product that is surely within the limit, and is not yet multiplied out.
///
/// From left to right it would take quadratic time. Here a factor is only multiplied with one of
/// about its size.
pub(crate) struct Product {
    /// Each has over twice the bits of the next.
    factors: Vec<IBig>,
}

impl Product {
    /// A product that starts with `first`, if that is whole and large.
    #[inline]
    pub(crate) fn starting_with(first: &Number) -> Option<Self> {
        let Form::Big(first) = &first.0 else { return None };
        let worthwhile =
            first.denominator().is_one() && first.numerator().bit_len() >= WORTHWHILE_BITS;
        worthwhile.then(|| Product { factors: vec![first.numerator().clone()] })
    }

    /// Takes in `factor` and says so, unless it is a fraction or might pass the limit.
    pub(crate) fn absorb(&mut self, factor: &Number) -> bool {
        let factor = factor.ratio();
        let bits: usize = self.factors.iter().chain([factor.numerator()]).map(IBig::bit_len).sum();
        if !factor.denominator().is_one() || bits >= MAX_BITS {
            return false;
        }
        let mut last = factor.numerator().clone();
        while let Some(similar) = self.factors.pop_if(|top| top.bit_len() <= 2 * last.bit_len()) {
            last *= similar;
        }
        self.factors.push(last);
        true
    }

    pub(crate) fn finish(self) -> Number {
        Number::new(self.factors.into_iter().rev().product::<IBig>().into())
    }
}
