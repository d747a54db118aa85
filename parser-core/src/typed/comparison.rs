//! Sorts tokens of which nothing is known but `==` and `Debug`.
//!
//! `==` may hold between variants and need not be transitive, so in general a token is compared with
//! every value. What a value prints tells which comparisons can be spared, and which cost too much.

use std::cmp::Reverse;
use std::mem::discriminant;

use rustc_hash::FxHashMap;

use super::sorter::{SEVERAL, Sorter, UNNAMED, key};
use crate::sort::sort_by_key;

/// The value of a `just`, with the tests that want it.
pub(super) struct Value<T> {
    pub(super) token: T,
    pub(super) shape: Shape,
    pub(super) tests: Vec<u32>,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Shape {
    /// One word, as a variant without data prints.
    Bare,
    Data,
    /// It holds a string. Those that print at one length take a `memcmp` to tell apart, which for
    /// words every name in the input would pay.
    Text {
        length: usize,
        is_word: bool,
    },
}

impl Shape {
    pub(super) fn of(printed: &str) -> Self {
        if let Some((_, text)) = printed.split_once('"') {
            Shape::Text { length: printed.len(), is_word: text.starts_with(char::is_alphanumeric) }
        } else if printed.chars().all(|c| c.is_alphanumeric() || c == '_') {
            Shape::Bare
        } else {
            Shape::Data
        }
    }
}

/// Drops the values whose comparison with every token might cost more than their lookahead saves.
pub(super) fn keep_affordable<T>(values: &mut Vec<Value<T>>) {
    const MOST_TEXTS: usize = 64;
    let mut counts = FxHashMap::<Shape, usize>::default();
    values.iter().for_each(|value| *counts.entry(value.shape).or_default() += 1);
    let is_text = |value: &Value<T>| matches!(value.shape, Shape::Text { .. });
    values.retain(|value| match value.shape {
        Shape::Text { is_word, .. } => counts[&value.shape] <= if is_word { 5 } else { 24 },
        _ => true,
    });
    let plain = values.iter().filter(|value| !is_text(value)).count();
    let most = (plain + MOST_TEXTS).min(if size_of::<T>() <= 2 { 4096 } else { 256 });
    if values.len() > most {
        sort_by_key(values, |value| (is_text(value), Reverse(value.tests.len())));
        values.truncate(most);
    }
}

pub(super) fn comparing<'g, T>(named: Vec<(Value<T>, u8)>) -> Sorter<'g, T>
where
    T: PartialEq + Send + Sync + 'g,
{
    let shapes: Vec<Shape> = named.iter().map(|(value, _)| value.shape).collect();
    // A column beside its complement: the union of two different such codes is no code.
    let code =
        |(value, column): (Value<T>, u8)| (value.token, u16::from_le_bytes([column, !column]));
    let (values, codes): (Vec<T>, Vec<u16>) = named.into_iter().map(code).unzip();
    let bare = bare_variants(&values, &codes, &shapes);
    Sorter::new(move |token| match bare.get(variant(token)) {
        Some(&Some((index, column))) if *token == values[index as usize] => column,
        _ => compare_all(token, &values, &codes),
    })
}

/// By variant, its only value and that one's column, if it has no data. A token of that variant that
/// equals the value is the value.
fn bare_variants<T: PartialEq>(
    values: &[T],
    codes: &[u16],
    shapes: &[Shape],
) -> Vec<Option<(u16, u8)>> {
    const MOST_VARIANTS: usize = 1 << 12;
    let mut counts = FxHashMap::<usize, usize>::default();
    values.iter().for_each(|value| *counts.entry(variant(value)).or_default() += 1);
    let mut bare = Vec::new();
    for ((index, value), &shape) in (0..).zip(values).zip(shapes) {
        let variant = variant(value);
        if shape == Shape::Bare && counts[&variant] == 1 && variant < MOST_VARIANTS {
            bare.resize(bare.len().max(variant + 1), None);
            bare[variant] = Some((index, compare_all(value, values, codes)));
        }
    }
    bare
}

/// The same for all values of a type that is no enum.
#[inline]
fn variant<T>(token: &T) -> usize {
    key(&discriminant(token)) as usize
}

/// It has no early exit, so that it is vectorised for small tokens.
#[inline(never)]
fn compare_all<T: PartialEq>(token: &T, values: &[T], codes: &[u16]) -> u8 {
    let equal = |(value, &code): (&T, &u16)| if *token == *value { code } else { 0 };
    match values.iter().zip(codes).map(equal).fold(0, |a, b| a | b).to_le_bytes() {
        [0, 0] => UNNAMED,
        [column, complement] if column == !complement => column,
        _ => SEVERAL,
    }
}
