//! How the steps and the memory of the heap grow with the input.

use parser_core::Progress;
use parser_core::prelude::*;

use crate::{catalan, ones, t};

/// Ten times the input takes at most eleven times as much.
#[track_caller]
fn is_linear<O: 'static, P: Progress>(
    grammar: impl Grammar<str, O, P> + 'static,
    text: fn(usize) -> String,
) {
    let parser = HeapParser::new(grammar).unwrap();
    assert!(parser.validate(&text(300)).is_ok());
    let [small, large] = [300, 3000].map(|size| parser.measure(&text(size)).unwrap());
    assert!(small.steps >= 300 && large.steps <= 11 * small.steps, "{small:?} to {large:?}");
    assert!(large.memory <= 11 * small.memory, "{small:?} to {large:?}");
}

fn items(count: usize) -> String {
    "a,".repeat(count) + "a"
}

fn nested(depth: usize) -> String {
    "(".repeat(depth) + "x" + &")".repeat(depth)
}

#[test]
fn lists_are_linear() {
    is_linear(t("a").sep_by(t(",")).skip(t(",").optional()), items);
    is_linear(recursive(|list| list.skip(t(",a")).or(t("a"))), items);
    let right = recursive(|list| t("a,").ignore_then(list).or(t("a")));
    is_linear(right.clone(), items);
    is_linear(right.skip(t(",").optional()), items);
}

#[test]
fn right_recursion_is_linear_through_labels_options_and_other_rules() {
    let optional = recursive(|list| t("a").skip(t(",").then(list).optional()).label("list"));
    is_linear(optional.skip(t(",").optional()), items);
    let mutual = rules(|rules| {
        let [list, rest] = ["list", "rest"].map(|name| rules.declare::<str, ()>(name));
        list.define(t("a").or(t("a").skip(rest.clone())));
        rest.define(t(",").skip(list.clone()));
        list
    });
    is_linear(mutual.skip(t(",").optional()), items);
}

#[test]
fn nested_questions_are_linear() {
    let committed = recursive(|nest: Rule<str, ()>| {
        let inner = t("(").skip(nest).boxed();
        inner.clone().skip(t("]")).committed_or(inner.skip(t(")"))).committed_or(t("x"))
    });
    is_linear(committed, nested);
    let first = recursive(|nest| nest.delimited_by(t("("), t(")")).or(t("x")).first());
    is_linear(first, nested);
    let dangling = recursive(|s: Rule<str, ()>| {
        let short = t("if ").skip(s).boxed();
        short.clone().skip(t(" else x")).committed_or(short).committed_or(t("x"))
    });
    is_linear(dangling, |depth| "if ".repeat(depth) + "x");
    let list = recursive(|list| t("a!").committed_or(t("a").skip(t(",").skip(list).optional())));
    is_linear(list.first(), items);
}

#[test]
fn gathering_keeps_ambiguous_repeats_linear() {
    is_linear(t("a").or(t("aa")).many(), |size| "a".repeat(size));
    is_linear((t("a").many(), t("a").many(), t("a").many()), |size| "a".repeat(size));
    is_linear(t("a").or(t("aa")).repeat(3..), |size| "a".repeat(size));
}

#[test]
fn a_list_of_binds_and_filters_is_linear() {
    is_linear(any().filter(|&c| c != '?').bind(|_| t(",").optional()).many(), items);
}

#[test]
fn the_most_ambiguous_grammar_is_cubic() {
    let parser = HeapParser::new(catalan()).unwrap();
    let [small, large] = [50, 100].map(|operands| parser.measure(&ones(operands)).unwrap());
    assert!(2 * large.memory <= 17 * small.memory, "{small:?} to {large:?}");
    assert!(2 * large.steps <= 17 * small.steps, "{small:?} to {large:?}");
}
