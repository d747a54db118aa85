//! Two trees, shown only where they differ.

use std::ops::Range;

use crate::abnf::tree::{Node, Tree};
use crate::input::Unit;
use crate::tools::{Parting, json_string};

/// How many levels of a reading are opened.
const DEEPEST: usize = 100;

/// Each from the smallest node that holds their first difference, if there is one, and the rule
/// of that node.
pub(super) fn of_two(a: &Tree, b: &Tree, input: &[u8], unit: Unit) -> Option<Parting> {
    let (mut a, mut b) = (a.root(), b.root());
    let mut rule = a;
    while a.children().map(place).eq(b.children().map(place)) {
        (a, b) = a.children().zip(b.children()).find(|&(a, b)| !is_same(a, b))?;
        // A part of a rule has its name in angle brackets.
        if !a.name().starts_with('<') {
            rule = a;
        }
    }
    let reading = Reading { input, unit };
    Some(([reading.of(a, b, 0), reading.of(b, a, 0)], Some((rule.name().to_owned(), rule.span()))))
}

/// Parses in which a rule contains itself are counted, but not listed.
pub(super) fn of_cycle(only: &Tree, input: &[u8], unit: Unit) -> [String; 2] {
    let first = Reading { input, unit }.of(only.root(), only.root(), 0);
    [first, "the same, with the rule inside itself over the same text".to_owned()]
}

fn place(node: Node<'_>) -> (&str, Range<usize>) {
    (node.name(), node.span())
}

fn is_same(a: Node<'_>, b: Node<'_>) -> bool {
    let shape = |root: Node<'_>| {
        let key = |it: Node<'_>| (it.name().to_owned(), it.span(), it.depth() - root.depth());
        root.descendants().map(key).collect::<Vec<_>>()
    };
    place(a) == place(b) && shape(a) == shape(b)
}

struct Reading<'r> {
    input: &'r [u8],
    unit: Unit,
}

impl Reading<'_> {
    /// `name("text" child("text"))`. A child is opened if it has, or is in, a node whose span the
    /// `other` tree does not have. The rest says nothing about how the text is grouped.
    fn of(&self, node: Node<'_>, other: Node<'_>, depth: usize) -> String {
        let is_new = |it: Node<'_>| other.descendants().all(|theirs| theirs.span() != it.span());
        let is_telling = |it: Node<'_>| it.span().len() > 1 && is_new(it);
        let is_open = depth == 0 || depth < DEEPEST && node.descendants().skip(1).any(is_telling);
        let (mut parts, mut at) = (Vec::new(), node.span().start);
        for child in node.children().filter(|_| is_open) {
            let is_shared = depth > 0 && other.descendants().any(|it| is_same(it, child));
            if !is_shared {
                parts.extend((at < child.span().start).then(|| self.quote(at..child.span().start)));
                parts.push(self.of(child, other, depth + 1));
                at = child.span().end;
            }
        }
        if at < node.span().end || parts.is_empty() {
            parts.push(self.quote(at..node.span().end));
        }
        format!("{}({})", node.name(), parts.join(" "))
    }

    fn quote(&self, span: Range<usize>) -> String {
        match self.unit {
            Unit::Text => json_string(String::from_utf8_lossy(&self.input[span]).chars()),
            _ => json_string(self.input[span].iter().copied()),
        }
    }
}
