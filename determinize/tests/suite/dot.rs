//! Graphviz output.

use determinize::{Dot, Nfa};

use crate::model::dfa_of;

#[test]
fn ranges_merge_and_values_show() {
    let mut nfa = Nfa::new();
    let [start, end, _unused] = [(); 3].map(|()| nfa.add_state(()));
    nfa.add_start(start);
    for range in [7..=9, 0..=3, 2..=4, 5..=5, 8..=8, 20..=21, 30..=u8::MAX] {
        nfa.add_range(start, range, end);
    }
    nfa.add_epsilon(start, end);
    nfa.set_accepting(end, "word");
    let expected = r#"digraph {
  rankdir=LR;
  node [shape=ellipse, width=0.5];
  start0 [shape=point, width=0.05];
  start0 -> 0;
  0 -> 1 [label="ε, 0-5, 7-9, 20, 21, 30-255"];
  0 [label="0"];
  1 [label="1: \"word\"", peripheries=2];
}
"#;
    assert_eq!(Dot::new(&nfa).to_string(), expected);
}

#[test]
fn names_stay_text() {
    let dfa = dfa_of(&["a"]);
    let dot = Dot::new(&dfa).range_names(|_| "\"];\\N &lt;\n\0\\".into());
    let expected = r#"[label="\"];\\N &amp;lt;\\n\\u{0}\\"];"#;
    assert!(dot.to_string().contains(expected), "{dot}");
}

#[test]
fn long_names_are_cut_into_strings_that_graphviz_accepts() {
    let dfa = dfa_of(&[""]);
    let dot = Dot::new(&dfa).state_names(|_| "é".repeat(20_000)).to_string();
    assert_eq!(dot.matches('é').count(), 20_000);
    assert!(dot.split('"').all(|part| part.len() < 200));
}

#[test]
fn a_symbol_is_not_drawn_as_epsilon() {
    let dfa = dfa_of(&["a"]);
    for (name, drawn) in [("ε", "\"'ε'\""), ("δ, ε", "\"δ, 'ε'\"")] {
        assert!(Dot::new(&dfa).range_names(|_| name.into()).to_string().contains(drawn));
    }
}

#[test]
fn a_long_list_of_ranges_is_counted() {
    let evens = |count: u32| Nfa::from_words((0..count).map(|n| [2 * n]));
    let dot = |count| {
        Dot::new(&evens(count).determinize(Default::default()).unwrap().minimize()).to_string()
    };
    assert!(dot(32).contains("62"));
    assert!(dot(700).contains("\"0, 2, 4, 6, 8, 10, 12, 14, … 692"), "{}", dot(700));
}
