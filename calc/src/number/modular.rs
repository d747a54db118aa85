//! Powers modulo a number.

use dashu_int::fast_div::ConstDivisor;
use dashu_int::ops::BitTest;
use dashu_int::{IBig, Sign};

use super::value::Fault;

/// The bound on the exponent's digits times the modulus's to the power 1.5, which is how the time
/// grows. It is a few seconds of work.
const MAX_WORK: f64 = 2e9;

/// `base^exponent % modulus`. A negative exponent takes the inverse of `base`.
pub(super) fn power_modulo(base: IBig, exponent: IBig, modulus: IBig) -> Result<IBig, Fault> {
    let ((direction, exponent), (sign, modulus)) = (exponent.into_parts(), modulus.into_parts());
    if modulus.is_zero() {
        return Err(Fault::DivisionByZero);
    } else if modulus.is_one() {
        return Ok(IBig::ZERO);
    }
    let [rounds, size] =
        [&exponent, &modulus].map(|n| n.bit_len() as f64 * std::f64::consts::LOG10_2);
    // Finding the inverse takes quadratic time.
    let inverting = if direction == Sign::Negative { size * size / 50.0 } else { 0.0 };
    if rounds * size.powf(1.5) + inverting > MAX_WORK {
        return Err(Fault::TooSlow);
    }
    let ring = ConstDivisor::new(modulus.clone());
    let mut base = ring.reduce(base);
    if direction == Sign::Negative {
        base = base.inv().ok_or(Fault::NoInverse)?;
    }
    let rest = IBig::from(base.pow(&exponent).residue());
    Ok(if sign == Sign::Negative && !rest.is_zero() { rest - modulus } else { rest })
}
