//! From the symbols of a sketch to typed input, and the parser's answers on that.

use std::borrow::Borrow;
use std::fmt::Debug;

use update_monad::Progress;

use super::sketch::{Sketch, Symbol, Tester};
use crate::count::Count;
use crate::error::Error;
use crate::input::{Content, Input};
use crate::parser::Parser;

/// An input that the tools can make. Every [`Input`] is one. Users cannot name this trait.
pub trait Sampled: Input {
    /// `String` or `Vec<T>`.
    type Sample: Borrow<Self::Content>;

    /// `items` are the tokens or the bytes, by symbol.
    fn spell(word: &[Symbol], items: &[Self::Item]) -> Option<Self::Sample>;

    fn lend<'x>(sample: &'x Self::Sample) -> Self::Source<'x>
    where
        Self: 'x;
}

impl Sampled for str {
    type Sample = String;

    fn spell(word: &[Symbol], _: &[char]) -> Option<String> {
        word.iter().copied().map(char::from_u32).collect()
    }

    fn lend<'x>(sample: &'x String) -> &'x str
    where
        Self: 'x,
    {
        sample
    }
}

impl<T: Clone + Debug> Sampled for [T] {
    type Sample = Vec<T>;

    fn spell(word: &[Symbol], items: &[T]) -> Option<Vec<T>> {
        word.iter().map(|&symbol| items.get(symbol as usize).cloned()).collect()
    }

    fn lend<'x>(sample: &'x Vec<T>) -> &'x [T]
    where
        Self: 'x,
    {
        sample
    }
}

impl<'i, C> Sampled for &'i C
where
    C: Content + Sampled<Content = C, Item = <C as Content>::Item> + ?Sized,
{
    type Sample = C::Sample;

    fn spell(word: &[Symbol], items: &[Self::Item]) -> Option<C::Sample> {
        C::spell(word, items)
    }

    /// A closure of the grammar may keep a slice for all of `'i`, so the copy is never freed.
    fn lend<'x>(sample: &'x C::Sample) -> &'i C
    where
        Self: 'x,
    {
        let copy: &'i C::Owned = Box::leak(Box::new(<C as ToOwned>::to_owned(sample.borrow())));
        copy.borrow()
    }
}

/// A parser, without the lifetime of its grammar.
pub(super) trait Trial<I: Sampled + ?Sized, O> {
    fn sketch(&self, items: &[I::Item]) -> Sketch;

    fn is_match(&self, sample: &I::Sample) -> bool;

    fn count(&self, sample: &I::Sample) -> Option<Count>;

    /// What `parse_unique` has against it.
    fn objection(&self, sample: &I::Sample) -> Option<Error>;

    fn first_parses(&self, sample: &I::Sample, most: usize) -> Vec<Result<O, Error>>;
}

/// A parser, borrowed or owned.
pub(super) struct Tried<R>(pub(super) R);

impl<'p, 'g: 'p, I, O, P, R> Trial<I, O> for Tried<R>
where
    I: Sampled + ?Sized + 'g,
    O: 'g,
    P: Progress,
    R: std::ops::Deref<Target = dyn Parser<'g, I, O, P> + 'p>,
{
    fn sketch(&self, items: &[I::Item]) -> Sketch {
        let program = self.0.program();
        let takes = &|terminal: &_, symbol| {
            I::spell(&[symbol], items).is_some_and(|it| program.takes(terminal, it.borrow()))
        };
        Sketch::of_graph(program.graph(), I::Content::unit(), Tester { takes, items: items.len() })
    }

    fn is_match(&self, sample: &I::Sample) -> bool {
        self.0.is_match(I::lend(sample)) == Ok(true)
    }

    fn count(&self, sample: &I::Sample) -> Option<Count> {
        self.0.count(I::lend(sample)).ok()
    }

    fn objection(&self, sample: &I::Sample) -> Option<Error> {
        self.0.parse_unique(I::lend(sample)).err()
    }

    fn first_parses(&self, sample: &I::Sample, most: usize) -> Vec<Result<O, Error>> {
        self.0.parse_all(I::lend(sample)).into_iter().flatten().take(most).collect()
    }
}
