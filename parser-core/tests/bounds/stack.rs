//! The stack holds for verdicts on deep trees, for large rules and on small threads.

use parser_core::ErrorKind;
use parser_core::prelude::*;

use crate::{nested, t, within};

fn on_a_thread(bytes: usize, test: fn()) {
    std::thread::Builder::new().stack_size(bytes).spawn(test).unwrap().join().unwrap();
}

fn depth() -> Boxed<'static, str, usize> {
    recursive(|nest| nest.delimited_by(t("("), t(")")).map(|depth| depth + 1).or(t("x").to(0)))
}

#[test]
fn a_verdict_builds_no_tree_to_drop() {
    struct Sum(#[expect(dead_code, reason = "only its drop matters")] Option<Box<Sum>>);
    on_a_thread(2 << 20, || {
        let sum = recursive(|sum| {
            sum.skip(t("+1")).map(|left| Sum(Some(Box::new(left)))).or(t("1").map(|()| Sum(None)))
        });
        let (parser, text) = (HeapParser::new(sum).unwrap(), ["1"; 100_000].join("+"));
        assert_eq!(parser.is_match(&text), Ok(true));
        assert_eq!(parser.validate(&text), Ok(()));
    });
}

/// Fourteen alternatives of seven parts, each with a value of `SIZE` bytes.
fn large_rule<const SIZE: usize>() {
    let rule = recursive(|rule: Rule<str, [u8; SIZE]>| {
        let leaf = |text| t(text).map(|()| [1; SIZE]);
        let row = |open| {
            let inner = rule.clone();
            (leaf(open), leaf(","), leaf(","), inner, leaf(","), leaf(","), leaf(")"))
                .map(|it| it.3)
        };
        let most = row("a").or(row("b")).or(row("c")).or(row("d")).or(row("e")).or(row("f"));
        let rest = row("g").or(row("h")).or(row("i")).or(row("j")).or(row("k")).or(row("l"));
        most.or(rest).or(row("m")).or(row("n")).or(leaf("x"))
    });
    let parser = HeapParser::new(rule).unwrap();
    for depth in [1, 6, 200] {
        let text = "n,,".repeat(depth) + "x" + &",,)".repeat(depth);
        assert!(parser.parse(&text).is_ok_and(|value| value == [1; SIZE]));
    }
}

#[test]
fn a_large_rule() {
    on_a_thread(2 << 20, large_rule::<256>);
    on_a_thread(256 << 10, large_rule::<256>);
}

#[test]
fn a_large_rule_with_large_values() {
    on_a_thread(2 << 20, large_rule::<16_384>);
}

#[test]
fn a_tiny_thread() {
    on_a_thread(128 << 10, || {
        assert_eq!(HeapParser::new(depth()).unwrap().parse(&nested(20_000, "x")), Ok(20_000));
    });
}

#[test]
fn added_stack_is_charged() {
    on_a_thread(2 << 20, || {
        let parser = within(16 << 20, depth());
        assert_eq!(parser.parse(&nested(1000, "x")), Ok(1000));
        let error = parser.parse(&nested(300_000, "x")).unwrap_err();
        assert_eq!(error.kind(), ErrorKind::MemoryLimit);
    });
}
