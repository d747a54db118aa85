//! The automata of Oleg Kiselyov's "Transformations of cyclic graphs and the Credit Card Transform".

use determinize::{Dfa, Limits, Nfa};

/// A label, whether it accepts, and the labels that 0 and 1 lead to.
type State = (u32, bool, &'static [u32], &'static [u32]);

fn determinize(starts: &[u32], states: &[State]) -> Dfa<bool, (), Vec<u32>> {
    let mut nfa = Nfa::new();
    let id = |label| label - states[0].0;
    for &(label, ..) in states {
        nfa.add_state(label);
    }
    starts.iter().for_each(|&label| nfa.add_start(id(label)));
    for &(label, accepts, on_zero, on_one) in states {
        if accepts {
            nfa.set_accepting(id(label), ());
        }
        for (bit, targets) in [(false, on_zero), (true, on_one)] {
            for &target in targets {
                nfa.add_edge(id(label), bit, id(target));
            }
        }
    }
    nfa.determinize_labelled(Limits::default()).unwrap()
}

fn show(dfa: &Dfa<bool, (), Vec<u32>>) -> Vec<String> {
    let line = |state| {
        let [zero, one] = [false, true].map(|bit| dfa.label(dfa.next(state, bit)));
        format!("{:?} {} {zero:?} {one:?}", dfa.label(state), dfa.is_accepting(state))
    };
    dfa.states().map(line).collect()
}

#[test]
fn dom18() {
    let dfa = determinize(&[1], &[(1, true, &[1, 2], &[]), (2, true, &[2, 1], &[1, 2])]);
    let expected = ["[1] true [1, 2] []", "[1, 2] true [1, 2] [1, 2]", "[] false [] []"];
    assert_eq!(show(&dfa), expected);
}

#[test]
fn dom19() {
    let dfa = determinize(&[1, 2], &[(1, true, &[2], &[]), (2, true, &[1], &[1])]);
    let expected =
        ["[1, 2] true [1, 2] [1]", "[1] true [2] []", "[2] true [1] [1]", "[] false [] []"];
    assert_eq!(show(&dfa), expected);
    assert!(!dfa.accepts([true, false, false, true]));
}

#[test]
fn dom20() {
    let states: [State; 6] = [
        (0, false, &[1], &[2]),
        (1, false, &[3], &[4]),
        (2, false, &[4, 5], &[4]),
        (3, true, &[], &[]),
        (4, true, &[2], &[2]),
        (5, true, &[], &[]),
    ];
    let dfa = determinize(&[0], &states);
    assert_eq!(dfa.state_count(), 7);
    assert_eq!(dfa.minimize().live_states().len(), 5);
}
