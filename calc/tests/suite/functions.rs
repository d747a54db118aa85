//! Functions, factorials and other bases, against brute force and `num-bigint`.

use calc::{Calculator, ErrorKind};
use num_bigint::BigUint;
use quickcheck::{Arbitrary, Gen};

use crate::evaluate;
use crate::language::check;

#[track_caller]
fn value(line: &str) -> String {
    evaluate(line).unwrap_or_else(|error| panic!("{line}: {error}"))
}

fn big(random: &mut Gen) -> BigUint {
    BigUint::new(Vec::arbitrary(random))
}

#[test]
fn how_they_are_written() {
    check(&[("12!", "479001600"), ("0!", "1"), ("-3!", "-6"), ("2^3!", "64"), ("3!^2", "36")]);
    check(&[("(3!)!", "720"), ("4 ! / 2", "12"), ("0xFF", "255"), ("0Xf_f", "255")]);
    check(&[("0b101", "5"), ("0o17", "15"), ("0x1e-3", "27"), ("0b1_0^0o3", "8")]);
    check(&[("gcd(12,18)", "6"), ("max (1,0000, 2,03)", "3"), ("max(1, 000) # 1,000", "1")]);
    check(&[("min(1/3, .3, 2)", "0.3"), ("-abs(-2/3)^2", "-4/9"), ("sqrt(49/4)", "3.5")]);
    check(&[
        ("gcd(-4)", "4"),
        ("lcm(4, -6, 10)", "60"),
        ("sqrt(0)", "0"),
        ("sqrt(1e-40)*1e20", "1"),
    ]);
}

#[test]
fn their_names_are_variables_too() {
    let mut calculator = Calculator::new();
    calculator.evaluate("max = 3").unwrap();
    calculator.evaluate("maxi = 4").unwrap();
    assert_eq!(calculator.evaluate("max(max, maxi) * max").unwrap().unwrap().to_string(), "12");
}

#[test]
fn small_arguments_agree_with_brute_force() {
    for (a, b) in (-12..=12_i32).flat_map(|a| (-12..=12_i32).map(move |b| (a, b))) {
        let divisor = (1..=12).rfind(|d| a % d == 0 && b % d == 0).filter(|_| (a, b) != (0, 0));
        assert_eq!(value(&format!("gcd({a}, {b})")), divisor.unwrap_or(0).to_string());
        let multiple = (1..=144).find(|m| a * b != 0 && m % a == 0 && m % b == 0);
        assert_eq!(value(&format!("lcm({a}, {b})")), multiple.unwrap_or(0).to_string());
        assert_eq!(value(&format!("min({a}/7, {b}/7)*7")), a.min(b).to_string());
        if b == 0 {
            continue;
        }
        let ratio = f64::from(a) / f64::from(b);
        for (name, whole) in
            [("floor", ratio.floor()), ("ceil", ratio.ceil()), ("round", ratio.round())]
        {
            assert_eq!(value(&format!("{name}({a}/{b})")), (whole as i32).to_string());
        }
        for e in [0, 1, 5] {
            assert_eq!(
                value(&format!("powmod({a}, {e}, {b})")),
                value(&format!("({a})^{e} % {b}"))
            );
        }
        let inverse = (0..b.abs()).find(|x| (a * x - 1) % b == 0);
        let expected = inverse.map(|x| value(&format!("{x}^2 % {b}")));
        assert_eq!(evaluate(&format!("powmod({a}, -2, {b})")).ok(), expected, "{a} {b}");
    }
}

#[test]
fn large_arguments_agree_with_num_bigint() {
    for seed in 0..100 {
        let mut random = Gen::from_size_and_seed(12, seed);
        let [b, e, m] = [(); 3].map(|()| big(&mut random));
        let m = m + 1_u8;
        let line = format!("powmod({b:#x}, {e:#o}, {m:#b})");
        assert_eq!(value(&line), b.modpow(&e, &m).to_string());
        assert_eq!(value(&format!("sqrt({}/{}) * {m}", &b * &b, &m * &m)), b.to_string());
        let factorial: BigUint = (1..=7 * seed).product();
        assert_eq!(value(&format!("{}!", 7 * seed)), factorial.to_string());
    }
}

#[test]
fn a_rounded_root_is_within_half_a_unit() {
    for seed in 0..200 {
        let mut random = Gen::from_size_and_seed(4, seed);
        let (top, bottom, places) = (big(&mut random), big(&mut random) + 1_u8, seed as u32 % 40);
        let mut calculator = Calculator::new().with_rounded_roots(places as usize);
        let root = calculator.evaluate(&format!("sqrt({top}/{bottom})")).unwrap().unwrap();
        let units: BigUint = root.rounded(places as usize).replace('.', "").parse().unwrap();
        let square = top * BigUint::from(100_u8).pow(places) * 4_u8;
        assert!(square < (&units * 2_u8 + 1_u8).pow(2) * &bottom);
        assert!(units == BigUint::ZERO || (units * 2_u8 - 1_u8).pow(2) * bottom <= square);
    }
}

#[test]
fn a_rounded_root_never_passes_for_exact() {
    let mut calculator = Calculator::new().with_rounded_roots(1);
    let mut run = |line| {
        calculator.evaluate(line).map(|value| value.map(|v| v.to_string())).map_err(|e| e.kind())
    };
    assert_eq!(run("sqrt(1/9)"), Ok(Some("1/3".into())));
    assert_eq!(run("(sqrt(2.25 - 1e-50))"), Ok(Some("1.5".into())));
    assert_eq!(run("sqrt(1.1025 - 1e-50)"), Ok(Some("1".into())));
    assert_eq!(run("sqrt(1.1025 + 1e-50)"), Ok(Some("1.1".into())));
    for line in ["ans", "x = sqrt(2)", "sqrt(2)^2", "sqrt(sqrt(2))", "-sqrt(2)"] {
        assert_eq!(run(line), Err(ErrorKind::Inexact), "{line}");
    }
}
