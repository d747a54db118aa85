//! The tools on ABNF.

use std::collections::BTreeSet;

use parser_core::Parser;
use parser_core::abnf::{Abnf, Tree};
use parser_core::tools::Tools;

use crate::load;
use crate::model::{ALPHABET, Model};

const LUA: &str = include_str!("grammars/lua.abnf");

/// The shape of RFC 3986's `host`.
const HOST: &str = r#"
    s     = 1*ALPHA "://" host [ ":" *DIGIT ] *( "/" *ALPHA )
    host  = "[" 1*HEXDIG "]" / quad / name
    quad  = octet "." octet "." octet "." octet
    octet = DIGIT / %x31-39 DIGIT / "1" 2DIGIT / "2" %x30-34 DIGIT / "25" %x30-35
    name  = *( ALPHA / DIGIT / "-" / "." / "%" 2HEXDIG )
"#;

fn tools(grammar: &str) -> Tools<'static, str, Tree> {
    Abnf::new(grammar).unwrap().tools("s").unwrap()
}

#[test]
fn check_gives_a_short_input_its_rule_and_both_readings() {
    let cases = [
        (
            r#"s = "if " s [ " else " s ] / "x""#,
            ("if if x else x", "s"),
            [r#"s("if " s("if x else x"))"#, r#"s("if " s("if x") " else " s("x"))"#],
        ),
        (HOST, ("a://0.0.0.0", "host"), [r#"host(quad("0.0.0.0"))"#, r#"host(name("0.0.0.0"))"#]),
        (
            r#"s = *"a" *"a""#,
            ("a", "s"),
            [r#"s(<repeat>("a") <repeat>(""))"#, r#"s(<repeat>("") <repeat>("a"))"#],
        ),
        (
            "s = \"x\" t\nt = %x30-35 / %x35-39 / \"(\" s",
            ("x5", "t"),
            [r#"t(<alternative 1>("5"))"#, r#"t(<alternative 2>("5"))"#],
        ),
    ];
    for (grammar, (input, rule), readings) in cases {
        let findings = tools(grammar).budget(2000).check();
        let found = findings.ambiguity().expect(grammar);
        assert_eq!((found.input().as_str(), found.rule()), (input, Some(rule)));
        assert_eq!(BTreeSet::from(found.readings()), readings.into());
    }
    let cycle = tools("s = s / %xE9").check().to_string();
    assert!(cycle.starts_with("ambiguous: \"é\"\n") && cycle.contains("inside itself"), "{cycle}");
}

#[test]
fn check_finds_a_call_against_a_new_statement_in_lua() {
    let grammar = format!("s = chunk\n{LUA}");
    for seed in 0..2 {
        let findings = tools(&grammar).seed(seed).check();
        let found = findings.ambiguity().unwrap();
        assert!(found.input().len() < 16 && found.input()[1..].contains('('), "{findings}");
        assert_eq!(found.rule(), Some("block"));
    }
}

#[test]
fn check_says_how_far_it_looked() {
    let report = |grammar| tools(grammar).budget(400).check().to_string();
    assert_eq!(
        report("s = \"a\" / 2DIGIT"),
        "no ambiguity found in 2 inputs of up to 2 characters; they stand for every input"
    );
    assert!(report("s = \"(\" *s \")\"").contains("every input of up to 15 characters"));
    assert!(report("s = 4000000000\"a\"").starts_with("no ambiguity found in 0 inputs"));
}

#[test]
fn check_lists_rules_that_are_unused_undefined_or_never_match() {
    let findings = tools(
        "s = \"a\" 0<fine> / gap / endless / wide / needs\nendless = \"(\" endless \")\"\n\
         wide = %xD800\nneeds = <some\n  prose>\nspare = spare2\nspare2 = GAP / lost",
    )
    .check();
    findings.assert_unambiguous();
    assert_eq!(findings.unused(), ["spare", "spare2"]);
    assert_eq!(findings.undefined(), ["gap", "<some prose>", "lost"]);
    assert_eq!(findings.never_matching(), ["endless", "wide"]);
    assert!(findings.to_string().contains("cannot see: what `gap` stands for"));
}

#[test]
fn on_random_grammars_the_tools_agree_with_brute_force() {
    let mut texts = vec![String::new()];
    for index in 0..1 + 3 + 9 {
        let longer = ALPHABET.map(|next| format!("{}{next}", texts[index]));
        texts.extend(longer);
    }
    let (mut ambiguous, mut generated) = (0, 0);
    for seed in 0..150 {
        let model = Model::new(seed, seed % 3 > 0);
        let (tools, parser) = (tools(&model.to_string()).budget(400), load(&model.to_string()));
        let parses = |text: &str| model.trees(text).map(|trees| trees.len());
        let shortest = texts.iter().find(|text| parses(text) > Some(1));
        let findings = tools.check();
        let found = findings.ambiguity().map(|found| found.input());
        assert!(found.is_none_or(|input| parser.count(input).unwrap() > 1), "{findings}\n{model}");
        if let Some(shortest) = shortest {
            let size = |text: &String| text.chars().count();
            assert!(found.is_some_and(|it| size(it) <= size(shortest)), "{findings}\n{model}");
            ambiguous += 1;
        }
        let inputs: Vec<String> = tools.max_size(4).generate().take(8).collect();
        assert!(!inputs.is_empty() || texts.iter().all(|it| parses(it) <= Some(0)), "{model}");
        for input in inputs {
            assert!(input.chars().count() <= 4 && parses(&input) != Some(0), "{input:?}\n{model}");
            generated += 1;
        }
    }
    assert!(ambiguous > 20 && generated > 500, "{ambiguous}, {generated}");
}

#[test]
fn generate_reaches_every_alternative_early() {
    let keywords: Vec<String> = (0..40).map(|index| format!("%s\"k{index}\"")).collect();
    let flat = tools(&format!("s = {}", keywords.join(" / ")));
    assert_eq!(flat.generate().take(40).collect::<BTreeSet<_>>().len(), 40);

    // A fair coin would reach the last rule once in a billion inputs.
    let deep: String = (0..30).map(|it| format!("r{it} = \"a\" / \"b\" r{}\n", it + 1)).collect();
    let deep = tools(&format!("s = r0\n{deep}r30 = %s\"z\""));
    assert!(deep.generate().take(31).any(|text| text.ends_with('z')));

    let grammar = format!("s = chunk\n{LUA}");
    let (abnf, parser) = (Abnf::new(&grammar).unwrap(), load(&grammar));
    let mut missing: BTreeSet<&str> = abnf.names().collect();
    let mut all = String::new();
    for text in tools(&grammar).generate().take(60) {
        assert!(text.len() <= 200);
        parser
            .parse(&text)
            .unwrap()
            .root()
            .descendants()
            .for_each(|it| _ = missing.remove(it.name()));
        all += &text.to_ascii_lowercase();
    }
    assert_eq!(missing, BTreeSet::new());
    assert!(LUA.split('"').skip(1).step_by(2).all(|literal| all.contains(literal)));
}

#[test]
fn generate_depends_on_its_seed_alone_and_ends_if_nothing_matches() {
    let inputs = |seed| tools(HOST).seed(seed).generate().take(20).collect::<Vec<_>>();
    assert!(inputs(1) == inputs(1) && inputs(1) != inputs(2));
    for grammar in ["s = s", "s = gap", "s = 4000000000\"a\"", "s = %x110000"] {
        assert_eq!(tools(grammar).generate().next(), None, "{grammar}");
    }
    assert_eq!(tools("s = 5000%x61").generate().next(), Some("a".repeat(5000)));
    let bytes = Abnf::new("s = %xFF %x100-200 / %xFE").unwrap().tools::<[u8]>("s").unwrap();
    assert!(bytes.generate().take(5).eq([[0xFE]; 5]));
}

#[test]
fn long_chains_and_deep_brackets_need_no_stack() {
    let chain: String = (0..20_000).map(|it| format!("r{it} = r{}\n", it + 1)).collect();
    let chain = tools(&format!("s = r0\n{chain}r20000 = %x61"));
    assert_eq!(chain.generate().next().unwrap(), "a");
    chain.budget(10).check().assert_unambiguous();
    let deep = tools(&format!("s = {}\"b\"{}", "[\"a\" ".repeat(190), "]".repeat(190)));
    assert_eq!(deep.draw().matches("&quot;a&quot;").count(), 190);
}

#[test]
fn a_page_links_every_name_and_keeps_text_as_text() {
    let abnf = Abnf::new("s = 1#t \"</svg><script>&\" <<b>\nt = DIGIT / gap\nspare = s").unwrap();
    let page = abnf.draw();
    let after = |mark| page.split(mark).skip(1).map(|it| it.split('"').next().unwrap());
    let anchors: BTreeSet<&str> = after("<section id=\"").collect();
    assert_eq!(anchors, ["DIGIT", "commas", "s", "spare", "t"].into());
    assert!(after("href=\"").all(|target| anchors.contains(&target[1..])));
    assert!(page.contains("&lt;/svg&gt;&lt;script&gt;&amp;") && page.contains("&lt;&lt;b&gt;"));
    assert!(!page.contains("<script") && !page.contains("<b>"));
    assert!(!abnf.tools::<str>("t").unwrap().draw().contains("spare"));
}
