use regex_nfa::{Assertion, ErrorKind, Nfa, Re};

use crate::random::{Random, all_words};
use crate::reference::ends;

fn tree(random: &mut Random, depth: usize) -> Re<u8> {
    let parts = |random: &mut Random| {
        (0..random.pick(&[0, 1, 2, 2, 2, 2, 3])).map(|_| tree(random, depth - 1)).collect()
    };
    match random.below(if depth == 0 { 5 } else { 18 }) {
        0..4 => Re::Sym(random.pick(b"ab")),
        4 => [Re::Empty, Re::Assert(Assertion::START), Re::Assert(Assertion::END)][random.below(3)]
            .clone(),
        5..9 => Re::Seq(parts(random)),
        9..12 => Re::Alt(parts(random)),
        12 => tree(random, depth - 1).group(1),
        13 => tree(random, depth - 1).star().lazy(),
        _ => tree(random, depth - 1)
            .repeat(random.pick(&[0, 0, 1, 2]), random.pick(&[None, None, Some(1), Some(3)])),
    }
}

#[test]
fn random_trees_agree_with_the_reference_on_all_short_words() {
    let mut random = Random::new(4);
    let words = all_words(&['a', 'b'], 4);
    for _ in 0..400 {
        let re = tree(&mut random, 4);
        let nfa = Nfa::new(&re).unwrap();
        let dfa = nfa
            .to_automaton(|&byte| [byte..=byte])
            .ok()
            .map(|nfa| nfa.determinize(Default::default()).unwrap());
        for word in words.iter().map(String::as_bytes) {
            let from = |start| ends(&re, word, [start].into());
            let is_whole = from(0).contains(&word.len());
            assert_eq!(nfa.is_whole_match(word, u8::eq), is_whole, "{re:?} on {word:?}");
            assert_eq!(
                nfa.longest_prefix(word, u8::eq),
                from(0).last().copied(),
                "{re:?} on {word:?}"
            );
            assert!(dfa.iter().all(|dfa| dfa.accepts(word.iter().copied()) == is_whole));
            let found = nfa.find(word, u8::eq).map(|found| found.span());
            assert_eq!(
                found.as_ref().map(|span| span.start),
                (0..=word.len()).find(|&start| !from(start).is_empty())
            );
            assert!(found.is_none_or(|span| from(span.start).contains(&span.end)));
        }
    }
}

#[test]
fn each_symbol_has_one_state_and_state_0_accepts() {
    let nfa =
        Nfa::new(&Re::Sym('a').star().star().then(Re::Sym('b').or(Re::Empty).plus())).unwrap();
    assert_eq!((nfa.state_count(), nfa.symbol(0), nfa.exits(0).len()), (3, None, 0));
    let expected = |exits: &[regex_nfa::Exit]| {
        exits.iter().map(|exit| nfa.symbol(exit.target()).copied()).collect::<Vec<_>>()
    };
    assert_eq!(expected(nfa.entries()), [Some('a'), Some('b'), None]);
    assert_eq!(expected(nfa.exits(1)), [Some('b'), None]);
}

#[test]
fn a_counted_repeat_has_linearly_many_exits() {
    let nfa = Nfa::new(&Re::Sym('x').repeat(0, Some(300))).unwrap();
    assert_eq!((0..nfa.state_count()).map(|state| nfa.exits(state).len()).sum::<usize>(), 599);
}

#[test]
fn a_deep_tree_is_refused_and_dropped() {
    let nested = |depth| (0..depth).fold(Re::Sym('a'), |re, _| re.optional());
    assert!(Nfa::new(&nested(1000)).unwrap().is_whole_match(&['a'], char::eq));
    assert_eq!(Nfa::new(&nested(200_000)).unwrap_err().kind(), ErrorKind::Limit);
}

#[test]
fn an_assertion_is_drawn_but_not_exported() {
    let nfa = Nfa::new(&Re::parse(r#""+$"#).unwrap()).unwrap();
    assert_eq!(nfa.to_automaton(|class| class.ranges()).unwrap_err().kind(), ErrorKind::Assertion);
    let dot = nfa.to_dot(|_| "\"".into());
    for line in [r#"1 [label="1: \""]"#, r##"1 -> 1 [label="#1"]"##, r##"1 -> 0 [label="#2 \\z"]"##]
    {
        assert!(dot.contains(line), "{dot}");
    }
}
