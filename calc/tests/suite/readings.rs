//! Expressions without precedence.

use std::collections::HashSet;

use calc::{Calculator, ErrorKind};

use crate::evaluate;

fn texts(line: &str) -> Vec<String> {
    Calculator::new().readings(line).unwrap().unwrap().map(|reading| reading.text).collect()
}

#[test]
fn the_count_is_a_catalan_number() {
    let mut catalan = vec![1_u128];
    for n in 1..50 {
        catalan.push((0..n).map(|left| catalan[left] * catalan[n - 1 - left]).sum());
    }
    let calculator = Calculator::new();
    for operators in [0, 1, 2, 5, 49] {
        let line = "1-".repeat(operators) + "1";
        let readings = calculator.readings(&line).unwrap().unwrap();
        assert_eq!(readings.total().to_string(), catalan[operators].to_string());
        assert_eq!(readings.take(20).count() as u128, catalan[operators].min(20));
    }
}

#[test]
fn each_reading_is_different_and_reads_back_as_its_value() {
    let (calculator, mut seen) = (Calculator::new(), HashSet::new());
    for reading in calculator.readings("6/2-2**3//4*5").unwrap().unwrap() {
        let value = reading.value.map(|value| value.to_string()).map_err(|error| error.kind());
        assert_eq!(value, evaluate(&reading.text).map_err(|error| error.kind()));
        seen.insert(reading.text);
    }
    assert_eq!(seen.len(), 42);
}

#[test]
fn signs_have_readings_and_parentheses_are_kept() {
    assert_eq!(texts("-3^2"), ["(-3) ^ 2", "-(3 ^ 2)"]);
    assert_eq!(texts("(1+2)×3 = # nine"), ["(1 + 2) × 3"]);
}

#[test]
fn only_short_expressions_have_readings() {
    let calculator = Calculator::new();
    assert!(calculator.readings("x = 1+2").unwrap().is_none());
    assert_eq!(calculator.readings("1+").unwrap_err().kind(), ErrorKind::Syntax);
    let long = "1+".repeat(301) + "1";
    assert_eq!(calculator.readings(&long).unwrap_err().kind(), ErrorKind::LengthLimit);
}

#[test]
fn factorials_and_arguments_have_readings() {
    assert_eq!(texts("1+2!"), ["1 + (2!)", "(1 + 2)!"]);
    assert_eq!(texts("max(1-2-3,4)"), ["max((1 - 2) - 3, 4)", "max(1 - (2 - 3), 4)"]);
}
