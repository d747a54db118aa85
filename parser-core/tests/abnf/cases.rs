//! Grammars that ordered choice, greedy repeats or backtracking get wrong.

use parser_core::Parser;

use crate::load;

#[track_caller]
fn counts(grammar: &str, cases: &[(&str, u64)]) {
    let parser = load(grammar);
    for &(text, count) in cases {
        assert_eq!(parser.count(text).unwrap(), count, "{text:?}");
        assert_eq!(parser.is_match(text), Ok(count > 0), "{text:?}");
        assert_eq!(parser.parse(text).is_ok(), count > 0, "{text:?}");
    }
}

#[test]
fn an_alternative_that_matches_a_prefix_does_not_hide_the_next() {
    counts("s = 2DIGIT \":\" 2DIGIT / 1*(DIGIT / \":\")", &[("12:30:59", 1), ("12:30", 2)]);
    counts(r#"s = "in" "k" / "i" "nn""#, &[("ink", 1), ("inn", 1), ("in", 0)]);
}

#[test]
fn repeats_give_back() {
    counts(r#"s = *3("d" ".") "d" ".." "d""#, &[("d.d..d", 1), ("d..d", 1), ("d.d.d.d.d..d", 0)]);
    counts(r#"s = *ALPHA "ing""#, &[("singing", 1), ("singer", 0)]);
}

#[test]
fn left_recursion_may_be_direct_indirect_or_hidden() {
    counts(r#"s = "f" / s "()""#, &[("f()()", 1), ("()f", 0)]);
    counts("s = call / item / \"f\"\ncall = s \"()\"\nitem = s \"[]\"", &[("f()[]()", 1)]);
    counts("s = [\"-\"] t\nt = s \"!\" / \"1\"", &[("--1!", 1), ("-1!", 2)]);
}

#[test]
fn empty_rules_may_end_an_alternative() {
    let grammar = "s = \"i\" s o o / \"i\" s o \"e\" s / \"x\"\no = \"\"";
    counts(grammar, &[("iix", 1), ("iixex", 2)]);
}

#[test]
fn no_parse_is_lost_or_doubled() {
    counts("s = 1*(a / b / c)\na = \"k\"\nb = \"k\" [\"m\"]\nc = \"km\"", &[("kmkk", 8)]);
    counts("s = d / DIGIT\nd = %x30-35", &[("5", 2), ("6", 1)]);
}

#[test]
fn only_the_rounds_that_are_required_may_be_empty() {
    counts(r#"s = *(*"x") ";""#, &[(";", 1), ("xxx;", 4)]);
    counts(r#"s = 2(*"x")"#, &[("", 1), ("xx", 3)]);
    counts(r#"s = 1*2(*"x")"#, &[("", 1), ("x", 2), ("xx", 3)]);
    counts(r#"s = [*"x"]"#, &[("", 1), ("x", 1)]);
}

#[test]
fn a_rule_that_derives_itself_has_infinitely_many_parses() {
    for (grammar, valid, invalid) in
        [(r#"s = s / "z""#, "z", "zz"), (r#"s = s s / "<" s ">" / """#, "<><<>>", "<<>")]
    {
        let parser = load(grammar);
        assert!(parser.count(valid).unwrap().is_infinite());
        assert_eq!(parser.parse(valid).unwrap().root().span(), 0..valid.len());
        assert_eq!(parser.is_match(valid), Ok(true));
        counts(grammar, &[(invalid, 0)]);
    }
}

#[test]
fn what_is_exponential_for_backtracking_is_not_here() {
    let nested = "f[".repeat(60) + "f" + &"]".repeat(60);
    counts("s = *(t \",\") t\nt = \"f\" / \"f[\" s \"]\"", &[(&nested, 1)]);
    let product = ["x"; 21].join("*");
    counts(r#"s = s "*" s / "x""#, &[("x*x*x*x*x", 14), (&product, 6_564_120_420)]);
}

#[test]
fn a_parse_that_would_contain_itself_is_not_found_again_for_each_sibling() {
    for (grammar, text) in [
        ("s = [t] / t\nt = *t / u / ALPHA\nu = 20(t s)", "bbbb"),
        ("s = [t] / t / [s] \"b\"\nt = 20(s / t)", "b"),
        ("s = t [t] [ALPHA]\nt = 20(s / \"\")", "abc"),
        ("s = 20(t / u)\nt = s / [ALPHA / t]\nu = u \"b\" / t", "baab"),
    ] {
        assert_eq!(load(grammar).parse(text).unwrap().root().span(), 0..text.len());
    }
}
