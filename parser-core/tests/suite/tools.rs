//! The tools on combinators.

use std::collections::BTreeSet;

use parser_core::prelude::*;
use parser_core::tools::Tools;

use crate::{catalan, t};

fn statement<'i>(is_settled: bool) -> impl Grammar<&'i str, String> {
    let keyword = |word| literal(word).not_followed_by(regex("[a-z]")).token();
    let reserved = regex("if|then|else").not_followed_by(regex("[a-z]"));
    let name = reserved.not().ignore_then(regex("[a-z]+")).token().label("name");
    recursive(|statement: Rule<&str, String>| {
        let other = keyword("else").ignore_then(statement.clone()).optional();
        let other = if is_settled { other.first().boxed() } else { other.boxed() };
        (keyword("if"), name.clone(), keyword("then"), statement, other)
            .map(|(_, test, _, yes, no)| format!("({test} ? {yes} : {})", no.unwrap_or_default()))
            .or(name.map(str::to_owned))
            .label("statement")
    })
}

#[test]
fn check_finds_the_dangling_else_behind_keywords_and_blanks() {
    let parser = HeapParser::new(statement(false)).unwrap();
    let findings = Tools::new(&parser).check();
    let found = findings.ambiguity().unwrap();
    assert_eq!(found.input(), "if a then if a then a else a");
    assert_eq!(found.rule(), Some("statement"));
    assert_eq!(found.readings(), [r#""(a ? (a ? a : a) : )""#, r#""(a ? (a ? a : ) : a)""#]);

    let settled = HeapParser::new(statement(true)).unwrap();
    let findings = Tools::new(&settled).budget(2000).check();
    findings.assert_unambiguous();
    assert!(findings.to_string().contains("cannot see: what a `first` rules out"));
}

#[test]
#[should_panic(expected = "ambiguous: \"1+1+1\"")]
fn an_ambiguity_fails_a_test() {
    Tools::new(&HeapParser::new(catalan()).unwrap()).check().assert_unambiguous();
}

#[test]
fn a_grammar_with_state_is_checked_without_one() {
    let word = regex::<parser_core::Stateful<&str, usize>>("a|aa").or(literal("a"));
    let parser = HeapParser::new(word.map_with_state(|_, count| *count += 1)).unwrap();
    let tools = Tools::new(&parser);
    assert_eq!(tools.check().ambiguity().unwrap().input(), "a");
    assert!(tools.generate().take(20).any(|text| text == "aa"));
}

#[test]
fn check_names_what_never_matches() {
    let endless = recursive(|rule| (t("("), rule).to(()).label("endless"));
    let parser = ListParser::new(t("a").or(endless)).unwrap();
    assert_eq!(Tools::new(&parser).check().never_matching(), ["endless"]);
}

#[test]
fn every_kind_of_repeat_is_read_back_exactly() {
    let (a, b) = (|| t("a"), || t("b"));
    let grammars: [Boxed<str, (), No>; 8] = [
        a().many().to(()).boxed(),
        (a().many1(), b()).many().to(()).boxed(),
        (a(), b().many1()).many1().optional().to(()).boxed(),
        a().or(b()).repeat(2..=3).to(()).boxed(),
        (a().times(2), b().repeat(..=2)).to(()).boxed(),
        a().many1().sep_by((b(), b().optional())).to(()).boxed(),
        a().optional().sep_by1(b()).to(()).boxed(),
        (a().optional(), b().optional()).non_empty().repeat(..=2).to(()).boxed(),
    ];
    for (index, grammar) in grammars.into_iter().enumerate() {
        let parser = HeapParser::new(grammar).unwrap();
        let spell =
            |size: usize, bits: usize| (0..size).map(|at| ['a', 'b'][bits >> at & 1]).collect();
        let all = (0..=4).flat_map(|size| (0..1 << size).map(move |bits| spell(size, bits)));
        let language: BTreeSet<String> =
            all.filter(|it: &String| parser.is_match(it).unwrap()).collect();
        let generated = Tools::new(&parser).max_size(4).generate().take(3000).collect();
        assert_eq!(language, generated, "grammar {index}");
    }
}

#[test]
fn generate_gets_past_what_it_cannot_see() {
    let even = regex::<str>("[0-9]{1,3}").filter(|it| it.ends_with(['0', '2', '4', '6', '8']));
    let counted = select(|it: &char| it.to_digit(4)).bind(|count| take(count as usize));
    let greek = satisfy(|it| ('ϰ'..='ϱ').contains(it));
    let parser = HeapParser::new((even, t(":"), counted, greek)).unwrap();
    let tools = Tools::new(&parser);
    let inputs: BTreeSet<String> = tools.generate().take(40).collect();
    assert!(inputs.len() > 30 && inputs.iter().all(|it| parser.parse(it).is_ok()), "{inputs:?}");
    let unseen = tools.unseen().join("\n");
    assert!(unseen.contains("`filter`") && unseen.contains("`bind`") && unseen.contains("regex"));
}

#[test]
fn generate_writes_the_items_of_a_count_and_the_cases_of_a_tag() {
    let byte = parser_core::big_endian::<[u8], u8>;
    let list = byte().counted(literal("item")).map(|items| items.len()).boxed();
    let framed = byte().confined(literal("xy")).to(100).boxed();
    let parser = HeapParser::new(byte().switch([(1, list), (2, framed)])).unwrap();
    let tools = Tools::new(&parser);
    let values: BTreeSet<_> =
        tools.generate().take(40).map(|it| parser.parse(&it).unwrap()).collect();
    assert!(values.is_superset(&[0, 1, 100].into()), "{values:?}");
    assert!(tools.draw().contains("`item`") && tools.unseen().iter().any(|it| it.contains("tag")));
}

#[test]
fn generate_keeps_words_apart() {
    let words = parser_core::Lexicon::new().reserved(["go"]);
    let pair = (words.keyword::<str>("go"), words.name()).to(true);
    let parser = HeapParser::new(pair.or(words.name().to(false))).unwrap();
    // Without its blank, the first alternative would pass for the second and never be reached.
    for seed in 0..40 {
        let tools = Tools::new(&parser).seed(seed);
        assert!(tools.generate().take(2).any(|text| parser.parse(&text) == Ok(true)), "{seed}");
    }
}

#[test]
fn tokens_come_from_samples() {
    let sum = recursive(|sum: Rule<[i32], i32>| {
        let number = select(|&it: &i32| (it > 0).then_some(it)).label("number");
        (sum.clone(), just(-1), sum).map(|(a, _, b)| a - b).or(number).or(just(0))
    });
    let parser = HeapParser::new(sum).unwrap();
    assert_eq!(Tools::new(&parser).generate().next(), None);
    let tools = Tools::new(&parser).tokens([-1, 5]);
    let findings = tools.check();
    assert_eq!(findings.ambiguity().unwrap().input(), &[5, -1, 5, -1, 5]);
    assert_eq!(findings.ambiguity().unwrap().readings(), ["-5", "5"]);
    assert!(findings.never_matching().is_empty());
    assert!(tools.unseen().iter().any(|it| it.starts_with("`0`, for which")), "{findings}");
}

#[test]
fn a_page_has_one_diagram_for_each_label_and_recursion() {
    let pair = || (t("<b>"), t("&")).to(()).label("a \"pair\"");
    let nest = recursive(|nest| (t("("), nest.or(pair()), t(")")).to(()));
    let parser = HeapParser::new((pair(), nest)).unwrap();
    let page = Tools::new(&parser).draw();
    let anchors = page.split("<section id=\"").skip(1).map(|it| it.split('"').next().unwrap());
    assert_eq!(anchors.collect::<BTreeSet<_>>(), ["grammar", "rule-1", "a--pair-"].into());
    assert!(page.contains("&lt;b&gt;") && !page.contains("<b>"));

    let signs = |a, b| t(a).or(t(b)).label("a sign");
    let page = Tools::new(&HeapParser::new((signs("+", "-"), signs("*", "/"))).unwrap()).draw();
    assert!(page.contains("`*`") && !page.contains("a sign"));

    let boxes = (0..5000).fold(t("a").boxed(), |inner, _| (t("b"), inner).to(()).boxed());
    assert_eq!(Tools::new(&HeapParser::new(boxes).unwrap()).draw().matches("`b`").count(), 5000);
}

#[test]
fn a_table_of_operators_is_read_back_exactly() {
    let table = parser_core::Operators::new(t("1"))
        .prefix(3, t("-"), |(), (), _| ())
        .postfix(4, t("!"), |(), (), _| ())
        .left(2, t("+"), |(), (), (), _| ())
        .ungrouped(1, t("<"), |(), (), (), _| ());
    let parser = HeapParser::new(table.sep_by1(t(","))).unwrap();
    let (mut texts, mut language) = (vec![String::new()], BTreeSet::new());
    while let Some(text) = texts.pop() {
        texts.extend("1-!+<,".chars().filter(|_| text.len() < 4).map(|it| format!("{text}{it}")));
        language.extend(parser.is_match(&text).unwrap().then_some(text));
    }
    let tools = Tools::new(&parser).max_size(4);
    assert_eq!(language, tools.generate().take(3000).collect());
    assert_eq!(tools.unseen(), ["which operators do not group"]);
}
