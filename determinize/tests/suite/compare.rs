//! Comparing NFAs, against brute force and against their DFAs.

use determinize::{ErrorKind, Limits, Nfa, equivalence_counterexample, inclusion_counterexample};
use quickcheck::{Arbitrary, Gen};

use crate::model::{MAX_LENGTH, for_pairs, short_words};
use crate::scale::nth_from_end;

#[test]
fn a_counterexample_is_the_first_word_that_brute_force_finds() {
    for_pairs(|a, b| {
        let limits = Limits::default();
        let unequal = equivalence_counterexample(a, b, limits).unwrap();
        let outside = inclusion_counterexample(a, b, limits).unwrap();
        assert_eq!(unequal, a.dfa().equivalence_counterexample(&b.dfa()));
        assert_eq!(outside, a.dfa().inclusion_counterexample(&b.dfa(), limits).unwrap());
        assert_eq!(
            [unequal, outside].map(|word| word.filter(|word| word.len() <= MAX_LENGTH)),
            [
                short_words().find(|word| a.accepts(word) != b.accepts(word)),
                short_words().find(|word| a.accepts(word) && !b.accepts(word)),
            ]
        );
        assert_eq!(equivalence_counterexample(a, &a.dfa().minimize(), limits), Ok(None));
    });
}

/// `nfa` after any `length` bits, so that the search has long left the order of words.
fn after_a_chain(length: u32, mut nfa: Nfa<bool>) -> Nfa<bool> {
    let start = (0..length).fold(0, |next, _| {
        let state = nfa.add_state(());
        nfa.add_range(state, false..=true, next);
        state
    });
    nfa.add_start(start);
    nfa
}

#[test]
fn nearly_equal_nfas_differ_where_their_dfas_do() {
    let (limits, mut differences) = (Limits::default(), 0);
    for seed in 0..60 {
        let mut random = Gen::from_size_and_seed(8, seed);
        let mut below = |bound: u32| u32::arbitrary(&mut random) % bound;
        let mut nfa = Nfa::new();
        let states = (0..8 + below(12)).map(|_| nfa.add_state(())).last().unwrap() + 1;
        nfa.set_accepting(below(states), ());
        for _ in 0..3 * states {
            match below(8) {
                0 => nfa.add_epsilon(below(states), below(states)),
                bit => nfa.add_edge(below(states), bit % 2 == 0, below(states)),
            }
        }
        let mut more = nfa.clone();
        more.add_edge(below(states), true, below(states));
        let [a, b] = [nfa, more].map(|nfa| after_a_chain(1100, nfa));
        let [left, right] = [&a, &b].map(|nfa| nfa.determinize(limits).unwrap());
        let shortest = left.equivalence_counterexample(&right).map(|word| word.len());
        differences += usize::from(shortest.is_some());
        assert_eq!(inclusion_counterexample(&a, &b, limits), Ok(None), "seed {seed}");
        for word in
            [equivalence_counterexample(&a, &b, limits), inclusion_counterexample(&b, &a, limits)]
        {
            let word = word.unwrap();
            assert_eq!(word.as_ref().map(Vec::len), shortest, "seed {seed}");
            assert!(word.is_none_or(|word| b.accepts(word.clone()) && !a.accepts(word)));
        }
    }
    assert!((8..52).contains(&differences), "{differences}");
}

#[test]
fn nfas_whose_dfas_are_huge_need_few_subsets() {
    let limits = Limits::default().states(10_000);
    // Which letter is the marked one must not matter, nor how the states are numbered.
    let mut other = Nfa::new();
    let states: Vec<_> = (0..=40).map(|_| other.add_state(())).collect();
    other.add_start(40);
    other.add_range(40, false..=true, 40);
    other.add_edge(40, false, 39);
    states[..40].windows(2).for_each(|pair| other.add_range(pair[1], false..=true, pair[0]));
    other.set_accepting(0, ());
    for nfa in [nth_from_end(40), nth_from_end(300), other] {
        let copy = nfa.reverse().reverse();
        assert_eq!(equivalence_counterexample(&nfa, &copy, limits), Ok(None));
        assert_eq!(inclusion_counterexample(&nfa, &copy, limits), Ok(None));
    }
    let (a, b) = (nth_from_end(40), nth_from_end(41));
    let word = equivalence_counterexample(&a, &b, limits).unwrap().unwrap();
    assert!(word.len() == 40 && word[0]);
    assert_eq!(inclusion_counterexample(&b, &a, limits).unwrap().unwrap().len(), 41);
}

#[test]
fn a_comparison_keeps_to_the_limits() {
    let (nfa, limits) = (nth_from_end(12), Limits::default());
    let dfa = nfa.determinize(limits).unwrap();
    let kind = |limits| equivalence_counterexample(&nfa, &dfa, limits).map_err(|e| e.kind());
    assert_eq!(kind(limits.states(1 << 12)), Ok(None));
    assert_eq!(kind(limits.states(1000)), Err(ErrorKind::StateLimit));
    assert_eq!(kind(limits.memory(10_000)), Err(ErrorKind::MemoryLimit));
    assert_eq!(kind(limits.work(1000)), Err(ErrorKind::WorkLimit));
}
