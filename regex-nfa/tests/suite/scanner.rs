use regex_nfa::{ErrorKind, Language, Limits, Nfa, Re, Scan, Scanner};

use crate::random::{Prefixes, Random, TOKENS};

fn by_steps(scanner: &Scanner, input: &[u8]) -> Scan {
    let mut state = scanner.start();
    let mut scan = Scan { longest: scanner.is_accepting(state).then_some(0), read: 0 };
    for &byte in input {
        let Some(next) = scanner.step(state, byte) else {
            break;
        };
        assert!(scanner.can_continue(state));
        state = next;
        scan.read += 1;
        if scanner.is_accepting(state) {
            scan.longest = Some(scan.read);
        }
    }
    scan
}

fn by_chunks(scanner: &Scanner, input: &[u8], size: usize) -> Scan {
    let (mut total, mut state) = scanner.resume(scanner.start(), &[]);
    for chunk in input.chunks(size) {
        let Some(from) = state else { break };
        let scan;
        (scan, state) = scanner.resume(from, chunk);
        total.longest = scan.longest.map(|end| total.read + end).or(total.longest);
        total.read += scan.read;
    }
    total
}

fn check(scanner: &Scanner, input: &[u8], chunk: usize) {
    let expected = by_steps(scanner, input);
    assert_eq!(scanner.scan(input), expected, "{input:?}");
    assert_eq!(scanner.longest_prefix(input), expected.longest);
    assert_eq!(scanner.is_whole_match(input), expected.longest == Some(input.len()));
    assert_eq!(by_chunks(scanner, input, chunk), expected);
}

#[test]
fn random_patterns_agree_with_the_regex_crate() {
    let mut random = Random::new(1);
    for _ in 0..400 {
        let pattern = random.pattern(&TOKENS, 4);
        let (scanner, reference) = (Scanner::new(&pattern).unwrap(), Prefixes::new(&pattern));
        for run in [1, 1, 1, 1, 2, 2, 3, 3, 20, 40] {
            let text = random.text(6, run);
            assert_eq!(
                scanner.longest_prefix(text.as_bytes()),
                reference.longest(&text),
                "{pattern} on {text:?}"
            );
            check(&scanner, text.as_bytes(), 1 + random.below(40));
        }
    }
}

#[test]
fn long_inputs_scan_as_they_step() {
    let patterns = [
        "[ab]*a[ab]",
        "[ab]*a[ab]{4}",
        "[ab]*a[ab]{9}",
        "(a|ba*b)*",
        "[ab]*c",
        "[ab]{70}|[ab]*cc",
        "(a+b)*",
    ];
    let mut random = Random::new(2);
    for pattern in patterns {
        let scanner = Scanner::new(pattern).unwrap();
        for _ in 0..200 {
            let run = random.pick(&[1, 1, 3, 200]);
            let mut input = Vec::new();
            for _ in 0..random.below(600 / run + 8) {
                input.extend(vec![random.pick(b"ab"); 1 + random.below(run)]);
            }
            input.extend(random.pick(&["", "c", "cab", "xaaaaaaaaaaaaaaaaaaaaaaaa"]).bytes());
            check(&scanner, &input, 1 + random.below(300));
        }
    }
}

#[test]
fn a_text_pattern_takes_only_whole_characters() {
    let string = Scanner::new(r#""[^"]*""#).unwrap();
    let padding = "x".repeat(40);
    let input =
        |middle: &[u8]| [b"\"", padding.as_bytes(), middle, padding.as_bytes(), b"\""].concat();
    assert!(string.is_whole_match(&input("é𝛃".as_bytes())));
    assert_eq!(string.scan(&input(b"\xC3")), Scan { longest: None, read: 42 });
    assert_eq!(string.scan(&input(b"\xED\xA0\x80")).longest, None);
    assert!(Scanner::bytes(r#""[^"]*""#).unwrap().is_whole_match(&input(b"\xC3")));
}

#[test]
fn byte_patterns() {
    assert_eq!(Scanner::bytes(r"[\x80-\xFF]+").unwrap().longest_prefix(b"\x80\xFFa"), Some(2));
    assert_eq!(Scanner::bytes(".").unwrap().longest_prefix("é".as_bytes()), Some(1));
    assert_eq!(Scanner::bytes("é(?u:.)").unwrap().longest_prefix("ééé".as_bytes()), Some(4));
    assert_eq!(Scanner::new(r"(?-u:\xFF)").unwrap_err().kind(), ErrorKind::Syntax);
}

#[test]
fn a_pattern_without_matches_reads_nothing() {
    let scanner = Scanner::new(r"a[^\s\S]").unwrap();
    assert_eq!(scanner.scan(b"ab"), Scan { longest: None, read: 0 });
    assert!(!scanner.can_continue(scanner.start()));
}

#[test]
fn lazy_repeats_and_assertions_are_refused_with_a_hint() {
    let error = Scanner::new(r"/\*.*?\*/").unwrap_err();
    assert_eq!((error.kind(), error.span()), (ErrorKind::LazyRepeat, Some(4..6)));
    assert!(error.to_string().contains("longest match"));
    let error = Scanner::bytes(r"if\b").unwrap_err();
    assert_eq!((error.kind(), error.span()), (ErrorKind::Assertion, Some(2..4)));
}

#[test]
fn built_from_a_tree_or_a_dfa() {
    let re = Re::Sym(b'0'..=b'9').repeat(2, Some(30));
    let automaton = Nfa::new(&re).unwrap().to_automaton(|bytes| [bytes.clone()]).unwrap();
    let dfa = automaton.determinize(Default::default()).unwrap();
    for scanner in [Scanner::from_re(&re, Limits::default()).unwrap(), Scanner::from_dfa(&dfa)] {
        assert_eq!((scanner.longest_prefix(b"123x"), scanner.state_count()), (Some(3), 31));
    }
    let error = Scanner::from_re(&re, Limits::default().states(20)).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Limit);
}

#[test]
fn a_language_scans_as_its_patterns_say() {
    let mut random = Random::new(22);
    for _ in 0..200 {
        let patterns = [(); 2].map(|()| random.pattern(&TOKENS, 3));
        let [all, but] = patterns.each_ref().map(|pattern| Language::new(pattern).unwrap());
        let scanner = Scanner::from_language(&all.difference(&but).unwrap()).unwrap();
        let [all, but] = patterns.each_ref().map(|pattern| Prefixes::new(pattern));
        for text in (0..8).map(|_| random.text(5, 2)) {
            let is_word = |word: &str| {
                all.longest(word) == Some(word.len()) && but.longest(word) != Some(word.len())
            };
            let longest = (0..=text.len()).rfind(|&end| text.get(..end).is_some_and(is_word));
            assert_eq!(
                scanner.longest_prefix(text.as_bytes()),
                longest,
                "{patterns:?} on {text:?}"
            );
        }
    }
}

#[test]
fn unicode_names_without_many_keywords_take_few_states() {
    let keywords: Vec<_> = (0..100).map(|n| format!("я{}", n * 7919)).collect();
    let limits = regex_nfa::Limits::default().states(3000);
    let names = Language::with_limits(r"\w+", limits).unwrap();
    let names = names.difference(&Language::new(&keywords.join("|")).unwrap()).unwrap();
    let scanner = Scanner::from_language(&names).unwrap();
    for keyword in keywords {
        assert!(!scanner.is_whole_match(keyword.as_bytes()));
        assert!(scanner.is_whole_match(format!("{keyword}𝛃").as_bytes()));
    }
    assert!(!scanner.is_whole_match(b"\xED\xA0\x80"));
}
