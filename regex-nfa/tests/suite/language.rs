use regex_nfa::{ErrorKind, Language, Limits};

use crate::random::{Random, Syntax, all_words};

const OVER_AB: Syntax = Syntax {
    atoms: &["a", "a", "b", "b", "[ab]", "", "^", "$"],
    repeats: &["*", "+", "?", "*?", "{2}"],
};

#[test]
fn operations_agree_with_the_regex_crate_on_all_short_words() {
    let mut random = Random::new(9);
    let words = all_words(&['a', 'b'], 5);
    let is_short = |word: &String| word.len() <= 5;
    for _ in 0..200 {
        let patterns = [(); 2].map(|()| random.pattern(&OVER_AB, 4));
        let [a, b] = patterns.each_ref().map(|pattern| Language::new(pattern).unwrap());
        let [in_a, in_b] = patterns
            .each_ref()
            .map(|pattern| regex::Regex::new(&format!("^(?:{pattern})$")).unwrap());
        let select = |keep: fn(bool, bool) -> bool| -> Vec<String> {
            words
                .iter()
                .filter(|word| keep(in_a.is_match(word), in_b.is_match(word)))
                .cloned()
                .collect()
        };
        let list = |language: Language| language.words().take_while(is_short).collect::<Vec<_>>();
        assert_eq!(list(a.union(&b).unwrap()), select(|a, b| a || b), "{patterns:?}");
        assert_eq!(list(a.intersection(&b).unwrap()), select(|a, b| a && b));
        assert_eq!(list(a.difference(&b).unwrap()), select(|a, b| a && !b));
        assert_eq!(list(a.complement().intersection(&b).unwrap()), select(|a, b| !a && b));

        let different = a.equivalence_counterexample(&b);
        assert_eq!(a == b, different.is_none());
        assert_eq!(different.filter(is_short).as_ref(), select(|a, b| a != b).first());
        let outside = a.inclusion_counterexample(&b).unwrap();
        assert_eq!(a.is_subset(&b).unwrap(), outside.is_none());
        assert_eq!(outside.filter(is_short).as_ref(), select(|a, b| a && !b).first());
    }
}

#[test]
fn words_are_made_of_characters() {
    let around_surrogates = Language::new(r"[\x{D7FF}-\x{E000}]").unwrap();
    assert!(
        around_surrogates.is_finite() && around_surrogates.words().eq(["\u{D7FF}", "\u{E000}"])
    );
    assert!(Language::new("(?s).*").unwrap().complement().is_empty());
    assert_eq!(Language::new(r"\bé\b").unwrap(), Language::new("é").unwrap());
    assert_eq!(Language::new(r"(?-u:\xFF)").unwrap_err().kind(), ErrorKind::Syntax);
}

#[test]
fn an_operation_keeps_to_the_limits() {
    let multiples =
        |n| Language::with_limits(&format!("(a{{{n}}})*"), Limits::default().states(50)).unwrap();
    assert_eq!(multiples(11).intersection(&multiples(13)).unwrap_err().kind(), ErrorKind::Limit);
}
