//! The input types that a grammar can name.

use std::cell::RefCell;
use std::fmt::Debug;
use std::ops::Range;

use super::content::Content;

/// What a grammar reads. A grammar names its input once, and the rest is inferred.
///
/// | input | parses | `Item` | `Slice` |
/// |---|---|---|---|
/// | `&'i str` | text that lives for `'i` | `char` | `&'i str` |
/// | `str` | any text | `char` | `String` |
/// | `&'i [T]` | bytes or tokens that live for `'i` | `T` | `&'i [T]` |
/// | `[T]` | any bytes or tokens | `T` | `Vec<T>` |
///
/// The borrowed forms give slices without copying. The others make parsers that can live in a
/// `static` and read streams; [`map_slice`](crate::Grammar::map_slice) and
/// [`span`](crate::Grammar::span) avoid the copy there. [`Stateful`](crate::Stateful) and
/// [`Emitting`](crate::Emitting) add to any of them. The trait is sealed.
pub trait Input: Sealed {
    /// `str` or `[T]`.
    type Content: Content<Item = Self::Item> + ?Sized;
    /// A character, a byte or a token.
    type Item: Clone + Debug;
    /// A matched part of the input.
    type Slice;
    /// The argument of [`parse`](crate::Parser::parse): `&str` or `&[T]`.
    type Source<'x>: Copy
    where
        Self: 'x;

    /// What slices are cut from, if they outlive the parse.
    #[doc(hidden)]
    type Keeper: Copy;

    /// The state of a [`Stateful`](crate::Stateful) input.
    type State;
    /// The monoid of an [`Emitting`](crate::Emitting) input.
    type Updates;

    /// Whether it is one of those two.
    #[doc(hidden)]
    const HAS_EFFECTS: bool = false;

    #[doc(hidden)]
    #[inline]
    fn state<'x>(_: Self::Source<'x>) -> Option<&'x RefCell<Self::State>>
    where
        Self: 'x,
    {
        None
    }

    #[doc(hidden)]
    fn open<'x>(source: Self::Source<'x>) -> (&'x Self::Content, Self::Keeper)
    where
        Self: 'x;

    #[doc(hidden)]
    fn skip(keeper: Self::Keeper, count: usize) -> Self::Keeper;

    #[doc(hidden)]
    fn slice(keeper: Self::Keeper, content: &Self::Content, range: Range<usize>) -> Self::Slice;
}

/// An [`Input`] of text or bytes, on which literals and regexes work.
#[diagnostic::on_unimplemented(
    message = "literals and regexes need text or bytes, but this grammar reads `{Self}`",
    note = "match a token with `just`, `satisfy` or `select`"
)]
pub trait TextInput: Input {}

impl TextInput for str {}
impl TextInput for [u8] {}
impl TextInput for &str {}
impl TextInput for &[u8] {}

pub trait Sealed {}

impl<C: Content + ?Sized> Sealed for &C {}

impl<'i, C: Content + ?Sized> Input for &'i C {
    type Content = C;
    type Item = C::Item;
    type Slice = &'i C;
    type Source<'x>
        = &'i C
    where
        Self: 'x;
    type Keeper = &'i C;
    type State = ();
    type Updates = ();

    #[inline]
    fn open<'x>(source: &'i C) -> (&'x C, &'i C)
    where
        Self: 'x,
    {
        (source, source)
    }

    #[inline]
    fn skip(keeper: &'i C, count: usize) -> &'i C {
        keeper.part(count..keeper.size())
    }

    #[inline]
    fn slice(keeper: &'i C, _: &C, range: Range<usize>) -> &'i C {
        keeper.part(range)
    }
}

macro_rules! owning_input {
    ([$($generics:tt)*] $content:ty, $item:ty, $slice:ty) => {
        impl<$($generics)*> Sealed for $content {}

        impl<$($generics)*> Input for $content {
            type Content = Self;
            type Item = $item;
            type Slice = $slice;
            type Source<'x> = &'x Self where Self: 'x;
            type Keeper = ();
            type State = ();
            type Updates = ();

            #[inline]
            fn open<'x>(source: &'x Self) -> (&'x Self, ()) where Self: 'x {
                (source, ())
            }

            #[inline]
            fn skip((): (), _: usize) {}

            #[inline]
            fn slice((): (), content: &Self, range: Range<usize>) -> $slice {
                content[range].to_owned()
            }
        }
    };
}

owning_input!([] str, char, String);
owning_input!([T: Clone + Debug] [T], T, Vec<T>);
