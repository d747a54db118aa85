//! Random trees are printed, read back, and compared with schoolbook fractions.

use quickcheck::{Arbitrary, Gen, QuickCheck, TestResult};

use crate::evaluate;

#[derive(Clone, Debug)]
enum Tree {
    Tenths(i128),
    Negative(Box<Tree>),
    Binary(Box<Tree>, &'static str, Box<Tree>),
}

impl Arbitrary for Tree {
    fn arbitrary(random: &mut Gen) -> Self {
        grow(random, 4)
    }
}

fn grow(random: &mut Gen, depth: u8) -> Tree {
    let operator = *random.choose(&["+", "-", "*", "/", "//", "%", "^", "sign", "leaf"]).unwrap();
    let leaf = *random.choose(&[0, 1, 5, 10, 20, 30, 37, 70, 30_370_005_000]).unwrap();
    let mut below = |depth| Box::new(grow(random, depth));
    match operator {
        _ if depth == 0 => Tree::Tenths(leaf),
        "leaf" => Tree::Tenths(leaf),
        "sign" => Tree::Negative(below(depth - 1)),
        _ => Tree::Binary(below(depth - 1), operator, below(depth - 1)),
    }
}

/// With only the parentheses that a place which needs the precedence `needed` calls for.
fn print(tree: &Tree, needed: u8) -> String {
    let (precedence, text) = match tree {
        Tree::Tenths(tenths) if tenths % 10 == 0 => (4, (tenths / 10).to_string()),
        Tree::Tenths(tenths) => (4, format!("{}.{}", tenths / 10, tenths % 10)),
        Tree::Negative(inner) => (2, format!("-{}", print(inner, 2))),
        Tree::Binary(left, operator, right) => {
            let (own, on_left, on_right) = match *operator {
                "+" | "-" => (0, 0, 1),
                "^" => (3, 4, 2),
                _ => (1, 1, 2),
            };
            (own, format!("{}{operator}{}", print(left, on_left), print(right, on_right)))
        }
    };
    if precedence < needed { format!("({text})") } else { text }
}

enum NoValue {
    Undefined,
    Overflow,
}

/// A numerator and a positive denominator.
fn value(tree: &Tree) -> Result<(i128, i128), NoValue> {
    let (top, bottom) = match tree {
        Tree::Tenths(tenths) => (*tenths, 10),
        Tree::Negative(inner) => value(inner).map(|(top, bottom)| (-top, bottom))?,
        Tree::Binary(left, operator, right) => {
            let ((a, b), (c, d)) = (value(left)?, value(right)?);
            if [a, b, c, d].iter().any(|part| part.abs() >> 62 != 0) {
                return Err(NoValue::Overflow);
            }
            let power = |base: i128| base.checked_pow(c.abs().try_into().ok()?);
            let floor = || (a * d * c.signum()).div_euclid(b * c.abs());
            match *operator {
                "+" => (a * d + c * b, b * d),
                "-" => (a * d - c * b, b * d),
                "*" => (a * c, b * d),
                "^" if d != 1 => return Err(NoValue::Undefined),
                "^" => {
                    let (top, bottom) = power(a).zip(power(b)).ok_or(NoValue::Overflow)?;
                    if c < 0 { (bottom, top) } else { (top, bottom) }
                }
                _ if c == 0 => return Err(NoValue::Undefined),
                "/" => (a * d, b * c),
                "//" => (floor(), 1),
                _ => (a * d - floor() * b * c, b * d),
            }
        }
    };
    if bottom == 0 {
        return Err(NoValue::Undefined);
    }
    let divisor = gcd(top.abs(), bottom.abs()) * bottom.signum();
    Ok((top / divisor, bottom / divisor))
}

fn gcd(a: i128, b: i128) -> i128 {
    if b == 0 { a } else { gcd(b, a % b) }
}

/// Whether `printed` is `top / bottom`, by long division.
fn shows(printed: &str, top: i128, bottom: i128) -> bool {
    let sign = if top < 0 { "-" } else { "" };
    let (mut decimal, mut rest) = (format!("{sign}{}.", top.abs() / bottom), top.abs() % bottom);
    while rest != 0 && decimal.len() < 200 {
        decimal += &(rest * 10 / bottom).to_string();
        rest = rest * 10 % bottom;
    }
    if rest == 0 {
        printed == decimal.trim_end_matches('.')
    } else {
        printed == format!("{top}/{bottom}")
    }
}

#[test]
fn a_printed_tree_reads_back_as_its_value() {
    fn property(tree: Tree) -> TestResult {
        let line = print(&tree, 0);
        TestResult::from_bool(match value(&tree) {
            Ok((top, bottom)) if bottom >> 120 == 0 => evaluate(&line)
                .is_ok_and(|text| shows(&text, top, bottom) && evaluate(&text) == Ok(text)),
            Err(NoValue::Undefined) => evaluate(&line).is_err(),
            _ => return TestResult::discard(),
        })
    }
    let check = QuickCheck::new().rng(Gen::from_size_and_seed(10, 9)).tests(2000);
    check.min_tests_passed(2000).quickcheck(property as fn(_) -> _);
}
