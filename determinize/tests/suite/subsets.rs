//! Determinization and minimization against brute force.

use std::collections::BTreeSet;

use determinize::{Dfa, LazyDfa, Limits, Nfa, determinize_labelled};

use crate::model::{
    LETTERS, Letter, Model, assert_values, dfa_of, for_models, for_pairs, short_words,
};

#[test]
fn a_state_is_the_subset_that_its_words_reach() {
    for_models(|model| {
        let dfa = determinize_labelled(model, Limits::default()).unwrap();
        assert_values(&dfa, |word| model.value_of(word));
        for word in short_words() {
            let state = dfa.run(dfa.start(), word.iter().copied());
            assert!(dfa.label(state).iter().eq(&model.subset(&word)));
            assert_eq!(dfa.dead_state() == Some(state), dfa.label(state).is_empty());
        }
        let labels: BTreeSet<_> = dfa.states().map(|state| dfa.label(state)).collect();
        assert_eq!(labels.len(), dfa.state_count());
    });
}

#[test]
fn large_nfas_give_the_dfas_that_small_ones_do() {
    for_models(|model| {
        let small = determinize_labelled(model, Limits::default()).unwrap();
        // Move the states up to the end of one machine word, of two, and beyond.
        for count in [66, 128, 131] {
            let shift = count - model.values.len() as u32;
            let large = determinize_labelled(&model.shifted(shift), Limits::default()).unwrap();
            let unshifted = |subset: Vec<u32>| subset.iter().map(|state| state - shift).collect();
            assert_eq!(large.map_labels(unshifted), small);
        }
    });
}

#[test]
fn the_ready_made_nfa_agrees() {
    for_models(|model| {
        let nfa = model.nfa();
        assert_eq!(nfa.determinize(Limits::default()).unwrap(), model.dfa());
        for word in short_words().step_by(13) {
            assert_eq!(nfa.accepts(word.iter().copied()), model.accepts(&word));
        }
    });
}

#[test]
fn transitions_are_maximal_and_classes_respect_them() {
    for_models(|model| {
        let dfa = model.dfa();
        let classes = dfa.classes();
        let letters = classes.iter().flat_map(|class| class.start().0..=class.end().0);
        assert!(letters.eq(0..4));
        for state in dfa.states() {
            let edges: Vec<_> = dfa.transitions(state).collect();
            for pair in edges.windows(2) {
                let gap = u8::from(pair[0].1 == pair[1].1);
                assert!(pair[0].0.end().0 + gap < pair[1].0.start().0);
            }
            for letter in LETTERS {
                let class = classes.iter().find(|class| class.contains(&letter)).unwrap();
                assert_eq!(dfa.next(state, letter), dfa.next(state, *class.start()));
            }
        }
    });
}

#[test]
fn the_lazy_dfa_agrees_whatever_its_cache() {
    for_models(|model| {
        let mut dfas = [0, 300, 1 << 20].map(|n| LazyDfa::new(model, Limits::default().cache(n)));
        for word in short_words() {
            let (subset, value) = (model.subset(&word), model.value_of(&word));
            for dfa in &mut dfas {
                let start = dfa.start();
                let state = dfa.run(start, word.iter().copied());
                assert!(dfa.subset(state).iter().eq(&subset));
                assert_eq!(dfa.value(state).copied(), value);
                assert_eq!(state.is_accepting(), value.is_some());
                assert_eq!(state.is_special(), value.is_some() || subset.is_empty());
            }
        }
    });
}

#[test]
fn priorities_give_the_match_that_backtracking_finds() {
    for_models(|model| {
        let model = Model { prioritized: true, ..model.clone() };
        let eager = model.dfa();
        let mut lazy = LazyDfa::new(&model, Limits::default().cache(300));
        for word in short_words() {
            let accepted = |(state, at): (u32, usize)| Some((at, model.values[state as usize]?));
            let expected = model.paths(&word).into_iter().find_map(accepted);
            let found = (0..=word.len()).rev().find_map(|at| {
                let value = eager.value(eager.run(0, word[..at].iter().copied()));
                let start = lazy.start_at(&model.starts);
                let state = word[..at].iter().fold(start, |state, &s| lazy.next(state, s));
                assert_eq!(lazy.value(state), value);
                Some((at, *value?))
            });
            assert_eq!(found, expected, "{word:?}");
        }
    });
}

/// The number of classes of states that some word tells apart, by Moore's refinement.
fn distinguishable_states(dfa: &Dfa<Letter, u8>) -> usize {
    let value = |state| dfa.value(state).map_or(0, |&value| usize::from(value) + 1);
    let mut classes: Vec<_> = dfa.states().map(value).collect();
    for _ in dfa.states() {
        let class = |state: u32| classes[state as usize];
        let signature = |state| (class(state), LETTERS.map(|s| class(dfa.next(state, s))));
        let signatures: Vec<_> = dfa.states().map(signature).collect();
        let first_like = |one| signatures.iter().position(|other| other == one).unwrap();
        classes = signatures.iter().map(first_like).collect();
    }
    BTreeSet::from_iter(classes).len()
}

#[test]
fn minimization_keeps_values_and_leaves_the_fewest_states() {
    for_models(|model| {
        let minimal = model.dfa().minimize();
        assert_values(&minimal, |word| model.value_of(word));
        assert_eq!(minimal.state_count(), distinguishable_states(&model.dfa()));
        assert_eq!(minimal.minimize(), minimal);
        let not_dead = minimal.states().filter(|&s| Some(s) != minimal.dead_state());
        assert!(not_dead.eq(minimal.live_states()));
    });
}

#[test]
fn minimization_agrees_with_double_reversal() {
    for_models(|model| {
        let dfa = model.dfa().map_values(drop);
        let reverse = |dfa: &Dfa<Letter>| dfa.reverse(Limits::default()).unwrap();
        assert_eq!(reverse(&reverse(&dfa)), dfa.minimize());
    });
}

#[test]
fn minimizing_a_partial_dfa_adds_no_words() {
    let minimal = dfa_of(&["ab", "abcb"]).minimize();
    assert!(minimal.words().map(String::from_iter).eq(["ab", "abcb"]));
}

#[test]
fn minimization_joins_ranges_that_are_cut_differently() {
    let mut nfa = Nfa::new();
    let [start, whole, cut, end, other_end] = [(); 5].map(|()| nfa.add_state(()));
    nfa.add_start(start);
    nfa.add_edge(start, 0, whole);
    nfa.add_edge(start, u64::MAX, cut);
    nfa.add_range(whole, 1000..=u64::MAX, end);
    nfa.add_range(cut, 1000..=1 << 40, end);
    nfa.add_range(cut, (1 << 40) + 1..=u64::MAX, other_end);
    nfa.set_accepting(end, 'x');
    for (value, live_states) in [('x', 3), ('y', 5)] {
        nfa.set_accepting(other_end, value);
        let minimal = nfa.determinize(Limits::default()).unwrap().minimize();
        assert_eq!(minimal.live_states().len(), live_states);
    }
}

#[test]
fn many_overlapping_ranges_keep_their_targets() {
    let range = |n: u32| n * 37 % 500..=n * 37 % 500 + n * n % 400;
    let mut nfa = Nfa::<u32, ()>::new();
    let targets: Vec<_> = (0..100).map(|_| nfa.add_state(())).collect();
    nfa.add_start(0);
    (0..400).for_each(|n| nfa.add_range(0, range(n), targets[n as usize % 100]));
    let dfa = determinize_labelled(&nfa, Limits::default()).unwrap();
    for symbol in 0..1000 {
        let reading = (0..400).filter(|&n| range(n).contains(&symbol));
        let expected: BTreeSet<_> = reading.map(|n| n % 100).collect();
        assert!(dfa.label(dfa.next(0, symbol)).iter().eq(&expected), "{symbol}");
    }
}

#[test]
fn cycles_of_epsilon_edges_keep_their_subsets_and_values() {
    for_pairs(|model, other| {
        // More epsilon edges than a random model has, in an NFA too large for masks.
        let (mut model, states) = (model.clone(), model.values.len() as u32);
        let extra =
            other.edges.iter().flat_map(|(a, _, targets)| targets.iter().map(move |b| (a, b)));
        model.epsilons.extend(extra.map(|(a, b)| (a % states, b % states)));
        let (small, large) = (model.dfa(), model.shifted(200));
        assert_eq!(large.dfa(), small);
        let labelled = determinize::determinize_labelled(&large, Limits::default()).unwrap();
        for word in short_words().take(21) {
            let subset = labelled.label(labelled.run(0, word.iter().copied()));
            assert!(subset.iter().eq(&large.subset(&word)));
        }
    });
}
