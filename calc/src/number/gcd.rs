//! The greatest common divisor of huge numbers, in nearly linear time.
//!
//! dashu's is quadratic, and takes seconds at the digit limit. This is the half-gcd of Knuth and
//! Schönhage: the leading bits of a pair decide the first steps of Euclid's algorithm, so those are
//! found on smaller numbers and applied at once. Each step can be undone over the integers, so even
//! one that Euclid would not have taken keeps the divisor.

use std::mem::take;

use dashu_int::ops::{BitTest, DivRem, Gcd};
use dashu_int::{IBig, Sign, UBig};

/// Below this size dashu is faster.
const WORTHWHILE_BITS: usize = 300_000;

/// They must not both be zero.
pub(super) fn gcd(left: &IBig, right: &IBig) -> UBig {
    gcd_halving_from(WORTHWHILE_BITS, left, right)
}

fn gcd_halving_from(bits: usize, left: &IBig, right: &IBig) -> UBig {
    if left.bit_len().min(right.bit_len()) < bits {
        return left.gcd(right);
    }
    let mut pair = Pair([left, right].map(|value| Row { value: value.clone(), factors: None }));
    pair.normalize();
    while pair.bits()[1] >= bits {
        pair.divide();
        pair.halve();
    }
    (&pair.0[0].value).gcd(&pair.0[1].value)
}

/// A number, and if wanted its two factors as a sum of multiples of the first pair.
#[derive(Default)]
struct Row {
    value: IBig,
    factors: Option<[IBig; 2]>,
}

/// Two numbers that are not negative, the larger first.
struct Pair([Row; 2]);

impl Pair {
    fn bits(&self) -> [usize; 2] {
        self.0.each_ref().map(|row| row.value.bit_len())
    }

    /// Takes steps until the smaller number has about half the bits that the larger has now.
    fn halve(&mut self) {
        let half = self.bits()[0] / 2;
        while let [larger, smaller] = self.bits()
            && smaller > half + SLACK
        {
            let leading = (2 * (larger - half)).min(half.max(u128::BITS as usize)).min(larger);
            if larger - smaller + SLACK < leading / 2 {
                self.follow_leading_bits(larger - leading);
            }
            if self.bits()[0] >= larger {
                self.divide();
            }
        }
    }

    /// Halves the pair without its lowest `shift` bits, and takes the same steps here.
    fn follow_leading_bits(&mut self, shift: usize) {
        let high = self.0.each_ref().map(|row| &row.value >> shift);
        let low = [0, 1].map(|index| &self.0[index].value - (&high[index] << shift));
        let steps = match high.each_ref().map(u128::try_from) {
            [Ok(larger), Ok(smaller)] => halve_words(larger, smaller),
            _ => {
                let [larger, smaller] = high;
                let mut pair = Pair([
                    Row { value: larger, factors: Some([IBig::ONE, IBig::ZERO]) },
                    Row { value: smaller, factors: Some([IBig::ZERO, IBig::ONE]) },
                ]);
                pair.halve();
                pair
            }
        };
        self.0 = steps.0.map(|Row { value, factors }| {
            let [x, y] = factors.expect("they were asked for");
            let factors = self.0[0].factors.as_ref().zip(self.0[1].factors.as_ref());
            Row {
                value: (value << shift) + &x * &low[0] + &y * &low[1],
                factors: factors.map(|(a, b)| [0, 1].map(|index| &x * &a[index] + &y * &b[index])),
            }
        });
        self.normalize();
    }

    /// One step of Euclid's, unless it has ended.
    fn divide(&mut self) {
        let [larger, smaller] = &mut self.0;
        if smaller.value.is_zero() {
            return;
        }
        let quotient;
        (quotient, larger.value) = take(&mut larger.value).div_rem(&smaller.value);
        for (own, other) in
            larger.factors.iter_mut().flatten().zip(smaller.factors.iter().flatten())
        {
            *own -= &quotient * other;
        }
        self.0.swap(0, 1);
    }

    fn normalize(&mut self) {
        for row in self.0.iter_mut().filter(|row| row.value.sign() == Sign::Negative) {
            for number in row.factors.iter_mut().flatten().chain([&mut row.value]) {
                *number = -take(number);
            }
        }
        if self.0[0].value < self.0[1].value {
            self.0.swap(0, 1);
        }
    }
}

/// Halving stops this many bits early, as the bits left out spoil the last few steps.
const SLACK: usize = 4;

/// [`Pair::halve`] on machine words. The factors have under half the bits, so none overflows.
fn halve_words(larger: u128, smaller: u128) -> Pair {
    let enough = larger >> (larger.bit_len() / 2).saturating_sub(SLACK);
    let mut rows = [(larger, [1, 0]), (smaller, [0, 1])];
    while rows[1].0 > enough {
        let [(larger, a), (smaller, b)] = rows;
        let quotient = larger / smaller;
        let factors = [0, 1].map(|index| a[index] - quotient as i128 * b[index]);
        rows = [(smaller, b), (larger - quotient * smaller, factors)];
    }
    Pair(rows.map(|(value, factors)| Row {
        value: value.into(),
        factors: Some(factors.map(IBig::from)),
    }))
}

#[cfg(test)]
mod tests {
    use quickcheck::{Arbitrary, Gen};

    use super::*;

    #[test]
    fn it_agrees_with_dashu() {
        let random = &mut Gen::from_size_and_seed(400, 1);
        let mut number = || {
            let magnitude = UBig::from_le_bytes(&Vec::arbitrary(random)) + 1_u8;
            IBig::from_parts(bool::arbitrary(random).into(), magnitude)
        };
        for _ in 0..300 {
            let (a, b, common) = (number(), number(), number());
            let ones = (IBig::ONE << a.bit_len()) - 1;
            let pairs = [
                [&a * &common, &b * &common],
                [&a + 1, a.clone()],
                [&a * &b, b.clone()],
                [ones, a],
            ];
            for [left, right] in pairs {
                assert_eq!(gcd_halving_from(1, &left, &right), left.gcd(right));
            }
        }
    }

    #[test]
    fn neighbouring_fibonacci_numbers_share_only_what_they_were_multiplied_by() {
        let [a, b] = (0..20_000).fold([IBig::ONE, IBig::ONE], |[a, b], _| [&a + b, a]);
        assert_eq!(gcd_halving_from(1, &(a * 35), &(b * 35)), UBig::from(35_u8));
    }
}
