use regex_nfa::{ErrorKind, Language, Regex, Scanner};

use crate::random::Random;

#[test]
fn a_syntax_error_has_its_position() {
    let error = Regex::new("(?x) a\n é[z-a]").unwrap_err();
    assert_eq!((error.kind(), error.span()), (ErrorKind::Syntax, Some(11..14)));
    assert_eq!((error.offset(), error.line(), error.column()), (Some(11), Some(2), Some(4)));
    for (pattern, offset) in [(r"a\p{Klingon}", 1), ("a(?=b)", 1), (r"(a)\1", 3), ("a{2,1}", 1)] {
        assert_eq!(Regex::new(pattern).unwrap_err().offset(), Some(offset), "{pattern}");
    }
}

#[test]
fn past_a_limit_it_is_named() {
    let deep = format!("{}a{}", "(".repeat(100_000), ")".repeat(100_000));
    let stars = format!("a{}", "*".repeat(100_000));
    for pattern in
        [&deep, &stars, "((a{1000}){1000}){1000}", "a{4000000000}", &r"\w".repeat(20_000)]
    {
        for error in
            [Regex::new(pattern).err(), Scanner::new(pattern).err(), Language::new(pattern).err()]
        {
            let error = error.unwrap();
            assert_eq!(error.kind(), ErrorKind::Limit);
            assert!(error.to_string().contains("limit of"), "{error}");
        }
    }
}

#[test]
fn the_deepest_pattern_compiles() {
    let deep = format!("{}a{}", "(".repeat(250), ")".repeat(250));
    assert_eq!(Regex::new(&deep).unwrap().captures("a").unwrap().len(), 251);
}

#[test]
fn any_text_is_a_pattern_or_an_error() {
    let mut random = Random::new(10);
    let pieces = [
        "(", ")", "[", "]", "{", "}", "2", ",", "*", "?", "|", "\\", "b", "é", "^", "-", "(?", "i",
        "-u", ":", ".",
    ];
    for _ in 0..3000 {
        let pattern: String = (0..random.below(8)).map(|_| random.pick(&pieces)).collect();
        match (Regex::new(&pattern), regex::Regex::new(&pattern)) {
            (Ok(ours), Ok(theirs)) => assert_eq!(
                ours.replace_all("bé2-i", "<$0>"),
                theirs.replace_all("bé2-i", "<$0>"),
                "{pattern}"
            ),
            (Err(error), Err(_)) => assert!(pattern.get(error.span().unwrap()).is_some()),
            (ours, theirs) => panic!("{ours:?} against {theirs:?}"),
        }
    }
}
