//! The operators.

use dashu_int::ops::{BitTest, EstimatedLog2};
use dashu_int::{IBig, Sign};
use dashu_ratio::Relaxed;

use super::lowest_terms::{product, quotient, sum};
use super::value::{Fault, Form, MAX_BITS, Number};
use crate::syntax::Operator;

impl Number {
    pub(crate) fn negated(self) -> Self {
        match self.0 {
            Form::Small(small) if small != i64::MIN => Number(Form::Small(-small)),
            Form::Small(small) => Number::new(-Relaxed::from(small)),
            Form::Big(big) => Number::new(-*big),
        }
    }

    #[inline]
    pub(crate) fn apply(&self, operator: Operator, other: &Self) -> Result<Self, Fault> {
        if let (&Form::Small(left), &Form::Small(right)) = (&self.0, &other.0)
            && let Some(result) = small(left, operator, right)
        {
            return Ok(Number(Form::Small(result)));
        }
        Number::within_limit(big(&self.ratio(), operator, &other.ratio())?)
    }
}

/// The result, if it is a machine integer.
fn small(left: i64, operator: Operator, right: i64) -> Option<i64> {
    let floored = || {
        let (quotient, rest) = (left.checked_div(right)?, left % right);
        let past = rest != 0 && (rest < 0) != (right < 0);
        Some(if past { (quotient - 1, rest + right) } else { (quotient, rest) })
    };
    match operator {
        Operator::Plus => left.checked_add(right),
        Operator::Minus => left.checked_sub(right),
        Operator::Times => left.checked_mul(right),
        Operator::Divide => floored().and_then(|(quotient, rest)| (rest == 0).then_some(quotient)),
        Operator::Quotient => floored().map(|(quotient, _)| quotient),
        Operator::Modulo => floored().map(|(_, rest)| rest),
        Operator::Power => left.checked_pow(right.try_into().ok()?),
    }
}

fn big(left: &Relaxed, operator: Operator, right: &Relaxed) -> Result<Relaxed, Fault> {
    // Unreduced, because the floor does not need the greatest common divisor, which is slow.
    let floor = || Relaxed::from((left / right).floor());
    Ok(match operator {
        Operator::Plus => sum(left, right),
        Operator::Minus => sum(left, &-right),
        Operator::Times => product(left, right),
        Operator::Power => power(left, right)?,
        _ if right.is_zero() => return Err(Fault::DivisionByZero),
        Operator::Divide => quotient(left, right),
        Operator::Quotient => floor(),
        Operator::Modulo => sum(left, &-product(right, &floor())),
    })
}

fn power(base: &Relaxed, exponent: &Relaxed) -> Result<Relaxed, Fault> {
    if !exponent.denominator().is_one() {
        return Err(Fault::FractionalExponent);
    }
    let exponent = exponent.numerator();
    if base.is_zero() {
        return match exponent.sign() {
            Sign::Negative => Err(Fault::DivisionByZero),
            Sign::Positive => Ok(Relaxed::from(u8::from(exponent.is_zero()))),
        };
    }
    if base.denominator().is_one() && [IBig::ONE, IBig::NEG_ONE].contains(base.numerator()) {
        return Ok(if exponent.bit(0) { base.clone() } else { Relaxed::ONE });
    }
    // Refuse what is surely too large before any work. The rest is checked exactly afterwards.
    let exponent = isize::try_from(exponent).map_err(|_| Fault::TooLarge)?;
    let bits = base.numerator().log2_bounds().0.max(base.denominator().log2_bounds().0);
    if f64::from(bits) * exponent.unsigned_abs() as f64 > (MAX_BITS + 1) as f64 {
        return Err(Fault::TooLarge);
    }
    Ok(base.pow(exponent))
}
