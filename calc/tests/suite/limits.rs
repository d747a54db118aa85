//! Both sides of each limit.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use calc::{Calculator, ErrorKind};

use crate::evaluate;

#[test]
fn a_value_has_a_million_digits_at_most() {
    let mut calculator = Calculator::new();
    assert_eq!(calculator.evaluate("x = 9e999999"), Ok(None));
    assert_eq!(calculator.evaluate("y = 1/x"), Ok(None));
    let past =
        ["x/9*10", "y*0.9", "8^8^8", "8^-8^8", "7^1e30", "1e1000000", "1e-77777777777777777777"];
    for line in past {
        let kind = calculator.evaluate(line).map(drop).map_err(|error| error.kind());
        assert_eq!(kind, Err(ErrorKind::DigitLimit), "{line}");
    }
}

#[test]
fn parentheses_nest_ten_thousand_deep() {
    let nested = |depth| format!("{}1{}", "-(".repeat(depth), ")".repeat(depth));
    assert_eq!(evaluate(&nested(10_000)).as_deref(), Ok("1"));
    assert_eq!(evaluate(&nested(10_001)).unwrap_err().kind(), ErrorKind::NestingLimit);
}

#[test]
fn long_chains_need_no_stack() {
    assert_eq!(evaluate(&("2+".repeat(50_000) + "2")).as_deref(), Ok("100002"));
    assert_eq!(evaluate(&("1^-".repeat(30_000) + "1")).as_deref(), Ok("1"));
    assert_eq!(evaluate(&("-".repeat(50_001) + "1")).as_deref(), Ok("-1"));
    assert_eq!(evaluate(&"2+".repeat(30_000)).unwrap_err().span(), 60_000..60_000);
}

#[test]
fn a_long_product_is_exact_and_fails_at_the_operator_that_passes_the_limit() {
    let factors = "*-6".repeat(5001);
    assert_eq!(evaluate(&format!("7{factors}*.5*3 + 10.5*6^5001")).as_deref(), Ok("0"));
    assert_eq!(evaluate(&format!("7{factors}*0{factors}")).as_deref(), Ok("0"));
    // 2^3321928 is the last power of two that has a million digits.
    let error = evaluate(&format!("2^3321900{}", "*2".repeat(40))).unwrap_err();
    assert_eq!((error.kind(), error.span().start), (ErrorKind::DigitLimit, 9 + 2 * 28));
}

#[test]
fn functions_keep_to_the_limits() {
    let kind = |line: &str| Calculator::new().evaluate(line).map(drop).map_err(|e| e.kind());
    // The last factorial is within the limit, which a sum checks, and the next would not be.
    assert_eq!(kind("205022! + 0"), Ok(()));
    let hex = format!("0x1{}", "0".repeat(830_483));
    for line in ["205022! * 205023", "205023!", "1e30!", "lcm(2^3321928, 3)", &hex] {
        assert_eq!(kind(line), Err(ErrorKind::DigitLimit), "{line:.30}");
    }
    for line in ["powmod(3, 2^20000, 2^20000 + 1)", "powmod(3, -1, 2^3000000)"] {
        assert_eq!(kind(line), Err(ErrorKind::WorkLimit), "{line}");
    }
    let nested = |depth| format!("{}1{}", "max(0, ".repeat(depth), ")".repeat(depth));
    assert_eq!(evaluate(&nested(10_000)).as_deref(), Ok("1"));
    assert_eq!(evaluate(&nested(10_001)).unwrap_err().kind(), ErrorKind::NestingLimit);
    assert_eq!(evaluate(&format!("min({}1)", "2, ".repeat(30_000))).as_deref(), Ok("1"));
}

#[test]
fn an_interrupted_line_changes_nothing() {
    let flag = Arc::new(AtomicBool::new(false));
    let mut calculator = Calculator::new().with_interrupt(Arc::clone(&flag));
    calculator.evaluate("x = 1").unwrap();
    flag.store(true, Ordering::Relaxed);
    assert_eq!(calculator.evaluate("x = 2").unwrap_err().kind(), ErrorKind::Interrupted);
    flag.store(false, Ordering::Relaxed);
    assert_eq!(calculator.evaluate("x").unwrap().unwrap().to_string(), "1");
}
