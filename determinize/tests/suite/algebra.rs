//! Operations on languages against brute force.

use determinize::{Dfa, Limits, Nfa, Symbol};

use crate::model::{
    LETTERS, Letter, MAX_LENGTH, assert_values, dfa_of, for_models, for_pairs, short_words,
};

#[test]
fn union_intersection_and_difference() {
    for_pairs(|a, b| {
        let (left, right, limits) = (a.dfa(), b.dfa(), Limits::default());
        assert_values(&left.union(&right, limits).unwrap(), |word| {
            [a, b].iter().filter_map(|model| model.value_of(word)).min()
        });
        assert_values(&left.intersection(&right, limits).unwrap(), |word| {
            a.value_of(word).filter(|_| b.accepts(word))
        });
        assert_values(&left.difference(&right, limits).unwrap(), |word| {
            a.value_of(word).filter(|_| !b.accepts(word))
        });
    });
}

#[test]
fn complement() {
    for_models(|model| {
        let dfa = model.dfa();
        assert_values(&dfa.complement(), |word| (!model.accepts(word)).then_some(()));
        let alphabet = [(3, 3), (1, 1), (0, 1), (2, 0)].map(|(a, b)| Letter(a)..=Letter(b));
        assert_values(&dfa.complement_over(alphabet), |word| {
            (!model.accepts(word) && !word.contains(&Letter(2))).then_some(())
        });
    });
}

#[test]
fn the_complement_of_a_partial_dfa_has_the_words_that_fall_off_it() {
    let others = dfa_of(&["a"]).complement_over(['a'..='b']);
    for (word, expected) in [("", true), ("b", true), ("aa", true), ("a", false), ("c", false)] {
        assert_eq!(others.accepts(word.chars()), expected, "{word:?}");
    }
}

#[test]
fn reversal() {
    for_models(|model| {
        let limits = Limits::default();
        let of_nfa = model.nfa().reverse().determinize(limits).unwrap();
        for reversed in [of_nfa, model.dfa().reverse(limits).unwrap()] {
            assert_values(&reversed, |word| {
                let backwards: Vec<_> = word.iter().rev().copied().collect();
                model.value_of(&backwards).map(drop)
            });
        }
    });
}

/// Checks a counterexample: the first short word that `refutes`, or else a longer one, or none.
fn assert_first(found: Option<Vec<Letter>>, refutes: impl Fn(&[Letter]) -> bool) {
    match short_words().find(|word| refutes(word)) {
        Some(first) => assert_eq!(found, Some(first)),
        None => assert!(found.is_none_or(|word| refutes(&word))),
    }
}

#[test]
fn counterexamples_are_the_first_of_the_shortest() {
    for_pairs(|a, b| {
        let (left, right, limits) = (a.dfa(), b.dfa(), Limits::default());
        assert_first(left.equivalence_counterexample(&right), |word| {
            a.accepts(word) != b.accepts(word)
        });
        assert_first(left.inclusion_counterexample(&right, limits).unwrap(), |word| {
            a.accepts(word) && !b.accepts(word)
        });
        // A union differs from its part less, and later, than a random DFA does.
        let both = left.union(&right, limits).unwrap();
        assert_first(left.equivalence_counterexample(&both), |word| {
            !a.accepts(word) && b.accepts(word)
        });
        assert_eq!(left.is_subset(&both, limits), Ok(true));
        let canonical = |dfa: &Dfa<_, _>| dfa.clone().map_values(drop).minimize();
        let adds_nothing = canonical(&left) == canonical(&both);
        assert_eq!(left.is_equivalent(&both), adds_nothing);
        assert_eq!(right.is_subset(&left, limits), Ok(adds_nothing));
    });
}

#[test]
fn words_are_listed_and_counted() {
    for_models(|model| {
        let expected: Vec<_> = short_words().filter(|word| model.accepts(word)).collect();
        for dfa in [model.dfa(), model.dfa().minimize()] {
            let listed = dfa.words().take_while(|word| word.len() <= MAX_LENGTH);
            assert_eq!(listed.collect::<Vec<_>>(), expected);
            for length in 0..=MAX_LENGTH {
                let count = expected.iter().filter(|word| word.len() == length).count();
                assert_eq!(dfa.count_words(length), Some(count as u128));
            }
        }
    });
}

#[test]
fn emptiness_and_finiteness_follow_the_pumping_lemma() {
    for_models(|model| {
        let (dfa, states) = (model.dfa(), model.values.len());
        let mut reached = std::collections::BTreeSet::from([dfa.start()]);
        let mut has_word_of_length = Vec::new();
        for _ in 0..2 * states {
            has_word_of_length.push(reached.iter().any(|&state| dfa.is_accepting(state)));
            let successors = |&state| LETTERS.map(|letter| dfa.next(state, letter));
            reached = reached.iter().flat_map(successors).collect();
        }
        assert_eq!(dfa.is_empty(), !has_word_of_length.contains(&true));
        assert_eq!(dfa.is_finite(), !has_word_of_length[states..].contains(&true));
        if dfa.is_finite() {
            let total: Option<u128> = (0..states).map(|length| dfa.count_words(length)).sum();
            assert_eq!(Some(dfa.words().count() as u128), total);
        }
    });
}

fn all_words<S: Symbol>() -> Dfa<S> {
    let nothing = Nfa::<S>::new().determinize(Limits::default()).unwrap();
    nothing.complement()
}

#[test]
fn whole_alphabets_are_counted_exactly() {
    assert_eq!(all_words::<char>().count_words(1), Some(1_112_064));
    assert_eq!(all_words::<u64>().count_words(1), Some(1 << 64));
    assert_eq!(all_words::<u64>().count_words(2), None);
    assert_eq!(all_words::<bool>().count_words(127), Some(1 << 127));
    assert!(all_words::<u64>().complement().is_empty());
    assert_eq!(all_words::<i8>().words().nth(1), Some(vec![i8::MIN]));
    assert_eq!(dfa_of(&["a"]).count_words(usize::MAX), Some(0));
}

#[test]
fn listing_steps_over_the_surrogates() {
    let dfa = dfa_of(&[""]).complement_over(['\u{D7FF}'..='\u{E000}']);
    assert!(dfa.words().take(2).eq([['\u{D7FF}'], ['\u{E000}']]));
}
