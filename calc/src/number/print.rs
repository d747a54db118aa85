//! Numbers as text.

use std::fmt;

use dashu_int::ops::{BitTest, UnsignedAbs};
use dashu_int::{Sign, UBig};
use dashu_ratio::Relaxed;

use super::value::{Form, Number, power_of_ten};

impl Number {
    /// A decimal with exactly `places` digits after the point. A half is rounded away from zero.
    ///
    /// ```
    /// let value = calc::Calculator::new().evaluate("2/3")?.expect("an expression");
    /// assert_eq!(value.rounded(3), "0.667");
    /// # Ok::<(), calc::Error>(())
    /// ```
    pub fn rounded(&self, places: usize) -> String {
        let value = self.ratio();
        with_point(value.sign(), &scaled(&value, places as isize), places)
    }

    /// The first twelve digits, rounded, of a number that displays as a fraction. It is `None` for
    /// one that displays as a decimal already.
    ///
    /// ```
    /// let value = calc::Calculator::new().evaluate("1e-20/3")?.expect("an expression");
    /// assert_eq!(value.approximation().as_deref(), Some("3.33333333333e-21"));
    /// # Ok::<(), calc::Error>(())
    /// ```
    pub fn approximation(&self) -> Option<String> {
        const DIGITS: usize = 12;
        let value = self.ratio();
        if twos_and_fives(value.denominator()).is_some() {
            return None;
        }
        // Start from an exponent that is too small, and raise it until the digits fit.
        let bits = value.numerator().bit_len() as f64 - value.denominator().bit_len() as f64;
        let mut exponent = (bits * std::f64::consts::LOG10_2) as isize - 2;
        let (digits, places) = loop {
            let places = DIGITS as isize - 1 - exponent;
            let digits = scaled(&value, places);
            if digits < power_of_ten(DIGITS) {
                break (digits, places);
            }
            exponent += 1;
        };
        Some(match usize::try_from(places) {
            Ok(places) if exponent > -7 => with_point(value.sign(), &digits, places),
            _ => format!("{}e{exponent}", with_point(value.sign(), &digits, DIGITS - 1)),
        })
    }
}

impl fmt::Display for Number {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let value = match &self.0 {
            Form::Small(small) => return small.fmt(f),
            Form::Big(value) => value,
        };
        let top = value.numerator().unsigned_abs();
        let text = match twos_and_fives(value.denominator()) {
            Some((twos, fives)) => {
                let places = twos.max(fives);
                let digits = (top * UBig::from(5_u8).pow(places - fives)) << (places - twos);
                with_point(Sign::Positive, &digits, places)
            }
            None => format!("{top}/{}", value.denominator()),
        };
        f.pad_integral(value.sign() == Sign::Positive, "", &text)
    }
}

impl fmt::Debug for Number {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

/// How often two and five divide `number`, if no other prime does.
fn twos_and_fives(number: &UBig) -> Option<(usize, usize)> {
    let twos = number.trailing_zeros()?;
    let odd = number >> twos;
    // Only one power of five has this many bits.
    let fives = ((odd.bit_len() as f64 - 0.5) / 5_f64.log2()).round() as usize;
    (UBig::from(5_u8).pow(fives) == odd).then_some((twos, fives))
}

/// The whole number nearest to `|value| * 10^exponent`.
fn scaled(value: &Relaxed, exponent: isize) -> UBig {
    let (mut top, mut bottom) = (value.numerator().unsigned_abs(), value.denominator().clone());
    *(if exponent < 0 { &mut bottom } else { &mut top }) *= power_of_ten(exponent.unsigned_abs());
    (top + (&bottom >> 1)) / bottom
}

/// `digits / 10^places` as a decimal.
fn with_point(sign: Sign, digits: &UBig, places: usize) -> String {
    let sign = if sign == Sign::Negative && !digits.is_zero() { "-" } else { "" };
    let digits = digits.to_string();
    let zeros = "0".repeat((places + 1).saturating_sub(digits.len()));
    let mut text = [sign, &zeros, &digits].concat();
    if places > 0 {
        text.insert(text.len() - places, '.');
    }
    text
}
