//! Fractions that stay in lowest terms (Knuth, *Seminumerical Algorithms*, 4.5.1).
//!
//! dashu's `RBig` would do this, but only with its own quadratic greatest common divisor.

use dashu_int::IBig;
use dashu_ratio::Relaxed;

use super::gcd::gcd;

/// `top / bottom`, for a `bottom` that is not zero.
pub(super) fn fraction(top: &IBig, bottom: &IBig) -> Relaxed {
    let (top, bottom, _) = cancel(top, bottom);
    Relaxed::from_parts_signed(top, bottom)
}

pub(super) fn sum(left: &Relaxed, right: &Relaxed) -> Relaxed {
    let ((a, b), (c, d)) = (parts(left), parts(right));
    if b.is_one() && d.is_one() {
        return (a + c).into();
    }
    let (b, d, shared) = cancel(b, d);
    let (top, shared, _) = cancel(&(a * &d + c * &b), &shared);
    Relaxed::from_parts_signed(top, b * d * shared)
}

pub(super) fn product(left: &Relaxed, right: &Relaxed) -> Relaxed {
    multiply(parts(left), parts(right))
}

/// `right` must not be zero.
pub(super) fn quotient(left: &Relaxed, right: &Relaxed) -> Relaxed {
    let (top, bottom) = parts(right);
    multiply(parts(left), (bottom, top))
}

fn multiply((a, b): (&IBig, &IBig), (c, d): (&IBig, &IBig)) -> Relaxed {
    if b.is_one() && d.is_one() {
        return (a * c).into();
    }
    let ((a, d, _), (c, b, _)) = (cancel(a, d), cancel(c, b));
    Relaxed::from_parts_signed(a * c, b * d)
}

fn parts(value: &Relaxed) -> (&IBig, &IBig) {
    (value.numerator(), value.denominator().as_ibig())
}

/// Each over their greatest common divisor, and that divisor.
fn cancel(left: &IBig, right: &IBig) -> (IBig, IBig, IBig) {
    let divisor = IBig::from(gcd(left, right));
    (left / &divisor, right / &divisor, divisor)
}
