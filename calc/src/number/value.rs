//! How a number is held, and how large it may be.

use std::borrow::Cow;
use std::hash::{Hash, Hasher};
use std::sync::LazyLock;

use dashu_int::UBig;
use dashu_int::ops::{BitTest, UnsignedAbs};
use dashu_ratio::Relaxed;

use crate::error::{Error, ErrorKind};
use crate::syntax::Span;

/// The most digits in a numerator or a denominator.
pub(crate) const MAX_DIGITS: usize = 1_000_000;
/// The bits in the first number that has more.
pub(super) const MAX_BITS: usize = (MAX_DIGITS as f64 * std::f64::consts::LOG2_10) as usize + 1;

/// An exact rational number.
///
/// It displays as a whole number or a terminating decimal in full, or else as a fraction in lowest
/// terms. A [`Calculator`](crate::Calculator) reads each of those back.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Number(pub(super) Form);

/// A number is `Small` whenever it can be, and in lowest terms, so equal numbers have equal forms.
#[derive(Clone, PartialEq, Eq)]
pub(super) enum Form {
    Small(i64),
    Big(Box<Relaxed>),
}

impl Hash for Form {
    fn hash<H: Hasher>(&self, state: &mut H) {
        match self {
            Form::Small(small) => small.hash(state),
            Form::Big(big) => (big.numerator(), big.denominator()).hash(state),
        }
    }
}

/// Why there is no such number.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Fault {
    DivisionByZero,
    FractionalExponent,
    TooLarge,
    TooSlow,
    NotWhole,
    NoFactorial,
    NoInverse,
    NegativeRoot,
    Irrational,
    Interrupted,
}

impl Fault {
    #[cold]
    pub(crate) fn at(self, span: &Span) -> Error {
        let too_large = format!("the value is too large: the limit is {MAX_DIGITS} digits");
        let (kind, message) = match self {
            Fault::DivisionByZero => (ErrorKind::DivisionByZero, "division by zero"),
            Fault::FractionalExponent => {
                (ErrorKind::FractionalExponent, "the exponent must be a whole number")
            }
            Fault::TooLarge => (ErrorKind::DigitLimit, &*too_large),
            Fault::TooSlow => (
                ErrorKind::WorkLimit,
                "this would take too long: the limit is about 5000 digits in both the exponent \
                 and the modulus, or more in one and fewer in the other",
            ),
            Fault::NotWhole => (ErrorKind::Domain, "the arguments must be whole numbers"),
            Fault::NoFactorial => {
                (ErrorKind::Domain, "`!` needs a whole number that is not negative")
            }
            Fault::NoInverse => (
                ErrorKind::Domain,
                "a negative exponent needs a base that shares no factor with the modulus",
            ),
            Fault::NegativeRoot => (ErrorKind::Domain, "a negative number has no square root"),
            Fault::Irrational => (
                ErrorKind::Inexact,
                "this square root is not exact: it is rounded only under `--digits`, as the \
                 outermost operation of a line that assigns nothing",
            ),
            Fault::Interrupted => (ErrorKind::Interrupted, "interrupted"),
        };
        Error::new(kind, span.clone(), message)
    }
}

impl Number {
    pub(super) fn new(value: Relaxed) -> Self {
        match i64::try_from(value.numerator()) {
            Ok(small) if value.denominator().is_one() => Number(Form::Small(small)),
            _ => Number(Form::Big(Box::new(value))),
        }
    }

    pub(super) fn within_limit(value: Relaxed) -> Result<Self, Fault> {
        static BOUND: LazyLock<UBig> = LazyLock::new(|| power_of_ten(MAX_DIGITS));
        let (top, bottom) = (value.numerator(), value.denominator());
        let too_large = top.bit_len() >= MAX_BITS && top.unsigned_abs() >= *BOUND
            || bottom.bit_len() >= MAX_BITS && *bottom >= *BOUND;
        if too_large { Err(Fault::TooLarge) } else { Ok(Number::new(value)) }
    }

    pub(super) fn ratio(&self) -> Cow<'_, Relaxed> {
        match &self.0 {
            Form::Small(small) => Cow::Owned(Relaxed::from(*small)),
            Form::Big(big) => Cow::Borrowed(big),
        }
    }
}

pub(super) fn power_of_ten(exponent: usize) -> UBig {
    UBig::from(10_u8).pow(exponent)
}
