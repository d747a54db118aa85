//! Deep automata, and those that blow up.

use std::collections::HashSet;

use determinize::{Dfa, ErrorKind, LazyDfa, Limits, Nfa};

/// The words whose `n`th bit from the end is set. Its DFA has 2^n states.
pub(crate) fn nth_from_end(n: u32) -> Nfa<bool> {
    let mut nfa = Nfa::new();
    let states: Vec<_> = (0..=n).map(|_| nfa.add_state(())).collect();
    nfa.add_start(0);
    nfa.add_range(0, false..=true, 0);
    nfa.add_edge(0, true, 1);
    for pair in states[1..].windows(2) {
        nfa.add_range(pair[0], false..=true, pair[1]);
    }
    nfa.set_accepting(n, ());
    nfa
}

/// The words of `a`s whose length is a multiple of `n`.
fn cycle(n: u32) -> Dfa<char> {
    let mut nfa = Nfa::from_words([vec!['a'; n as usize]]);
    nfa.add_epsilon(n, 0);
    nfa.determinize(Limits::default()).unwrap()
}

#[test]
fn a_blow_up_names_the_limit() {
    let limits = Limits::default();
    assert_eq!(nth_from_end(8).determinize(limits.states(256)).unwrap().state_count(), 256);
    let error = nth_from_end(8).determinize(limits.states(255)).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::StateLimit);
    assert_eq!(error.to_string(), "the automaton exceeds the limit of 255 states");
    for n in [60, 200] {
        let kind = |limits| nth_from_end(n).determinize(limits).unwrap_err().kind();
        assert_eq!(kind(limits.memory(100_000)), ErrorKind::MemoryLimit);
        assert_eq!(kind(limits.states(1000)), ErrorKind::StateLimit);
    }
}

#[test]
fn a_budget_of_steps_stops_a_large_nfa() {
    let error = nth_from_end(2000).determinize(Limits::default().work(10_000)).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::WorkLimit);
}

#[test]
fn products_and_reversal_keep_to_the_limits() {
    let (a, b, limits) = (cycle(100), cycle(101), Limits::default().states(1000));
    let mirrored = nth_from_end(40).reverse().determinize(limits).unwrap();
    let errors = [
        a.union(&b, limits).err(),
        a.intersection(&b, limits).err(),
        a.difference(&b, limits).err(),
        cycle(2000).is_subset(&a, limits).err(),
        mirrored.reverse(limits).err(),
    ];
    assert_eq!(errors.map(|error| Some(error?.kind())), [Some(ErrorKind::StateLimit); 5]);
    // A counterexample within the limits is found even though the product is beyond them.
    assert_eq!(a.inclusion_counterexample(&b, limits), Ok(Some(vec!['a'; 100])));
}

#[test]
fn the_lazy_dfa_stays_within_its_cache() {
    let mut dfa = LazyDfa::new(&nth_from_end(40), Limits::default().cache(4096));
    let bits: Vec<_> = (0..5000u32).map(|n| (n * n / 7).count_ones() % 2 == 0).collect();
    let mut state = dfa.start();
    for (at, &bit) in bits.iter().enumerate() {
        state = dfa.next(state, bit);
        assert_eq!(state.is_accepting(), at >= 39 && bits[at - 39]);
        assert!(dfa.cache_size() <= 4096);
    }
    assert!(dfa.clear_count() > 0);
}

#[test]
fn a_long_chain_takes_neither_stack_nor_quadratic_space() {
    const LENGTH: u32 = 100_000;
    let mut nfa = Nfa::from_words([vec![b'a'; LENGTH as usize]]);
    nfa.add_edge(LENGTH, b'a', LENGTH);
    let dfa = nfa.determinize(Limits::default()).unwrap().minimize();
    assert_eq!(dfa.state_count(), LENGTH as usize + 2);
    assert!(!dfa.is_finite());
    assert!(dfa.words().take(2).map(|word| word.len() as u32).eq([LENGTH, LENGTH + 1]));
    assert_eq!(dfa.count_words(LENGTH as usize), Some(1));
    assert!(dfa.is_equivalent(&dfa.complement().complement()));
}

#[test]
fn a_long_epsilon_cycle_is_one_state() {
    let mut nfa = Nfa::<u8>::new();
    let states: Vec<_> = (0..100_000).map(|_| nfa.add_state(())).collect();
    for &state in &states {
        nfa.add_epsilon(state, (state + 1) % 100_000);
    }
    nfa.add_start(1);
    nfa.set_accepting(0, ());
    assert_eq!(nfa.determinize(Limits::default()).unwrap().live_states(), [0]);
}

#[test]
fn the_lazy_dfa_of_a_wide_alphabet_is_right_and_small() {
    let word = |n: u32| [n * 7 % 3001, n * 13 % 2003, n % 5];
    let words: HashSet<_> = (0..2000).map(word).collect();
    let nfa = Nfa::from_words(words.iter().copied());
    for (cache, fits) in [(0, false), (50_000, false), (8 << 20, true)] {
        let mut dfa = LazyDfa::new(&nfa, Limits::default().cache(cache));
        // Each is asked twice, so that the second answer comes from the cache.
        for [a, b, c] in (1500..2500).step_by(5).chain(0..300).map(word) {
            for asked in [[a, b, c], [a, b + 1, c], [a, b, c], [a, b + 1, c]] {
                assert_eq!(dfa.accepts(asked), words.contains(&asked), "{asked:?}");
            }
        }
        assert_eq!(dfa.clear_count() == 0, fits);
    }
}

#[test]
fn many_labels_into_one_epsilon_cycle_take_linear_work() {
    const STATES: u32 = 20_000;
    let mut nfa = Nfa::<u32>::new();
    let start = (0..=STATES).map(|_| nfa.add_state(())).last().unwrap();
    nfa.add_start(start);
    nfa.set_accepting(7, ());
    for state in 0..STATES {
        nfa.add_epsilon(state, (state + 1) % STATES);
        nfa.add_edge(start, 2 * state, state);
        nfa.add_edge(state, 2 * state + 1, state);
    }
    let limits = Limits::default().work(10 * u64::from(STATES));
    assert_eq!(nfa.determinize_labelled(limits).unwrap().label(1).len(), STATES as usize);
    assert_eq!(nfa.determinize(limits).unwrap().live_states(), [0, 1]);
    assert_eq!(determinize::equivalence_counterexample(&nfa, &nfa, limits), Ok(None));
}

#[test]
fn a_long_list_of_words_is_minimized_as_one_with_a_cycle_is() {
    let word = |n: u32| (n.wrapping_mul(2_654_435_761) >> 12).to_string().into_bytes();
    let words: HashSet<_> = (0..8000).map(word).collect();
    let mut nfa = Nfa::from_words(words.clone());
    let minimal = nfa.determinize(Limits::default()).unwrap().minimize();
    assert_eq!(minimal.words().collect::<HashSet<_>>(), words);
    // A cycle that leads to no word.
    let trap = nfa.add_state(());
    nfa.add_edge(0, b'x', trap);
    nfa.add_edge(trap, b'x', trap);
    assert_eq!(nfa.determinize(Limits::default()).unwrap().minimize(), minimal);
}
