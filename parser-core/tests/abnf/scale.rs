//! Grammars and inputs that are large, deep, or huge when written out.

use parser_core::abnf::ErrorKind;
use parser_core::{Limits, Parser};

use crate::{check, load, refusal};

/// `s`, then `count` rules that each have the body `link` with `@` for the next, then `last`.
fn chain(count: usize, link: &str, last: &str) -> String {
    let rule = |index| format!("r{index} = {}\n", link.replace('@', &format!("r{}", index + 1)));
    format!("s = r0\n{}r{count} = {last}", (0..count).map(rule).collect::<String>())
}

#[test]
fn a_long_chain_of_rules_does_not_overflow_the_stack() {
    const LENGTH: usize = 15_000;
    check(&chain(LENGTH, "@", "\"x\""), &["x"], &["y"]);
    let parser = load(&chain(LENGTH, "\"a\" @", "[s]"));
    let text = "a".repeat(LENGTH);
    assert_eq!([parser.is_match(&text), parser.is_match(&text[1..])], [Ok(true), Ok(false)]);
    let tree = parser.parse(&text).unwrap();
    assert_eq!(tree.to_string().matches(')').count(), LENGTH + 1);
    assert_eq!(tree, tree.clone());
}

#[test]
fn huge_counts_are_not_written_out() {
    check(r#"s = 4294967295"a" / *4294967295"b""#, &["", "bbb"], &["aaa"]);
    check(r#"s = 1000(1000(1000"a")) / "b""#, &["b"], &["aaa"]);
    check(&chain(64, "@ @ / \"b\"", "\"a\""), &["b", "bb"], &["a"]);
}

#[test]
fn nested_repeats_of_what_may_be_empty_are_not_copied() {
    check(&format!("s = {}*\"a\"{}", "1*(".repeat(40), ")".repeat(40)), &["", "aa"], &["b"]);
}

#[test]
fn an_empty_match_of_exponential_size_is_refused() {
    assert_eq!(refusal(&chain(64, "@ @", "\"\"")).kind(), ErrorKind::Limit);
    assert_eq!(refusal(r#"s = 4294967295"""#).kind(), ErrorKind::Limit);
}

#[test]
fn brackets_have_a_limit() {
    let nested =
        |depth| format!("s = {}\"a\"{}", "[\"b\" / \"c\" ".repeat(depth), "]".repeat(depth));
    check(&nested(199), &["ccb"], &["a"]);
    for depth in [200, 20_000] {
        let error = refusal(&nested(depth));
        assert_eq!(error.kind(), ErrorKind::Limit);
        assert!(error.message().contains("limit of 200"), "{error}");
    }
}

#[test]
fn past_the_state_budget_the_verdict_is_the_same() {
    let (valid, invalid) = (format!("011{}", "0".repeat(24)), format!("110{}", "1".repeat(24)));
    check(r#"s = *BIT "1" 24BIT"#, &[&valid], &[&invalid]);
}

/// The heap cannot run in no memory, so only a DFA can give these verdicts.
#[test]
fn a_rule_without_recursion_needs_no_heap() {
    let parser = load(r#"s = *("a" / "aa") "ab""#).with_limits(Limits::default().memory(0));
    let text = "a".repeat(5000);
    assert_eq!(parser.is_match(&text), Ok(false));
    assert_eq!(parser.validate(&(text.clone() + "b")), Ok(()));
    assert!(parser.count(&text).is_err());
}

#[test]
fn the_ambiguous_parts_of_a_recursive_grammar_leave_no_forest_in_a_verdict() {
    let parser = load("s = \"(\" s \")\" / run run\nrun = *(\"a\" / \"aa\")");
    let parser = parser.with_limits(Limits::default().memory(10_000));
    let text = format!("(({}))", "a".repeat(5000));
    assert_eq!(parser.is_match(&text), Ok(true));
    assert!(parser.count(&text).is_err());
}

#[test]
fn a_large_shared_part_of_a_recursive_grammar_has_all_its_lengths() {
    let (most, more) = ("a".repeat(600), "a".repeat(601));
    check("s = \"(\" s \")\" / run run\nrun = 1*300\"a\"", &["(aa)", &most], &["(a)", &more]);
}

#[test]
fn a_verdict_obeys_limits_that_are_set_after_the_first() {
    let parser = load(r#"s = "(" [s] ")""#);
    let text = "(".repeat(50) + &")".repeat(50);
    assert_eq!(parser.is_match(&text), Ok(true));
    let error = parser.with_limits(Limits::default().nesting(10)).is_match(&text).unwrap_err();
    assert_eq!(error.kind(), parser_core::ErrorKind::NestingLimit);
}
