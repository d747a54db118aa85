//! `e = e "+" e / "1"`, which has a parse for every way of grouping its operands.

use parser_core::Count;
use parser_core::prelude::*;

pub(crate) fn grammar() -> Boxed<'static, str, ()> {
    recursive(|e| (e.clone(), literal("+"), e).to(()).or(literal("1").to(())))
}

pub(crate) fn text(operands: usize) -> String {
    vec!["1"; operands].join("+")
}

/// The number of parses, a Catalan number, modulo 2^64.
pub(crate) fn parses(operands: usize) -> u64 {
    let mut ways = vec![0, 1_u64];
    for all in 2..=operands {
        let splits = (1..all).map(|left| ways[left].wrapping_mul(ways[all - left]));
        ways.push(splits.fold(0, u64::wrapping_add));
    }
    ways[operands]
}

/// A finite count modulo 2^64.
pub(crate) fn low_bits(count: &Count) -> Option<u64> {
    let push = |bits: u64, digit: char| {
        Some(bits.wrapping_mul(10).wrapping_add(digit.to_digit(10)?.into()))
    };
    count.to_string().chars().try_fold(0, push)
}
