//! Inputs that bring a state along, or gather updates.

use std::cell::RefCell;
use std::fmt;
use std::marker::PhantomData;
use std::ops::Range;

use update_monad::Monoid;

use super::buffer::StreamInput;
use super::kinds::{Input, Sealed, TextInput};

/// The [`Input`] `I` with the caller's state `S`, which need not be `Send` or `Sync`. A parser takes
/// the two as a pair, and [`map_with_state`](crate::Grammar::map_with_state) reaches the state.
///
/// ```
/// use std::cell::RefCell;
/// use parser_core::Stateful;
/// use parser_core::prelude::*;
///
/// let name = regex::<Stateful<str, Vec<String>>>("[a-z]+").map_with_state(|name, names| {
///     names.push(name);
///     names.len()
/// });
/// let parser = HeapParser::new(name.token().many())?;
///
/// let names = RefCell::new(Vec::new());
/// assert_eq!(parser.parse(("ab c", &names))?, [1, 2]);
/// assert_eq!(names.into_inner(), ["ab", "c"]);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// The closures that use the state run once for each node of a parse that is returned, children first
/// and left to right, also where their value is dropped. They never run for an attempt that comes to
/// nothing, nor for a verdict or a count. A later `convert` error does not undo them.
///
/// So state cannot steer recognition: such a closure in the subject of a `filter`, a `bind` or another
/// test of a value is a [`GrammarError`](crate::GrammarError).
///
/// # Panics
///
/// A parse panics if the cell is borrowed elsewhere when a closure needs it.
pub struct Stateful<I: ?Sized, S>(PhantomData<fn(&I, S)>);

/// The [`Input`] `I`, for a grammar that [emits](crate::Grammar::emit) updates of the monoid `U`. A
/// parser takes what it takes for `I`.
///
/// ```
/// use parser_core::prelude::*;
/// use parser_core::{Action, Emitting};
///
/// let piece = |text| literal::<Emitting<&str, Vec<usize>>>(text).emit(|text| vec![text.len()]);
/// let parser = HeapParser::new(piece("a").or(piece("aa")).many().with_updates())?;
///
/// let parses: Vec<_> = parser.parse_all("aa")?.collect::<Result<_, _>>()?;
/// assert_eq!(parses, [(vec!["a", "a"], vec![1, 1]), (vec!["aa"], vec![2])]);
/// assert_eq!(parses[1].1.act(vec![0]), [0, 2]);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// Updates are emitted when and where the closures of a [`Stateful`] input would run.
pub struct Emitting<I: ?Sized, U>(PhantomData<fn(&I, U)>);

#[diagnostic::on_unimplemented(
    message = "this grammar reads `{Self}`, which has no state",
    note = "write it for `Stateful<{Self}, YourState>`"
)]
pub trait HasState: Input {}

#[diagnostic::on_unimplemented(
    message = "this grammar reads `{Self}`, which gathers no updates",
    note = "write it for `Emitting<{Self}, YourMonoid>`"
)]
pub trait HasUpdates: Input<Updates: Monoid> {}

impl<I: Input + ?Sized, S> HasState for Stateful<I, S> {}
impl<I: HasState + ?Sized, U: Monoid> HasState for Emitting<I, U> {}
impl<I: Input + ?Sized, U: Monoid> HasUpdates for Emitting<I, U> {}
impl<I: HasUpdates + ?Sized, S> HasUpdates for Stateful<I, S> {}

impl<I: ?Sized, S> Sealed for Stateful<I, S> {}
impl<I: ?Sized, U> Sealed for Emitting<I, U> {}
impl<I: TextInput + ?Sized, S> TextInput for Stateful<I, S> {}
impl<I: TextInput + ?Sized, U: Monoid> TextInput for Emitting<I, U> {}

/// The parts of an input that stay those of `I`.
macro_rules! reads_as_inner {
    () => {
        type Content = I::Content;
        type Item = I::Item;
        type Slice = I::Slice;
        type Keeper = I::Keeper;
        const HAS_EFFECTS: bool = true;

        #[inline]
        fn skip(keeper: I::Keeper, count: usize) -> I::Keeper {
            I::skip(keeper, count)
        }

        #[inline]
        fn slice(keeper: I::Keeper, content: &I::Content, range: Range<usize>) -> I::Slice {
            I::slice(keeper, content, range)
        }
    };
}

impl<I: Input + ?Sized, S> Input for Stateful<I, S> {
    type Source<'x>
        = (I::Source<'x>, &'x RefCell<S>)
    where
        Self: 'x;
    type State = S;
    type Updates = I::Updates;
    reads_as_inner!();

    #[inline]
    fn open<'x>((source, _): Self::Source<'x>) -> (&'x I::Content, I::Keeper)
    where
        Self: 'x,
    {
        I::open(source)
    }

    #[inline]
    fn state<'x>((_, state): Self::Source<'x>) -> Option<&'x RefCell<S>>
    where
        Self: 'x,
    {
        Some(state)
    }
}

impl<I: Input + ?Sized, U: Monoid> Input for Emitting<I, U> {
    type Source<'x>
        = I::Source<'x>
    where
        Self: 'x;
    type State = I::State;
    type Updates = U;
    reads_as_inner!();

    #[inline]
    fn open<'x>(source: I::Source<'x>) -> (&'x I::Content, I::Keeper)
    where
        Self: 'x,
    {
        I::open(source)
    }

    #[inline]
    fn state<'x>(source: I::Source<'x>) -> Option<&'x RefCell<I::State>>
    where
        Self: 'x,
    {
        I::state(source)
    }
}

impl<I: StreamInput + ?Sized, U: Monoid> StreamInput for Emitting<I, U> {
    type Unit = I::Unit;
    type Buffer = I::Buffer;
    const KEEPER: I::Keeper = I::KEEPER;
}

impl<I: ?Sized, S> fmt::Debug for Stateful<I, S> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("Stateful")
    }
}

impl<I: ?Sized, U> fmt::Debug for Emitting<I, U> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("Emitting")
    }
}
