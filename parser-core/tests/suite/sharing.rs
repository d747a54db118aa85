//! Who owns a grammar, and who may use a parser.

use std::sync::{Arc, LazyLock};

use parser_core::prelude::*;

use crate::{both, t};

static SUM: LazyLock<HeapParser<str, u64>> = LazyLock::new(|| {
    let number = regex("[0-9]+").convert(|digits: String| digits.parse::<u64>());
    let sum = recursive(|sum: Rule<str, u64>| {
        let term = number.or(sum.clone().delimited_by(t("("), t(")"))).boxed();
        (sum, t("+"), term.clone()).map(|(a, (), b)| a + b).or(term)
    });
    HeapParser::new(sum).unwrap()
});

#[test]
fn threads_share_a_static_parser_for_short_lived_texts() {
    std::thread::scope(|scope| {
        for thread in 0..4 {
            scope.spawn(move || {
                for n in 0..200 {
                    let text = format!("{thread}+({n}+1)+2");
                    assert_eq!(SUM.parse(&text), Ok(thread + n + 3));
                    assert_eq!(SUM.prefixes(&text).unwrap().count(), 3);
                }
            });
        }
    });
}

#[test]
fn an_action_can_use_the_parser_that_runs_it_inside_another() {
    let quoted = regex("'[^']*'").convert(|text: String| SUM.parse(text.trim_matches('\'')));
    let product = recursive(|p: Rule<str, u64>| (p, quoted.clone()).map(|(a, b)| a * b).or(quoted));
    assert_eq!(HeapParser::new(product).unwrap().parse("'1+2''3+4''2'"), Ok(42));
}

#[test]
fn a_borrowing_parser_gives_slices_of_its_input() {
    let text = String::from("key=value");
    let parser = HeapParser::new(regex::<&str>(r"\w+").sep_by(literal("="))).unwrap();
    let words = parser.parse(&text).unwrap();
    drop(parser);
    assert!(std::ptr::eq(words[1], &text[4..]));
}

#[test]
fn recursive_grammars_free_their_closures_and_values() {
    let witness = Arc::new(());
    let leaf = || t("x").to(witness.clone());
    let single = recursive(|nest| nest.delimited_by(t("("), t(")")).or(leaf()));
    let mutual = rules(|rules| {
        let [outer, inner] = ["outer", "inner"].map(|name| rules.declare::<str, Arc<()>>(name));
        let called = inner.clone();
        outer.define(t("(").bind(move |()| called.clone()).or(leaf()));
        inner.define(outer.clone().skip(t(")")).filter(|_| true));
        outer
    });
    for parser in [single, mutual].into_iter().flat_map(both) {
        assert!(parser.parse("((x))").is_ok() && parser.parse("((x)").is_err());
        assert_eq!(parser.parse_all("(x)").unwrap().count(), 1);
        let mut stream = parser.stream();
        stream.push("((x");
        assert!(stream.pull().is_ok());
    }
    let left = HeapParser::new(recursive(|list| list.skip(t(",")).or(leaf()))).unwrap();
    assert!(left.parse("x,,").is_ok() && left.parse("x,,?").is_err());
    drop(left);
    assert_eq!(Arc::strong_count(&witness), 1);
}
