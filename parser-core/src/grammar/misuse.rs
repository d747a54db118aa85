//! Short compiler errors for a method of `Grammar` on a tuple that is not one.
//!
//! Where no method fits, rustc prints every unmet bound with its types in full: pages of them. These
//! traits give it a method to find, whose one bound never holds and has our message. They take
//! `&mut self` and fit only tuples with a grammar near their start, so they come after every real
//! method and meet no other tuple.

use crate::typed::Combinator;

#[diagnostic::on_unimplemented(
    message = "a part of this tuple is not a grammar, or reads another input than the rest",
    label = "not a sequence of grammars",
    note = "text is not a grammar: match it with `literal(\",\")` or `symbol(\",\")`"
)]
pub trait AllGrammars {
    /// Naming it keeps the rest of a chain of methods from adding errors.
    type Never;
}

#[diagnostic::on_unimplemented(
    message = "a tuple of more than ten grammars is not a grammar",
    label = "too long",
    note = "nest tuples, as in `((a, b), (c, d))`, or drop values with `skip` and `ignore_then`"
)]
pub trait AtMostTen {
    type Never;
}

macro_rules! stand_in {
    ($name:ident, $bound:ident) => {
        stand_in! {
            $name, $bound;
            slice span spanned token after_space first longest optional peek not consuming non_empty
            may_be_empty many many1 boxed with_updates;
            map to convert filter filter_map bind map_slice label then skip ignore_then or
            committed_or not_followed_by repeat times sep_by sep_by1 sep_end_by sep_end_by1
            map_with_state convert_with_state emit;
            delimited_by fold_many foldl chainl1 chainr1
        }
    };
    ($name:ident, $bound:ident; $($nullary:ident)*; $($unary:ident)*; $($binary:ident)*) => {
        /// `AT` is a place in the tuple that holds a grammar.
        #[doc(hidden)]
        pub trait $name<const AT: usize> {
            $(fn $nullary(&mut self) -> <Self as $bound>::Never where Self: $bound {
                unreachable!()
            })*
            $(fn $unary<A>(&mut self, _: A) -> <Self as $bound>::Never where Self: $bound {
                unreachable!()
            })*
            $(fn $binary<A, B>(&mut self, _: A, _: B) -> <Self as $bound>::Never where Self: $bound {
                unreachable!()
            })*
        }
    };
}

stand_in!(MixedTuple, AllGrammars);
stand_in!(LongTuple, AtMostTen);

/// Implements a trait for the tuple of three and the types in brackets, and for each longer one.
macro_rules! tuples {
    ($name:ident [$($rest:ident)*] $($longer:ident)*) => {
        impl<A: Combinator, B, C, $($rest),*> $name<0> for (A, B, C, $($rest),*) {}
        impl<A, B: Combinator, C, $($rest),*> $name<1> for (A, B, C, $($rest),*) {}
        impl<A, B, C: Combinator, $($rest),*> $name<2> for (A, B, C, $($rest),*) {}
        tuples!(@next $name [$($rest)*] $($longer)*);
    };
    (@next $name:ident [$($rest:ident)*]) => {};
    (@next $name:ident [$($rest:ident)*] $next:ident $($longer:ident)*) => {
        tuples!($name [$($rest)* $next] $($longer)*);
    };
}

impl<A: Combinator, B> MixedTuple<0> for (A, B) {}
impl<A, B: Combinator> MixedTuple<1> for (A, B) {}
tuples!(MixedTuple [] D E F G H I J);
tuples!(LongTuple [D E F G H I J K] L M N O P Q R S T U V W X Y Z);
