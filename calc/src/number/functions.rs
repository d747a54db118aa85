//! The values of the functions.

use std::borrow::Cow;
use std::cmp::{max_by, min_by};

use dashu_int::ops::Abs;
use dashu_int::{IBig, UBig};
use dashu_ratio::Relaxed;

use super::gcd::gcd;
use super::modular::power_modulo;
use super::value::{Fault, Number};
use crate::function::Function;

impl Number {
    /// `arguments` must be as many as `function` takes, or one or two if it folds.
    pub(crate) fn call(function: Function, arguments: &[Cow<'_, Number>]) -> Result<Self, Fault> {
        // With one argument, a function that folds takes it twice.
        let (first, last) = (&*arguments[0], &*arguments[arguments.len() - 1]);
        let by_value = |a: &&Number, b: &&Number| a.ratio().cmp(&b.ratio());
        let whole = match function {
            Function::Abs => return Ok(Number::new(first.ratio().into_owned().abs())),
            Function::Sqrt => return first.exact_root(),
            Function::Min => return Ok(min_by(first, last, by_value).clone()),
            Function::Max => return Ok(max_by(first, last, by_value).clone()),
            Function::Floor => first.ratio().floor(),
            Function::Ceil => first.ratio().ceil(),
            Function::Round => first.ratio().round(),
            Function::Gcd => common_divisor(&first.whole()?, &last.whole()?),
            Function::Lcm => common_multiple(first.whole()?, last.whole()?),
            Function::Powmod => power_modulo(first.whole()?, arguments[1].whole()?, last.whole()?)?,
        };
        Number::within_limit(whole.into())
    }

    pub(crate) fn factorial(&self) -> Result<Self, Fault> {
        /// The last number whose factorial has a million digits at most.
        const LAST: u32 = 205_022;
        let whole = self.whole().ok().and_then(|whole| UBig::try_from(whole).ok());
        let last = u32::try_from(whole.ok_or(Fault::NoFactorial)?).ok().filter(|&n| n <= LAST);
        Ok(Number::new(Relaxed::from(product(1, last.ok_or(Fault::TooLarge)?))))
    }

    fn whole(&self) -> Result<IBig, Fault> {
        let value = self.ratio();
        value.denominator().is_one().then(|| value.numerator().clone()).ok_or(Fault::NotWhole)
    }
}

fn common_divisor(left: &IBig, right: &IBig) -> IBig {
    if left.is_zero() && right.is_zero() { IBig::ZERO } else { gcd(left, right).into() }
}

fn common_multiple(left: IBig, right: IBig) -> IBig {
    if left.is_zero() { left } else { (&left / common_divisor(&left, &right) * right).abs() }
}

/// The product of `first..=last`, by halves, so that factors are of about the same size.
fn product(first: u32, last: u32) -> UBig {
    if last < first + 16 {
        return (first..=last).fold(UBig::ONE, |product, factor| product * factor);
    }
    let middle = first.midpoint(last);
    product(first, middle) * product(middle + 1, last)
}
