//! Square roots.

use dashu_int::UBig;
use dashu_int::ops::{SquareRoot, SquareRootRem};
use dashu_ratio::Relaxed;

use super::lowest_terms::fraction;
use super::value::{Fault, Number, power_of_ten};

impl Number {
    /// In lowest terms, a root is a fraction only if both parts are squares.
    pub(super) fn exact_root(&self) -> Result<Self, Fault> {
        let root = |square: UBig| match square.sqrt_rem() {
            (root, rest) if rest.is_zero() => Ok(root),
            _ => Err(Fault::Irrational),
        };
        let (top, bottom) = self.radicand()?;
        Ok(Number::new(Relaxed::from_parts(root(top)?.into(), root(bottom)?)))
    }

    /// The decimal of `places` places that is nearest to the root.
    pub(crate) fn rounded_root(&self, places: usize) -> Result<Self, Fault> {
        let ((top, bottom), scale) = (self.radicand()?, power_of_ten(places));
        // The floor of twice the scaled root tells which half of a unit the root lies in.
        let halves = (((top * scale.sqr()) << 2_usize) / bottom).sqrt();
        let units = (halves + UBig::ONE) >> 1_usize;
        Ok(Number::new(fraction(units.as_ibig(), scale.as_ibig())))
    }

    fn radicand(&self) -> Result<(UBig, UBig), Fault> {
        let (top, bottom) = self.ratio().into_owned().into_parts();
        Ok((top.try_into().map_err(|_| Fault::NegativeRoot)?, bottom))
    }
}
