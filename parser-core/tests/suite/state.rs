//! State and updates: what runs, how often, in which order, and where it may not stand.

use std::cell::RefCell;
use std::rc::Rc;

use parser_core::prelude::*;
use parser_core::{Emitting, ErrorKind, GrammarErrorKind, ParserCache, Progress, Stateful};
use update_monad::Action;

/// The state is neither `Send` nor `Sync`.
type Logged = Stateful<str, Vec<Rc<str>>>;

fn noted<O, P: Progress, G: Grammar<Logged, O, P>>(
    name: &'static str,
    grammar: G,
) -> impl Grammar<Logged, (), P> {
    grammar.map_with_state(move |_, log| log.push(name.into()))
}

fn letter(text: &'static str) -> impl Grammar<Logged, ()> {
    noted(text, literal(text))
}

/// The log of a parse on both parsers, with the kind of its error.
fn log<O: 'static, P: Progress>(
    grammar: impl Grammar<Logged, O, P> + 'static,
    text: &str,
) -> (String, Option<ErrorKind>) {
    let run = |parser: &dyn Parser<Logged, O, P>| {
        let log = RefCell::default();
        _ = (
            parser.is_match((text, &log)),
            parser.validate((text, &log)),
            parser.count((text, &log)),
        );
        assert_eq!(log, RefCell::default(), "a verdict or a count has no effects");
        let error = parser.parse((text, &log)).err();
        (log.into_inner().join(" "), error.map(|error| error.kind()))
    };
    let found = run(&HeapParser::new(grammar.clone()).unwrap());
    if let Ok(list) = ListParser::new(grammar) {
        assert_eq!(run(&list), found);
    }
    found
}

#[test]
fn only_the_parse_that_is_returned_acts_and_also_where_its_value_is_dropped() {
    let long = noted("long", (letter("a"), letter("b"), letter("c")));
    let short = noted("short", letter("a").ignore_then(letter("b").slice()));
    let grammar = letter("x").not().ignore_then(long.or(short).many().to(()));
    assert_eq!(log(grammar.clone(), "ababc"), ("a b short a b c long".into(), None));
    assert_eq!(log(grammar, "abab!"), (String::new(), Some(ErrorKind::Syntax)));
}

#[test]
fn left_recursion_acts_children_first() {
    let sum = recursive(|sum: Rule<Logged, ()>| {
        let atom =
            letter("1").or(noted("()", sum.clone().delimited_by(literal("("), literal(")"))));
        noted("+", (sum, literal("+"), atom.clone())).or(atom)
    });
    assert_eq!(log(sum, "1+(1+1)+1").0, "1 1 1 + () + 1 +");
}

#[test]
fn a_later_convert_error_undoes_nothing_and_ends_the_parse() {
    let refused = letter("b").convert(|()| Err::<(), _>("no"));
    let expected = ("a b".to_owned(), Some(ErrorKind::Convert));
    assert_eq!(log((letter("a"), refused, letter("c")), "abc"), expected);

    let fresh = regex::<Logged>("[a-z]").convert_with_state(|name, seen| {
        let is_new = !seen.contains(&name.as_str().into());
        is_new.then(|| seen.push(name.into())).ok_or("declared twice")
    });
    assert_eq!(log(fresh.many(), "abac"), expected);
}

#[test]
fn state_may_follow_a_test_but_not_feed_it() {
    let a = || letter("a");
    let deep =
        recursive(|deep: Rule<Logged, ()>| literal("(").ignore_then(deep).or(a().label("a")));
    for grammar in [
        a().filter(|()| true).boxed(),
        a().bind(|()| empty()).boxed(),
        a().label("one token").slice().filter(|_| true).to(()).boxed(),
        deep.clone().ignore_then(deep.filter(|()| true)).boxed(),
    ] {
        let fault = HeapParser::new(grammar.label("outer")).unwrap_err();
        assert_eq!(fault.kind(), GrammarErrorKind::Effect);
        assert!(fault.to_string().starts_with("the rule `outer` uses state"), "{fault}");
    }
    assert_eq!(log(noted("x", literal("x").filter(|_| true)).skip(a()), "xa").0, "x a");
    assert_eq!(log(literal("x").bind(move |_| a().many()), "xaa").0, "a a");

    // These show only when the `bind` has run.
    let faulty = (String::new(), Some(ErrorKind::Grammar));
    assert_eq!(log(literal("x").bind(move |_| a().filter(|()| true)), "xa"), faulty);
    assert_eq!(log(literal("x").bind(move |_| a()).slice().filter(|_| true), "xa"), faulty);
}

#[test]
fn values_borrow_from_the_input_and_from_the_state() {
    fn pairs<'a>(text: &'a str, names: &'a [String]) -> Vec<(&'a str, &'a str)> {
        static CACHE: ParserCache = ParserCache::new();
        let word = regex::<Stateful<&str, std::slice::Iter<String>>>("[a-z]+").token();
        let pair = word.map_with_state(|word, names| (word, names.next().unwrap().as_str()));
        CACHE.parser(pair.many()).unwrap().parse((text, &RefCell::new(names.iter()))).unwrap()
    }
    let names = ["x".to_owned(), "y".to_owned()];
    assert_eq!(pairs("a b", &names), [("a", "x"), ("b", "y")]);
    assert_eq!(pairs("c", &names[1..]), [("c", "y")]);
}

#[test]
fn each_parse_of_an_ambiguous_input_has_its_own_updates() {
    let difference = recursive(|e: Rule<Emitting<str, String>, ()>| {
        let digit = regex("[0-9]").emit(String::clone).to(());
        (e.clone(), literal("-"), e).emit(|_| "-".into()).to(()).or(digit)
    });
    let parser = HeapParser::new(difference.with_updates()).unwrap();
    let code = parser.parse_all("1-2-3").unwrap().map(|parse| parse.unwrap().1.act("> ".into()));
    assert_eq!(code.collect::<Vec<_>>(), ["> 12-3-", "> 123--"]);
    assert_eq!(parser.parse("1-2-3"), Ok(((), "12-3-".into())));
}

#[test]
fn updates_stop_at_the_nearest_with_updates_and_pass_through_a_stream() {
    let word = regex::<Emitting<str, Vec<usize>>>("[a-z]+").emit(|word| vec![word.len()]).token();
    let group = word.clone().many().with_updates().delimited_by(symbol("("), symbol(")"));
    let line = (word.clone(), group, word, literal(";")).map(|(_, (_, inner), ..)| inner);
    let parser = HeapParser::new(line.with_updates()).unwrap();
    let items: Vec<_> = parser.read(&b"a (bb ccc) dddd;e()f;"[..]).map(Result::unwrap).collect();
    assert_eq!(items, [(vec![2, 3], vec![1, 4]), (vec![], vec![1, 1])]);
}
