//! The grammars that trip other parsers, one kind to a test.

use parser_core::prelude::*;
use parser_core::{ErrorKind, Progress};

use crate::{both, catalan, ones, t};

/// Checks the number of parses of each text, on both parsers unless `is_left_recursive`.
#[track_caller]
fn check<O: 'static, P: Progress>(
    grammar: impl Grammar<str, O, P> + 'static,
    is_left_recursive: bool,
    cases: &[(&str, usize)],
) {
    check_boxed(grammar.times(1).to(()).boxed(), is_left_recursive, cases);
}

#[track_caller]
fn check_boxed(grammar: Boxed<'static, str, (), No>, is_left: bool, cases: &[(&str, usize)]) {
    let (heap, list) = (HeapParser::new(grammar.clone()).unwrap(), ListParser::new(grammar).ok());
    assert_eq!(list.is_none(), is_left);
    let list = list.as_ref().map(|list| list as &dyn Parser<str, (), No>);
    for parser in list.into_iter().chain([&heap as _]) {
        for &(text, parses) in cases {
            assert_eq!(parser.count(text).unwrap(), parses as u64, "{text}");
            assert_eq!(parser.parse_all(text).map_or(0, Iterator::count), parses, "{text}");
            assert_eq!(parser.parse(text).is_ok(), parses > 0, "{text}");
        }
    }
}

#[test]
fn the_first_alternative_matches_only_a_prefix() {
    let digit = satisfy::<str>(char::is_ascii_digit);
    let time = (digit.clone().times(2), t(":"), digit.clone().times(2)).to(());
    let word = digit.to(()).or(t(":")).many1().to(());
    check(time.or(word), false, &[("12:30:59", 1), ("12:30", 2), ("12:3x", 0)]);
}

#[test]
fn a_bounded_repeat_gives_back() {
    let path = ((t("d"), t("/")).repeat(..=3), t("d"), t("//"));
    check(path, false, &[("d//", 1), ("d/d/d/d//", 1), ("d/d/d/d/d//", 0)]);
}

#[test]
fn a_star_gives_back() {
    check((t("0").or(t("1")).many(), t("0")), false, &[("1100", 1), ("0", 1), ("101", 0)]);
}

#[test]
fn one_literal_is_a_prefix_of_another() {
    let grammar = (t("in"), t("t")).or((t("i"), t("nk")));
    check(grammar, false, &[("ink", 1), ("int", 1), ("in", 0)]);
}

#[test]
fn direct_left_recursion() {
    let calls = recursive(|e| t("f").or(e.skip(t("()"))));
    check(calls, true, &[("f", 1), ("f()()()", 1), ("()f", 0)]);
}

#[test]
fn indirect_left_recursion() {
    let grammar = rules(|rules| {
        let [e, field, index] = ["e", "field", "index"].map(|name| rules.declare::<str, ()>(name));
        e.define(field.clone().or(index.clone()).or(t("v")));
        field.define(e.clone().skip(t(".f")));
        index.define(e.clone().skip(t("[]")));
        e
    });
    check(grammar, true, &[("v.f[].f", 1), ("v.", 0)]);
}

#[test]
fn left_recursion_behind_an_optional_part() {
    let grammar = recursive(|e| t("-").optional().ignore_then(e.skip(t("!")).or(t("n"))));
    check(grammar, true, &[("-n!", 2), ("--n!", 1), ("-n!!", 3), ("--n", 0)]);
}

#[test]
fn left_recursion_that_starts_a_repeat() {
    let grammar = recursive(|e: Rule<str, String>| {
        e.many1().skip(t("!")).map(|all| format!("[{}]", all.concat())).or(literal("x"))
    });
    assert_eq!(HeapParser::new(grammar.clone()).unwrap().parse("xx!").unwrap(), "[xx]");
    check(grammar, true, &[("x!", 1), ("xx!!", 2), ("xx", 0)]);
}

#[test]
fn empty_rules_end_an_alternative() {
    let nothing = empty().boxed();
    let statement = recursive(|s: Rule<str, ()>| {
        let short = (t("if "), s.clone(), nothing.clone(), nothing.clone()).to(());
        short.or((t("if "), s.clone(), nothing, t(" else "), s).to(())).or(t("go"))
    });
    check(
        statement,
        false,
        &[("if if go", 1), ("if if go else go", 2), ("if if if go else go", 3)],
    );
}

#[test]
fn no_parse_is_lost_or_doubled() {
    let syllable = t("l").or(t("l").skip(t("a").optional())).or(t("la"));
    check(syllable.many1(), false, &[("lal", 4), ("lalal", 8), ("al", 0)]);
}

#[test]
fn a_repeat_of_what_may_be_empty_takes_only_rounds_that_consume() {
    check((t("z").many().non_empty().many(), t(".")), false, &[(".", 1), ("zz.", 2), ("zzzz.", 8)]);
}

#[test]
fn a_rule_derives_itself() {
    let parser = HeapParser::new(recursive(|s| s.map(|n: u8| n + 1).or(t("x").to(0)))).unwrap();
    assert!(parser.count("x").unwrap().is_infinite());
    assert_eq!(parser.count("xx").unwrap(), 0);
    assert_eq!(Vec::from_iter(parser.parse_all("x").unwrap()), [Ok(0)]);
    assert_eq!(parser.parse_unique("x").unwrap_err().kind(), ErrorKind::Ambiguous);
}

#[test]
fn balanced_brackets_as_textbooks_write_them() {
    let pairs = recursive_or_empty(|s: Rule<str, usize, No>| {
        let nested = s.clone().delimited_by(t("["), t("]")).map(|n| n + 1);
        (s.clone(), s).map(|(a, b)| a + b).or(nested).or(pure(0))
    });
    let parser = HeapParser::new(pairs).unwrap();
    assert_eq!(parser.count("[][[]]").unwrap().to_string(), "infinite");
    assert_eq!(parser.parse("[][[]]"), Ok(3));
    assert_eq!(parser.parse(&"[[][]]".repeat(10)), Ok(30));
    assert_eq!(parser.parse(""), Ok(0));
    assert_eq!(parser.count("[[]").unwrap(), 0);
}

#[test]
fn exponential_for_backtracking() {
    let sum = recursive(|sum: Rule<str, usize>| {
        let call = t("f").to(0).or(sum.delimited_by(t("f("), t(")")).map(|n| n + 1)).boxed();
        call.clone().skip(t("+")).many().ignore_then(call)
    });
    let (parser, text) = (HeapParser::new(sum).unwrap(), "f(".repeat(60) + "f" + &")".repeat(60));
    assert_eq!((parser.parse(&text), parser.count(&text)), (Ok(60), Ok(1.into())));
}

#[test]
fn catalan_ambiguity() {
    check(catalan(), true, &[("1+1+1", 2), (&ones(6), 42), ("1+", 0)]);
    let count = HeapParser::new(catalan()).unwrap().count(&ones(21)).unwrap();
    assert_eq!(count, 6_564_120_420);
}

#[test]
fn a_guarded_rule_runs_on_both_parsers() {
    let length = guarded::<str, _>(|rest| {
        rest.after(any(), |rest| rest).map(|(_, length): (_, usize)| length + 1).or(pure(0))
    });
    both(length).iter().for_each(|parser| assert_eq!(parser.parse("añb"), Ok(3)));
}

#[test]
fn a_filter_sees_every_parse_of_a_filter_inside_it_once_and_in_order() {
    let inner = t("a").to(1).filter(|_| true).or(t("a").to(2));
    for parser in both(inner.filter(|_| true)) {
        assert_eq!(Vec::from_iter(parser.parse_all("a").unwrap()), [Ok(1), Ok(2)]);
    }
}

#[test]
fn folds_and_tokens() {
    let digit = select::<str, _>(|c| c.to_digit(10));
    let number = digit.clone().foldl(digit, |n, digit| 10 * n + digit).first().token();
    let total = symbol("sum").ignore_then(number.fold_many(|| 0, |a, b| a + b)).after_space();
    for parser in both(total) {
        assert_eq!(parser.parse_unique("\n sum 12\u{2003}30\t1 "), Ok(43));
    }
    for parser in both(t("if").not_followed_by(regex(r"\w")).span().skip(any().many())) {
        assert_eq!(parser.parse("if x"), Ok(0..2));
        assert!(parser.parse("iffy").is_err());
    }
}

#[test]
fn numbers_come_in_either_byte_order() {
    let header = (big_endian::<&[u8], u16>(), little_endian::<_, i32>(), big_endian::<_, f32>());
    let parser = HeapParser::new(header).unwrap();
    assert_eq!(parser.parse(b"\x01\x02\xFE\xFF\xFF\xFF\x3F\xC0\0\0"), Ok((258, -2, 1.5)));
    assert_eq!(parser.parse(b"\x01\x02\xFE").unwrap_err().offset(), 2);
}

#[test]
fn a_consuming_grammar_can_stand_beside_one_that_may_be_empty() {
    let both = [literal::<&str>("a").may_be_empty().boxed(), regex_or_empty("b*").boxed()];
    let parser = HeapParser::new(choice(both)).unwrap();
    assert_eq!([parser.parse("a"), parser.parse("")], [Ok("a"), Ok("")]);
}
