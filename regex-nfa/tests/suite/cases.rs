//! One table of cases, run through every engine.

use std::ops::Range;

use regex_nfa::{Class, ErrorKind, Language, Lexer, Nfa, Re, Regex, Scanner, Status};

/// A pattern, a text, the first match, and the length of the longest prefix that matches.
type Case = (&'static str, &'static str, Option<Range<usize>>, Option<usize>);

const CASES: &[Case] = &[
    ("", "", Some(0..0), Some(0)),
    ("abc", "xabc", Some(1..4), None),
    ("a|ab", "ab", Some(0..1), Some(2)),
    ("(|a)*", "aaa", Some(0..0), Some(3)),
    ("(|a)+", "aaa", Some(0..0), Some(3)),
    ("(a|)*", "aaa", Some(0..3), Some(3)),
    ("(a*)*", "aab", Some(0..2), Some(2)),
    ("(a*)*b", "aaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaa", None, None),
    ("(a|aa)+$", "aaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaab", None, None),
    ("(ab*)*", "bb", Some(0..0), Some(0)),
    ("(ab*)*", "abba", Some(0..4), Some(4)),
    ("(?i)[^x]", "X", None, None),
    ("(?i)k", "\u{212A}", Some(0..3), Some(3)),
    ("a+?", "aaa", Some(0..1), Some(3)),
    ("a{2,3}", "aaaa", Some(0..3), Some(3)),
    ("(a?){3}b", "ab", Some(0..2), Some(2)),
    (".{0,300}", "é\n", Some(0..2), Some(2)),
    ("[^;]{1,200}", ";𝛃;", Some(1..5), None),
    (r"\p{Greek}+\d", "αβ٣", Some(0..6), Some(6)),
    ("^a*$", "aa", Some(0..2), Some(2)),
    ("a$", "aa", Some(1..2), None),
    ("a^b", "ab", None, None),
    (r"[^\s\S]|b", "ab", Some(1..2), None),
];

#[test]
fn every_engine_gives_the_table() {
    for (pattern, text, first, longest) in CASES.iter().cloned() {
        println!("{pattern} on {text:?}");
        let is_whole = longest == Some(text.len());

        let regex = Regex::new(pattern).unwrap();
        assert_eq!(regex.find(text).map(|found| found.range()), first);
        assert_eq!(regex.captures(text).map(|all| all.get_match().range()), first);
        assert_eq!(regex.is_match(text), first.is_some());
        assert_eq!(regex.longest_prefix(text), longest);
        assert_eq!(regex.is_whole_match(text), is_whole);
        assert_eq!(regex.matcher().feed(text) == Status::Matched, is_whole);
        assert_eq!(Language::new(pattern).unwrap().contains(text), is_whole);

        let nfa = Nfa::new(&Re::parse(pattern).unwrap()).unwrap();
        let chars: Vec<char> = text.chars().collect();
        let test = |class: &Class, c: &char| class.contains(*c);
        let offset = |index: usize| String::from_iter(&chars[..index]).len();
        let found = nfa
            .find_iter(&chars, test)
            .map(|found| offset(found.span().start)..offset(found.span().end));
        assert!(found.eq(regex.find_iter(text).map(|found| found.range())));
        assert_eq!(nfa.longest_prefix(&chars, test).map(offset), longest);

        match Scanner::new(pattern) {
            Ok(scanner) => assert_eq!(scanner.longest_prefix(text.as_bytes()), longest),
            Err(_) => assert!(pattern.contains("+?") || pattern.contains('$') || pattern == "a^b"),
        }
        match Lexer::builder().rule(pattern, ()).build() {
            Ok(lexer) => assert_eq!(
                lexer.tokens(text).next().unwrap().ok().map(|token| token.span.end),
                longest
            ),
            Err(error) if error.kind() == ErrorKind::EmptyRule => assert!(regex.is_whole_match("")),
            Err(error) => assert_eq!(error.kind(), Scanner::new(pattern).unwrap_err().kind()),
        }
    }
}
