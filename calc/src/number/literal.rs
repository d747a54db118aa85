//! The value of a number as it is written.

use dashu_int::UBig;
use dashu_ratio::Relaxed;

use super::lowest_terms::fraction;
use super::value::{Fault, Form, MAX_BITS, MAX_DIGITS, Number, power_of_ten};

impl Number {
    /// The value of a token that the grammar took for a number.
    #[inline]
    pub(crate) fn from_literal(text: &str) -> Result<Self, Fault> {
        match text.parse() {
            Ok(small) => Ok(Number(Form::Small(small))),
            Err(_) => Number::within_limit(prefixed(text).map_or_else(|| decimal(text), Ok)?),
        }
    }
}

/// A whole number in base 16, 8 or 2, which takes linear time to read.
fn prefixed(text: &str) -> Option<Relaxed> {
    let radix = match text.as_bytes().get(1)?.to_ascii_lowercase() {
        b'x' => 16,
        b'o' => 8,
        b'b' => 2,
        _ => return None,
    };
    let whole = UBig::from_str_radix(&text[2..].replace('_', ""), radix);
    Some(whole.expect("the grammar lets only digits through").into())
}

fn decimal(text: &str) -> Result<Relaxed, Fault> {
    let text = text.replace('_', "").replace('−', "-");
    let (mantissa, exponent) = text.split_once(['e', 'E']).unwrap_or((&text, "0"));
    let (whole, decimals) = mantissa.split_once('.').unwrap_or((mantissa, ""));
    let padded = [whole, decimals].concat();
    let digits = padded.trim_matches('0');
    if digits.is_empty() {
        return Ok(Relaxed::ZERO);
    }
    let zeros = padded.len() - padded.trim_end_matches('0').len();
    let exponent: i64 = exponent.parse().map_err(|_| Fault::TooLarge)?;

    // The value is `digits * 10^scale`. As `digits` is no multiple of ten, lowest terms keep all the
    // twos or all the fives of a denominator.
    let scale = i128::from(exponent) + zeros as i128 - decimals.len() as i128;
    let magnitude = digits.len() as i128 + scale;
    if magnitude.abs() > MAX_DIGITS as i128 || -scale > MAX_BITS as i128 {
        return Err(Fault::TooLarge);
    }
    let digits: UBig = digits.parse().expect("the grammar lets only digits through");
    let power = power_of_ten(scale.unsigned_abs() as usize);
    Ok(if scale < 0 {
        fraction(digits.as_ibig(), power.as_ibig())
    } else {
        Relaxed::from(digits * power)
    })
}
