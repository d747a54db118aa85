//! Nothing overflows a small stack. `PARSER_CORE_DEPTH` sets how deep to go.

use parser_core::ErrorKind;
use parser_core::prelude::*;

use crate::{both, t};

fn on_a_small_stack(test: fn(usize)) {
    let depth = std::env::var("PARSER_CORE_DEPTH").map_or(20_000, |text| text.parse().unwrap());
    let thread = std::thread::Builder::new().stack_size(2 << 20);
    thread.spawn(move || test(depth)).unwrap().join().unwrap();
}

/// Asks every question of a text with one parse, and of that text spoilt at its end.
fn check(parser: &dyn Parser<'static, str, usize>, text: &str, value: usize) {
    assert_eq!(parser.parse(text), Ok(value));
    assert_eq!(parser.parse_unique(text), Ok(value));
    assert_eq!(parser.count(text).unwrap(), 1);
    assert_eq!(parser.parse(&format!("{text}?")).unwrap_err().offset(), text.len());
}

fn deeper(depth: usize) -> usize {
    depth + 1
}

#[test]
fn a_left_recursive_list() {
    on_a_small_stack(|depth| {
        let list = recursive(|list| list.skip(t(",a")).map(deeper).or(t("a").to(0)));
        check(&HeapParser::new(list).unwrap(), &format!("a{}", ",a".repeat(depth)), depth);
    });
}

#[test]
fn a_right_recursive_list() {
    on_a_small_stack(|depth| {
        let list = recursive(|list| t("a,").ignore_then(list).map(deeper).or(t("a").to(0)));
        let [heap, list] = both(list.skip(t(",").optional()));
        let text = "a,".repeat(depth + 1);
        check(&*heap, &text, depth);
        assert_eq!(list.parse(&text), Ok(depth));
    });
}

#[test]
fn nested_committed_choices() {
    on_a_small_stack(|depth| {
        let nest = recursive(|nest| {
            nest.delimited_by(t("("), t(")")).map(deeper).committed_or(t("(").to(0))
        });
        let text = "(".repeat(depth) + "(x" + &")".repeat(depth);
        let parser = HeapParser::new(nest).unwrap();
        assert_eq!(parser.parse(&text).unwrap_err().kind(), ErrorKind::Syntax);
        check(&parser, &text.replace('x', ""), depth);
    });
}

#[test]
fn nested_firsts_behind_lookaheads() {
    on_a_small_stack(|depth| {
        let nest = recursive(|nest| {
            let nested = t("x").not().ignore_then(nest.delimited_by(t("("), t(")")));
            nested.map(deeper).or(t("x").to(0)).first()
        });
        let text = "(".repeat(depth) + "x" + &")".repeat(depth);
        both(nest).iter().for_each(|parser| check(&**parser, &text, depth));
    });
}

#[test]
fn a_chain_of_binds() {
    fn rest(read: usize) -> Boxed<'static, str, usize> {
        let next = move |c| match c {
            '.' => pure(read).boxed(),
            _ => rest(read + 1).times(1).map(|rest| rest[0]).boxed(),
        };
        any().bind(next).boxed()
    }
    on_a_small_stack(|depth| {
        let text = "a".repeat(depth / 4) + ".";
        both(rest(0)).iter().for_each(|parser| check(&**parser, &text, depth / 4));
    });
}

#[test]
fn a_chain_of_boxes_is_built_run_and_dropped() {
    on_a_small_stack(|depth| {
        let chain = (0..depth)
            .fold(t("a").to(0).boxed(), |chain, _| chain.skip(t("a")).map(deeper).boxed());
        both(chain).iter().for_each(|parser| check(&**parser, &"a".repeat(depth + 1), depth));
    });
}

#[test]
fn an_ambiguity_deep_inside() {
    on_a_small_stack(|depth| {
        let nest = recursive(|nest| nest.delimited_by(t("("), t(")")).or(t("x")).or(t("x")));
        let text = "(".repeat(depth) + "x" + &")".repeat(depth);
        let parser = HeapParser::new(nest).unwrap();
        assert_eq!(parser.parse_unique(&text).unwrap_err().span(), depth..depth + 1);
        assert_eq!(parser.parse_all(&text).unwrap().count(), 2);
    });
}

#[test]
fn a_chain_to_the_right() {
    on_a_small_stack(|depth| {
        let chain = t("a").to(0).chainr1(t("^"), |_, (), right| deeper(right));
        let text = "a^".repeat(depth) + "a";
        both(chain).iter().for_each(|parser| check(&**parser, &text, depth));
    });
}
