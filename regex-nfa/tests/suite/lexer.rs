use std::ops::Range;

use regex_nfa::{ErrorKind, Language, Lexer, LexerBuilder, Scanner};

use crate::random::{Prefixes, Random, TOKENS};

type Item = Result<(usize, Range<usize>), usize>;

fn numbered(patterns: &[impl AsRef<str>]) -> LexerBuilder<usize> {
    let rules = patterns.iter().enumerate();
    rules.fold(Lexer::builder(), |lexer, (rule, pattern)| lexer.rule(pattern.as_ref(), rule))
}

fn lex(lexer: &Lexer<usize>, input: impl AsRef<[u8]>) -> Vec<Item> {
    let tokens = lexer.tokens(&input);
    tokens.map(|item| item.map(|token| (token.value, token.span)).map_err(|e| e.offset())).collect()
}

/// Tries each rule on its own at each token.
fn rule_by_rule(rules: &[Scanner], input: &[u8]) -> Vec<Item> {
    let (mut items, mut at) = (Vec::new(), 0);
    while at < input.len() {
        let lengths = rules.iter().map(|rule| rule.longest_prefix(&input[at..]));
        let Some((rule, Some(len))) = lengths.enumerate().rev().max_by_key(|found| found.1) else {
            items.push(Err(at));
            break;
        };
        items.push(Ok((rule, at..at + len)));
        at += len;
    }
    items
}

#[test]
fn random_rules_agree_with_trying_each_rule() {
    let mut random = Random::new(3);
    let mut built = 0;
    while built < 300 {
        let mut patterns: Vec<_> =
            (0..1 + random.below(3)).map(|_| random.pattern(&TOKENS, 3)).collect();
        patterns.extend(
            random
                .pick(&[&[][..], &["(?s:.)"], &["([^A][^A])*A", "(?s:.)"]])
                .iter()
                .map(|&p| p.into()),
        );
        let Ok(lexer) = numbered(&patterns).build() else {
            continue;
        };
        built += 1;
        let rules: Vec<_> = patterns.iter().map(|rule| Scanner::new(rule).unwrap()).collect();
        for run in [1, 1, 2, 3, 30, 90] {
            let text = random.text(12, run);
            assert_eq!(
                lex(&lexer, &text),
                rule_by_rule(&rules, text.as_bytes()),
                "{patterns:?} on {text:?}"
            );
        }
    }
}

#[test]
fn falls_back_to_the_last_match() {
    let lexer = numbered(&["a", "b", "[ab]*c"]).build().unwrap();
    assert_eq!(lex(&lexer, "aba"), [Ok((0, 0..1)), Ok((1, 1..2)), Ok((0, 2..3))]);
    assert_eq!(lex(&lexer, "abac"), [Ok((2, 0..4))]);
    // Reading to the end for each token would take 10^11 steps.
    assert_eq!(lexer.tokens(&"ab".repeat(250_000)).flatten().count(), 500_000);
}

#[test]
fn skips_and_stops_at_the_first_error() {
    let lexer = Lexer::builder().literal("+", 0).rule(r#""[^"]*""#, 1).skip(" +").build().unwrap();
    assert_eq!(lex(&lexer, r#" + "é" "#), [Ok((0, 1..2)), Ok((1, 3..7))]);
    assert_eq!(lex(&lexer, r#"+ "open +"#), [Ok((0, 0..1)), Err(2)]);
    assert_eq!(lex(&lexer, ""), []);
    assert_eq!(lex(&Lexer::builder().build().unwrap(), "a"), [Err(0)]);
}

#[test]
fn an_error_says_what_it_found() {
    let lexer = numbered(&["a"]).build().unwrap();
    let message = |input: &[u8]| lexer.tokens(input).find_map(Result::err).unwrap().to_string();
    assert!(message(b"a\r\n").ends_with(r"offset 1, where the input has '\r'"));
    assert!(message("\u{FEFF}a".as_bytes()).ends_with("a byte-order mark"));
    assert!(message(b"\xFF\xFEa\0").ends_with("0xFF, which is not UTF-8"));
}

#[test]
fn more_states_than_have_rows() {
    let mut random = Random::new(11);
    let mut words: Vec<String> = (0..400)
        .map(|n| (0..8).map(|_| random.pick(&['a', 'b', 'c'])).collect::<String>() + &n.to_string())
        .collect();
    let text = words.join("é𝛃 ");
    words.extend([r"\pL+".into(), " ".into()]);
    let lexer = numbered(&words).build().unwrap();
    assert!(lexer.state_count() > 1024);
    let expected = (0..400).flat_map(|rule| [rule, 400, 401]).take(3 * 400 - 2);
    assert!(lexer.tokens(&text).map(|token| token.unwrap().value).eq(expected));
}

#[test]
fn rules_over_bytes() {
    let lexer = numbered(&[r"\xFF", "."]).bytes().build().unwrap();
    assert_eq!(lex(&lexer, b"\xFF\xFE"), [Ok((0, 0..1)), Ok((1, 1..2))]);
}

#[test]
fn a_bad_rule_is_named() {
    for (rule, kind) in [
        ("b*", ErrorKind::EmptyRule),
        ("if", ErrorKind::UnreachableRule),
        (r"[^\s\S]", ErrorKind::UnreachableRule),
        ("<.*?>", ErrorKind::LazyRepeat),
        ("^#", ErrorKind::Assertion),
        ("(", ErrorKind::Syntax),
    ] {
        let error = numbered(&["[a-z]+", rule, "[0-9]"]).build().unwrap_err();
        assert_eq!((error.kind(), error.rule()), (kind, Some(1)));
        assert!(error.to_string().contains(rule), "{error}");
    }
}

#[test]
fn a_shortest_rule_ends_at_the_first_prefix_that_matches() {
    let mut random = Random::new(21);
    for _ in 0..300 {
        let pattern = format!("{}[ab]", random.pattern(&TOKENS, 3));
        let Ok(lexer) = Lexer::builder().shortest(&pattern, ()).build() else {
            panic!("{pattern}");
        };
        let prefixes = Prefixes::new(&pattern);
        for text in (0..10).map(|_| random.text(6, 2)) {
            let matches =
                |&end: &usize| text.get(..end).is_some_and(|t| prefixes.longest(t) == Some(end));
            let token = lexer.tokens(&text).next().and_then(Result::ok);
            assert_eq!(
                token.map(|t| t.span.end),
                (0..=text.len()).find(matches),
                "{pattern} on {text:?}"
            );
        }
    }
}

#[test]
fn comments_and_languages_are_rules_among_others() {
    let keywords = Language::new("if|für").unwrap();
    let names = Language::new(r"\pL+").unwrap().difference(&keywords).unwrap();
    let builder = || Lexer::builder().language(&names, "name").language(&keywords, "keyword");
    let lexer = builder().skip_shortest(r"(?s)/\*.*?\*/").rule("[/*]", "sign").build().unwrap();
    let values = lexer.tokens("für/* a\n**/fürs/**/*/if/*/").map(|token| token.unwrap().value);
    assert!(values.eq(["keyword", "name", "sign", "sign", "keyword", "sign", "sign", "sign"]));

    let fault = |error: regex_nfa::Error| (error.kind(), error.rule());
    let again = builder().language(&keywords, "again").build();
    assert_eq!(fault(again.unwrap_err()), (ErrorKind::UnreachableRule, Some(2)));
    let empty = builder().language(&names.complement(), "other").build();
    assert_eq!(fault(empty.unwrap_err()), (ErrorKind::EmptyRule, Some(2)));
    assert_eq!(
        fault(builder().shortest("1*", "").build().unwrap_err()),
        (ErrorKind::EmptyRule, Some(2))
    );
    assert_eq!(builder().skip_shortest("1$").build().unwrap_err().span(), Some(1..2));
}
