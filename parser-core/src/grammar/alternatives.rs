//! A choice among grammars of different types.

use update_monad::Progress;

use crate::combinator::{Marker, Or};
use crate::typed::Combinator;

/// The [`or`](crate::Grammar::or) of a tuple of two to sixteen grammars, which may differ in type
/// but not in their value. For more, nest it.
///
/// ```
/// use parser_core::alt;
/// use parser_core::prelude::*;
///
/// let number = regex::<&str>("[0-9]+").convert(str::parse);
/// let amount = alt((number, literal("dozen").to(12), just('|').many1().map(|bars| bars.len())));
/// assert_eq!(HeapParser::new(amount)?.parse("|||"), Ok(3));
/// # Ok::<(), parser_core::GrammarError>(())
/// ```
pub fn alt<T: Alternatives>(alternatives: T) -> T::Grammar {
    alternatives.join(Seal)
}

/// A tuple that [`alt`] takes. The trait is sealed.
#[diagnostic::on_unimplemented(
    message = "`alt` takes a tuple of 2 to 16 grammars with the same input and the same value",
    label = "not such a tuple",
    note = "text is not a grammar: match it with `literal` or `symbol`",
    note = "for an array or an iterator, use `choice`"
)]
pub trait Alternatives {
    #[doc(hidden)]
    type Grammar;

    #[doc(hidden)]
    fn join(self, seal: Seal) -> Self::Grammar;
}

#[derive(Debug)]
pub struct Seal;

type Either<A, B> =
    Or<A, B, <<A as Combinator>::Progress as Progress>::And<<B as Combinator>::Progress>>;

/// The type and the value of a chain of `or`s.
macro_rules! joined {
    (type $only:ident) => { $only };
    (type $first:ident $($rest:ident)+) => { Either<$first, joined!(type $($rest)+)> };
    ($only:ident) => { $only };
    ($first:ident $($rest:ident)+) => { Or($first, joined!($($rest)+), Marker::NEW) };
}

/// Implements the trait for a tuple, and for each shorter one.
macro_rules! tuples {
    ($last:ident $Last:ident) => {};
    ($first:ident $First:ident $($part:ident $Part:ident)+) => {
        #[diagnostic::do_not_recommend]
        impl<$First: Combinator, $($Part),+> Alternatives for ($First, $($Part),+)
        where
            $($Part: Combinator<Input = $First::Input, Output = $First::Output>),+
        {
            type Grammar = joined!(type $First $($Part)+);

            fn join(self, _: Seal) -> Self::Grammar {
                let ($first, $($part),+) = self;
                joined!($first $($part)+)
            }
        }

        tuples!($($part $Part)+);
    };
}

tuples!(a A b B c C d D e E f F g G h H i I j J k K l L m M n N o O p P);
