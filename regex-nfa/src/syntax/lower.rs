//! From the tree of regex-syntax to a [`Re`].

use std::ops::RangeInclusive;

use regex_syntax::hir::{self, Hir, HirKind};

use crate::assertion::Assertion;
use crate::class::Class;
use crate::re::Re;

/// A type of symbol that a pattern's literals and classes can be written in.
pub(crate) trait Leaf: Sized {
    fn literal(bytes: &[u8]) -> Re<Self>;
    fn chars(class: Class) -> Re<Self>;
    fn bytes(class: &hir::ClassBytes) -> Re<Self>;
}

/// For text patterns only, whose literals are UTF-8 and whose classes of bytes are ASCII.
impl Leaf for Class {
    fn literal(bytes: &[u8]) -> Re<Self> {
        sequence(String::from_utf8_lossy(bytes).chars().map(Class::from))
    }

    fn chars(class: Class) -> Re<Self> {
        Re::Sym(class)
    }

    fn bytes(class: &hir::ClassBytes) -> Re<Self> {
        Re::Sym(class.iter().map(|range| range.start().into()..=range.end().into()).collect())
    }
}

/// The symbol of a regex that runs on bytes.
#[derive(Clone, Debug)]
pub(crate) enum Unit {
    Byte(RangeInclusive<u8>),
    /// One character, in UTF-8.
    Char(Class),
}

impl Leaf for Unit {
    fn literal(bytes: &[u8]) -> Re<Self> {
        sequence(bytes.iter().map(|&byte| Unit::Byte(byte..=byte)))
    }

    fn chars(class: Class) -> Re<Self> {
        Re::Sym(Unit::Char(class))
    }

    fn bytes(class: &hir::ClassBytes) -> Re<Self> {
        let ranges = class.iter().map(|range| Re::Sym(Unit::Byte(range.start()..=range.end())));
        Re::Alt(ranges.collect())
    }
}

/// Recurses no deeper than the parser's nesting limit.
pub(super) fn lower<S: Leaf>(hir: &Hir) -> Re<S> {
    match hir.kind() {
        HirKind::Empty => Re::Empty,
        HirKind::Literal(literal) => S::literal(&literal.0),
        HirKind::Class(hir::Class::Unicode(class)) => S::chars(Class::from_syntax(class)),
        HirKind::Class(hir::Class::Bytes(class)) => S::bytes(class),
        HirKind::Look(look) => Re::Assert(Assertion::of(*look)),
        HirKind::Repetition(repeat) => Re::Rep {
            body: Box::new(lower(&repeat.sub)),
            min: repeat.min,
            max: repeat.max,
            greedy: repeat.greedy,
        },
        HirKind::Capture(group) => lower(&group.sub).group(group.index as usize),
        HirKind::Concat(parts) => Re::Seq(parts.iter().map(lower).collect()),
        HirKind::Alternation(parts) => Re::Alt(parts.iter().map(lower).collect()),
    }
}

fn sequence<S>(symbols: impl Iterator<Item = S>) -> Re<S> {
    match <[S; 1]>::try_from(symbols.collect::<Vec<_>>()) {
        Ok([only]) => Re::Sym(only),
        Err(symbols) => Re::literal(symbols),
    }
}
