//! From the symbols of a sketch to typed input, and the parser's answers on that.

use std::borrow::{Borrow, Cow};
use std::fmt::Debug;

use update_monad::{Monoid, Progress};

use super::sketch::{Sketch, Symbol, Tester};
use crate::count::Count;
use crate::error::Error;
use crate::graph::Goal;
use crate::input::{Content, Emitting, Held, Input, Stateful};
use crate::parser::Parser;
use crate::program::Program;

/// An input that the tools can make. Every [`Input`] is one. Users cannot name this trait.
pub trait Sampled: Input {
    /// `String` or `Vec<T>`.
    type Sample: Borrow<Self::Content>;

    /// Whether a value may need a state, which only the caller has. A verdict or a count never does.
    const NEEDS_STATE: bool = false;

    /// `items` are the tokens or the bytes, by symbol.
    fn spell(word: &[Symbol], items: &[Self::Item]) -> Option<Self::Sample>;

    fn keeper(sample: &Self::Sample) -> Self::Keeper;
}

impl Sampled for str {
    type Sample = String;

    fn spell(word: &[Symbol], _: &[char]) -> Option<String> {
        word.iter().copied().map(char::from_u32).collect()
    }

    fn keeper(_: &String) {}
}

impl<T: Clone + Debug> Sampled for [T] {
    type Sample = Vec<T>;

    fn spell(word: &[Symbol], items: &[T]) -> Option<Vec<T>> {
        word.iter().map(|&symbol| items.get(symbol as usize).cloned()).collect()
    }

    fn keeper(_: &Vec<T>) {}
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
    fn keeper(sample: &C::Sample) -> &'i C {
        let copy: &'i C::Owned = Box::leak(Box::new(<C as ToOwned>::to_owned(sample.borrow())));
        copy.borrow()
    }
}

macro_rules! sampled_as_inner {
    ([$($parameter:tt)*] $input:ty, $needs_state:expr) => {
        impl<I: Sampled + ?Sized, $($parameter)*> Sampled for $input {
            type Sample = I::Sample;
            const NEEDS_STATE: bool = $needs_state;

            fn spell(word: &[Symbol], items: &[I::Item]) -> Option<I::Sample> {
                I::spell(word, items)
            }

            fn keeper(sample: &I::Sample) -> I::Keeper {
                I::keeper(sample)
            }
        }
    };
}

sampled_as_inner!([S] Stateful<I, S>, true);
sampled_as_inner!([U: Monoid] Emitting<I, U>, I::NEEDS_STATE);

fn held<I: Sampled + ?Sized>(sample: &I::Sample) -> Held<'_, I> {
    let content = Cow::Borrowed(sample.borrow());
    Held { content, keeper: I::keeper(sample), state: None, spans: None }
}

/// The values of the first parses, which must need no state.
pub(crate) fn first_values<I: Sampled + ?Sized, O>(
    program: &Program<'_, I, O>,
    sample: &I::Sample,
    most: usize,
) -> Vec<Result<O, Error>> {
    let Ok(mut next) = program.successes(held(sample), Goal::Whole) else { return Vec::new() };
    let parses = std::iter::from_fn(|| next(false));
    parses.take(most).map(|parse| parse.map(|(_, value)| value)).collect()
}

/// A parser, without the lifetime of its grammar.
pub(super) trait Referee<I: Sampled + ?Sized, O> {
    fn sketch(&self, items: &[I::Item]) -> Sketch;

    fn is_match(&self, sample: &I::Sample) -> bool;

    fn count(&self, sample: &I::Sample) -> Option<Count>;

    /// What `parse_unique` has against an input with several parses.
    fn objection(&self, sample: &I::Sample) -> Option<Error>;

    fn first_parses(&self, sample: &I::Sample, most: usize) -> Vec<Result<O, Error>>;
}

/// A parser, borrowed or owned.
pub(super) struct Tried<R>(pub(super) R);

impl<'p, 'g: 'p, I, O, P, R> Referee<I, O> for Tried<R>
where
    I: Sampled + ?Sized + 'g,
    O: 'g,
    P: Progress,
    R: std::ops::Deref<Target = dyn Parser<'g, I, O, P> + 'p>,
{
    fn sketch(&self, items: &[I::Item]) -> Sketch {
        let program = self.0.program();
        let takes = &|test, symbol| {
            I::spell(&[symbol], items).is_some_and(|it| program.passes(test, it.borrow()))
        };
        Sketch::of_graph(program.graph(), I::Content::unit(), Tester { takes, items: items.len() })
    }

    fn is_match(&self, sample: &I::Sample) -> bool {
        self.0.program().is_match(held(sample).view()) == Ok(true)
    }

    fn count(&self, sample: &I::Sample) -> Option<Count> {
        self.0.program().count(held(sample).view()).ok()
    }

    fn objection(&self, sample: &I::Sample) -> Option<Error> {
        self.0.program().unique(held(sample).view()).err()
    }

    fn first_parses(&self, sample: &I::Sample, most: usize) -> Vec<Result<O, Error>> {
        first_values(self.0.program(), sample, most)
    }
}
