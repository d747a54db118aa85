//! Both forms over a shrinking state agree with a plain interpreter, and their indices are true.

use std::rc::Rc;

use quickcheck::{Arbitrary, Gen};
use update_monad::indexed::{Backtracking, Computation, Cont, Direct, Shrinking};
use update_monad::{No, Progress, Yes};

use crate::check;

/// A guarded grammar. Each value is a trace of how its text was matched.
#[derive(Clone, Debug)]
enum Grammar {
    Pure,
    Fail,
    Letter(char),
    Then(Box<Grammar>, Box<Grammar>),
    Or(Box<Grammar>, Box<Grammar>),
    /// At least so many times: the letter, and then the grammar.
    Many(usize, char, Box<Grammar>),
    /// The letter, and then the whole grammar again.
    Again(char),
}

fn grammar(g: &mut Gen, depth: usize) -> Grammar {
    let letter = *g.choose(&['a', 'é']).unwrap();
    let choice = u32::arbitrary(g) % if depth == 0 { 5 } else { 14 };
    let mut inner = || Box::new(grammar(g, depth - 1));
    match choice {
        0 => Grammar::Pure,
        1 => Grammar::Fail,
        2 | 3 => Grammar::Letter(letter),
        4 => Grammar::Again(letter),
        5..=7 => Grammar::Then(inner(), inner()),
        8..=11 => Grammar::Or(inner(), inner()),
        _ => Grammar::Many(choice as usize % 2, letter, inner()),
    }
}

impl Arbitrary for Grammar {
    fn arbitrary(g: &mut Gen) -> Self {
        grammar(g, 3)
    }
}

fn interpret<'t>(part: &Grammar, whole: &Grammar, text: &'t str) -> Option<(String, &'t str)> {
    match part {
        Grammar::Pure => Some(("ε".into(), text)),
        Grammar::Fail => None,
        Grammar::Letter(c) => Some((c.to_string(), text.strip_prefix(*c)?)),
        Grammar::Then(a, b) => {
            let (first, text) = interpret(a, whole, text)?;
            interpret(b, whole, text).map(|(second, text)| (format!("({first} {second})"), text))
        }
        Grammar::Or(a, b) => interpret(a, whole, text).or_else(|| interpret(b, whole, text)),
        Grammar::Many(at_least, c, body) => {
            let (mut values, mut text) = (Vec::new(), text);
            while let Some((value, rest)) =
                text.strip_prefix(*c).and_then(|text| interpret(body, whole, text))
            {
                values.push(value);
                text = rest;
            }
            (values.len() >= *at_least).then(|| (format!("[{}]", values.join(" ")), text))
        }
        Grammar::Again(c) => interpret(whole, whole, text.strip_prefix(*c)?),
    }
}

type Traced<F, G = Yes> = Computation<F, String, No, G>;

fn letter<F: Backtracking<State = str>>(wanted: char) -> Computation<F, char, Yes> {
    Computation::satisfy(move |&found| found == wanted)
}

fn compile_part<F: Backtracking<State = str>>(part: &Grammar, whole: &Traced<F, No>) -> Traced<F> {
    let inner = |part| compile_part(part, whole);
    let list = |values: Vec<String>| format!("[{}]", values.join(" "));
    match part {
        Grammar::Pure => Computation::pure("ε".into()),
        Grammar::Fail => Computation::fail(),
        Grammar::Letter(c) => letter(*c).map(String::from).weaken(),
        Grammar::Then(a, b) => inner(a).zip(inner(b)).map(|(a, b)| format!("({a} {b})")),
        Grammar::Or(a, b) => inner(a).or(inner(b)),
        Grammar::Many(0, c, body) => letter(*c).then(inner(body)).many().map(list),
        Grammar::Many(_, c, body) => letter(*c).then(inner(body)).many1().map(list).weaken(),
        Grammar::Again(c) => letter(*c).then(whole.clone()).weaken(),
    }
}

fn compile<F: Backtracking<State = str>>(grammar: &Grammar) -> Traced<F> {
    let grammar = grammar.clone();
    Computation::recursive(move |whole| compile_part(&grammar, &whole))
}

fn short_texts() -> impl Iterator<Item = String> {
    (1..32u32)
        .map(|n| (0..n.ilog2()).map(|bit| if n >> bit & 1 == 0 { 'a' } else { 'é' }).collect())
}

#[test]
fn both_forms_agree_with_the_interpreter() {
    fn property(grammar: Grammar) {
        let (direct, cont): (Direct<_, _, _>, Cont<_, _, _>) =
            (compile(&grammar), compile(&grammar));
        for text in short_texts() {
            let (value, rest) = direct.run(&text);
            let value = value.ok();
            assert_eq!(cont.run(&text, |value, rest| (value, rest)), (value.clone(), rest));
            assert_eq!(value.map(|value| (value, rest)), interpret(&grammar, &grammar, &text));
        }
    }
    check(property as fn(_));
}

fn monad_laws<F: Backtracking<State = str>>(
    grammars: &[Grammar; 3],
    run: fn(&Traced<F>, &str) -> (Option<String>, usize),
) {
    let [f, g, h] = grammars.each_ref().map(|grammar| {
        let next = compile::<F>(grammar);
        move |before: String| next.clone().map(move |value| format!("{before}, {value}"))
    });
    let m = f("x".into());
    let sides = [
        (Computation::pure("x".to_string()).bind(f), m.clone()),
        (m.clone().bind(Computation::pure), m.clone()),
        (m.clone().bind(g.clone()).bind(h.clone()), m.bind(move |x| g(x).bind(h.clone()))),
    ];
    for text in short_texts().step_by(3) {
        for (left, right) in &sides {
            assert_eq!(run(left, &text), run(right, &text));
        }
    }
}

#[test]
fn both_forms_obey_the_monad_laws() {
    fn property(grammars: [Grammar; 3]) {
        monad_laws(&grammars, |m: &Direct<_, _, _>, text| {
            (m.run(text).0.ok(), m.run(text).1.len())
        });
        monad_laws(&grammars, |m: &Cont<_, _, _>, text| m.run(text, |a, rest| (a, rest.len())));
    }
    check(property as fn(_));
}

#[test]
fn sequence_is_or_and_choice_is_and() {
    fn consumes<A, P: Progress>(_: Direct<str, A, P>) -> bool {
        P::CONSUMES
    }
    let (yes, no) = (Direct::item, || Direct::pure('a'));
    assert!(
        consumes(yes().then(yes())) && consumes(yes().then(no())) && consumes(no().then(yes()))
    );
    assert!(!consumes(no().then(no())));
    assert!(consumes(yes().or(yes())));
    assert!(!consumes(yes().or(no())) && !consumes(no().or(yes())) && !consumes(no().or(no())));
    assert!(consumes(yes().many1()) && !consumes(yes().many()));
}

#[test]
fn recursion_outlives_its_body_and_leaks_nothing() {
    let witness = Rc::new(());
    let held = Rc::clone(&witness);
    // The recursion is built inside a `bind`, so nothing owns its body once the body has started.
    let find = Cont::<[u8], _, _>::item().bind(move |wanted| {
        let held = Rc::clone(&held);
        Cont::<_, _, Yes>::recursive(move |find| {
            let held = Rc::clone(&held);
            Cont::item().bind(move |found| {
                if found != wanted {
                    find.clone().weaken()
                } else {
                    Cont::pure(Rc::clone(&held)).weaken::<No, No>()
                }
            })
        })
    });
    assert_eq!(find.run(b"abcad", |found, rest| (found.is_some(), rest)), (true, &b"d"[..]));
    drop(find);
    assert_eq!(Rc::strong_count(&witness), 1);
}

#[test]
fn a_users_own_list_is_a_shrinking_state() {
    struct List(Option<(u8, Box<List>)>);
    impl Shrinking for List {
        type Item = u8;

        fn split_item(&self) -> Option<(u8, &List)> {
            self.0.as_ref().map(|(head, tail)| (*head, &**tail))
        }
    }
    let list = [3, 2, 1].into_iter().fold(List(None), |tail, head| List(Some((head, tail.into()))));
    assert_eq!(Direct::item().many().run(&list).0, Ok(vec![1, 2, 3]));
}
