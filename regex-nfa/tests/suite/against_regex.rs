//! `Regex` against the `regex` crate.

use std::borrow::Cow;
use std::ops::Range;

use regex_nfa::{Captures, Limits, NoExpand, Regex};

use crate::random::{EVERYTHING, Random};

type Spans = Vec<Option<Range<usize>>>;

fn check(ours: &Regex, theirs: &regex::Regex, text: &str) {
    let expected = theirs
        .captures_iter(text)
        .map(|all| all.iter().map(|m| Some(m?.range())).collect::<Spans>());
    let expected: Vec<Spans> = expected.collect();
    let found =
        ours.captures_iter(text).map(|all| all.iter().map(|m| Some(m?.range())).collect::<Spans>());
    assert_eq!(found.collect::<Vec<_>>(), expected, "{ours} on {text:?}");
    assert_eq!(ours.is_match(text), !expected.is_empty(), "{ours} on {text:?}");
    assert!(ours.split(text).eq(theirs.split(text)), "{ours} on {text:?}");
    assert!(ours.capture_names().eq(theirs.capture_names()), "{ours}");
    for at in (0..=text.len()).take(4) {
        let expected = theirs.find_at(text, at).map(|m| m.range());
        assert_eq!(
            ours.find_at(text, at).map(|m| m.range()),
            expected,
            "{ours} on {text:?} at {at}"
        );
    }
    if let Some(all) = ours.captures(text) {
        assert_eq!(all.len(), theirs.captures_len());
        for group in 0..all.len() {
            assert_eq!(all.repetitions(group).pop(), all.get(group));
        }
    }
}

#[test]
fn random_patterns_agree_on_every_group() {
    let mut random = Random::new(5);
    for round in 0..1500 {
        let pattern = random.pattern(&EVERYTHING, 2 + round % 4);
        // With no cache, each new state pushes out all the others.
        let limits = if round % 5 == 0 { Limits::default().cache(0) } else { Limits::default() };
        let (ours, theirs) =
            (Regex::with_limits(&pattern, limits).unwrap(), regex::Regex::new(&pattern).unwrap());
        for run in [1, 1, 1, 1, 2, 2, 3, 12] {
            check(&ours, &theirs, &random.text(8, run));
        }
    }
}

#[test]
fn long_texts_agree_whether_or_not_candidates_pay() {
    let mut random = Random::new(6);
    let text: String = (0..600).map(|_| random.text(10, 4)).collect();
    for pattern in [
        r"\w+bbA",
        "(a|b)+é{5}",
        r"\b[Aé]\w*",
        "(?i)AbA",
        "é𝛃",
        r"(\w+) (\w+)\r",
        "(?m)^b.*A$",
        r"[\pL ]{25}",
        "[ab]*a[ab]{12}",
    ] {
        check(&Regex::new(pattern).unwrap(), &regex::Regex::new(pattern).unwrap(), &text);
    }
}

#[test]
fn a_match_too_long_to_backtrack_has_its_groups() {
    let pattern = "(x)(?:(a)|(b+)|(é))*(?:(y)|z{0,60})";
    let text = format!("xb{}y", "abbé".repeat(2000));
    let ours = Regex::new(pattern).unwrap();
    check(&ours, &regex::Regex::new(pattern).unwrap(), &text);
    let rounds = ours.captures(&text).unwrap().repetitions(2);
    assert!(rounds.iter().map(|round| round.start()).eq((2..).step_by(5).take(2000)));
}

#[test]
fn long_lists_of_words_keep_their_order() {
    let mut random = Random::new(12);
    for _ in 0..60 {
        let mut word = |_| -> String {
            let letters =
                ["a", "a", "a", "a", "b", "b", "b", "é", "[ab]", "[aé]", "(a)", "[^b]", "b*"];
            let len = random.pick(&[1, 2, 3, 3, 4, 4, 4, 5]);
            (0..len).map(|_| random.pick(&letters)).collect()
        };
        let pattern = format!("({})(b?)", (0..70).map(&mut word).collect::<Vec<_>>().join("|"));
        let text: String = (0..30).map(|_| random.text(8, 2)).collect();
        check(&Regex::new(&pattern).unwrap(), &regex::Regex::new(&pattern).unwrap(), &text);
    }
}

#[test]
fn many_optional_groups() {
    let text = "a".repeat(301);
    let all = Regex::new("(a?){300}a{300}").unwrap().captures(&text).unwrap();
    assert_eq!((all.get_match().len(), all.repetitions(1).len()), (301, 300));
}

#[test]
fn many_distinct_characters() {
    let words: Vec<String> = ('一'..).take(600).map(|c| format!("{c}{c}")).collect();
    let pattern = format!(r"({})\b|[𐀀-𐀉]", words.join("|"));
    check(
        &Regex::new(&pattern).unwrap(),
        &regex::Regex::new(&pattern).unwrap(),
        &(words.join(" 一丁𐀁𐀊 ")),
    );
}

#[test]
fn classes_agree_on_every_character() {
    let text: String = ('\0'..'\u{11000}').chain(['\u{E0100}', char::MAX]).collect();
    for pattern in [r"\w+", r"[\d\p{Lu}]+|\s", r"[\x{D7FF}\x{E001}\x{FFFF}\x{10FFFF}@\x7F]"] {
        let (ours, theirs) = (Regex::new(pattern).unwrap(), regex::Regex::new(pattern).unwrap());
        assert!(
            ours.find_iter(&text).map(|m| m.range()).eq(theirs.find_iter(&text).map(|m| m.range()))
        );
    }
}

#[test]
fn templates_expand_alike() {
    let pattern = r"(?<word>[a-z]+)(\d)?|é*";
    let (ours, theirs) = (Regex::new(pattern).unwrap(), regex::Regex::new(pattern).unwrap());
    let mut random = Random::new(7);
    for _ in 0..1000 {
        let pieces = ["$", "$", "$", "{", "}", "0", "1", "2", "9", "word", "é", "-", "+", "_"];
        let template: String = (0..random.below(7)).map(|_| random.pick(&pieces)).collect();
        assert_eq!(
            ours.replace_all("ab1 c é", &template),
            theirs.replace_all("ab1 c é", &template),
            "{template}"
        );
    }
}

#[test]
fn other_replacers() {
    let word = Regex::new(r"(?<first>\w)\w*").unwrap();
    assert_eq!(word.replace_all("ab cd", |all: &Captures| all["first"].to_uppercase()), "A C");
    assert_eq!(word.replace("ab cd", NoExpand("$1")), "$1 cd");
    assert!(matches!(word.replace_all("--", "x"), Cow::Borrowed("--")));
}

#[test]
fn every_repetition_is_kept() {
    let list = Regex::new(r"(?:(?<key>\w+)(?:=(\d))?,?)*").unwrap();
    let all = list.captures("a=1,bb,c=3").unwrap();
    assert!(all.named_repetitions("key").iter().map(|m| m.as_str()).eq(["a", "bb", "c"]));
    assert!(all.repetitions(2).iter().map(|m| m.as_str()).eq(["1", "3"]));
    assert!(all.repetitions(3).is_empty() && all.get(usize::MAX).is_none());
}

#[test]
fn threads_share_a_regex() {
    let number = Regex::new(r"\d+").unwrap();
    std::thread::scope(|scope| {
        for count in 0..12 {
            let number = &number;
            scope.spawn(move || assert_eq!(number.find_iter(&"12 ".repeat(count)).count(), count));
        }
    });
}

#[test]
fn a_limit_on_replacements() {
    let (ours, theirs) = (Regex::new("(a)|").unwrap(), regex::Regex::new("(a)|").unwrap());
    for (limit, template) in (0..6).flat_map(|limit| [(limit, "-"), (limit, "<$1>")]) {
        assert_eq!(
            ours.replacen("aéab", limit, template),
            theirs.replacen("aéab", limit, template)
        );
    }
    assert_eq!(ours.find_at("a", 2), None);
}

#[test]
fn names_of_groups_and_escapes() {
    for pattern in ["(?<a>x)(y)(?P<é>z)", "(?<gone>x){0}(?<kept>y)(?<last>z){0}"] {
        check(&Regex::new(pattern).unwrap(), &regex::Regex::new(pattern).unwrap(), "xyz");
    }
    let text: String = ('\0'..='ÿ').collect();
    assert_eq!(regex_nfa::escape(&text), regex::escape(&text));
    assert!(Regex::new(&regex_nfa::escape(&text)).unwrap().is_whole_match(&text));
}

#[test]
fn lists_of_words_agree_whether_or_not_their_dfa_fits() {
    let mut random = Random::new(13);
    let letters: Vec<char> = ('一'..).take(30).chain("ab éЖж𝛃".chars()).collect();
    for round in 0..48 {
        let shortest = 1 + round % 2;
        let mut word = |_| -> String {
            (0..shortest + random.below(3)).map(|_| random.pick(&letters)).collect()
        };
        let words: Vec<_> = (0..300).map(&mut word).collect();
        let text: String = (0..400).map(word).chain([words[0].clone()]).collect();
        let list = words[..if shortest == 1 { 70 } else { 300 }].join("|");
        let shapes = ["{}", "({})", r"(?i)\b(?:{})", "(?:{})[^a]b"];
        let pattern = shapes[round / 2 % 4].replace("{}", &list);
        let limits = Limits::default().cache([0, 20_000, 8 << 20][round / 8 % 3]);
        let ours = Regex::with_limits(&pattern, limits).unwrap();
        check(&ours, &regex::Regex::new(&pattern).unwrap(), &text);
    }
}

#[test]
fn ascii_classes_do_not_count_as_unicode_ones() {
    let choice = |class: &str, count: usize| {
        (0..count).map(|n| format!("{n}x{class}")).collect::<Vec<_>>().join("|")
    };
    let ours = Regex::new(&choice(r"(?-u:\d)", 20_000)).unwrap();
    assert_eq!(ours.find("7x 19999x5").unwrap().range(), 3..10);
    let fits = |pattern: String| Regex::with_limits(&pattern, Limits::default().size(5000)).is_ok();
    assert!(fits(format!("(?-u){}", choice(r"[\w]", 100))));
    assert!(!fits(format!("((?-u)a){}", choice(r"\w", 100))));
    assert!(!fits(format!("(?-u){}", choice(r"(?u:\w)", 100))));
}
