//! The combinators, and how each one computes its indices.

use std::fmt;
use std::marker::PhantomData;

use super::form::{Backtracking, CodeOf, Form};
use super::shrinking::Shrinking;
use crate::progress::{Consumes, No, Progress, Yes};

/// A computation in the form `F` that gives an `A` when it succeeds.
///
/// - `P` says whether every success consumes input.
/// - `G` says whether it is *guarded*: whether input is consumed before every use of a
///   [`recursive`](Self::recursive) handle inside it. Outside a recursive body it is always [`Yes`].
///
/// Write it as [`Direct`](super::Direct), [`Cont`](super::Cont) or [`Io`](super::Io). Clones are
/// cheap, and a computation can run many times.
#[must_use = "a computation does nothing until it is run"]
pub struct Computation<F: Form, A: 'static, P, G = Yes> {
    pub(super) code: CodeOf<F, A>,
    indices: PhantomData<(P, G)>,
}

/// A computation indexed `P, G`, followed by one indexed `Q, H`. The second is guarded by itself or
/// by the progress of the first.
type Sequence<F, A, P, G, Q, H> =
    Computation<F, A, <P as Progress>::Or<Q>, <G as Progress>::And<<P as Progress>::Or<H>>>;

/// Either a computation indexed `P, G` or one indexed `Q, H`.
pub(super) type Choice<F, A, P, G, Q, H> =
    Computation<F, A, <P as Progress>::And<Q>, <G as Progress>::And<H>>;

impl<F: Form, A, P, G> Computation<F, A, P, G> {
    /// The caller vouches for the indices.
    pub(super) fn from_code(code: CodeOf<F, A>) -> Self {
        Self { code, indices: PhantomData }
    }
}

impl<F: Form, A: Clone> Computation<F, A, No> {
    /// Gives `value` and consumes nothing.
    pub fn pure(value: A) -> Self {
        Self::from_code(F::give(move || Some(value.clone())))
    }
}

impl<F: Form, A, P: Progress, G: Progress> Computation<F, A, P, G> {
    /// Transforms the value.
    pub fn map<B>(self, function: impl Fn(A) -> B + 'static) -> Computation<F, B, P, G> {
        Computation::from_code(F::filter_map(self.code, move |value| Some(function(value))))
    }

    /// Runs `self`, and then the computation that `next` makes from its value. It progresses if
    /// either does.
    #[doc(alias = "and_then", alias = "flat_map")]
    pub fn bind<B, Q: Progress, H: Progress>(
        self,
        next: impl Fn(A) -> Computation<F, B, Q, H> + 'static,
    ) -> Sequence<F, B, P, G, Q, H> {
        Computation::from_code(F::bind(self.code, move |value| next(value).code))
    }

    /// Runs `self` and then `next`, and gives the value of `next`.
    pub fn then<B, Q: Progress, H: Progress>(
        self,
        next: Computation<F, B, Q, H>,
    ) -> Sequence<F, B, P, G, Q, H> {
        self.bind(move |_| next.clone())
    }

    /// Runs `self` and then `next`, and gives both values.
    pub fn zip<B, Q: Progress, H: Progress>(
        self,
        next: Computation<F, B, Q, H>,
    ) -> Sequence<F, (A, B), P, G, Q, H> {
        self.bind(move |first| {
            // This `map` is built for one run and is called at most once, so `A` needs no `Clone`.
            let first = std::cell::Cell::new(Some(first));
            next.clone().map(move |second| (first.take().expect("called once"), second))
        })
    }

    /// Repeats `self` until it fails, in constant stack. It must consume.
    pub fn many(self) -> Computation<F, Vec<A>, No, G>
    where
        P: Consumes,
    {
        Computation::from_code(F::repeat(self.code, 0))
    }

    /// Like [`many`](Self::many), but it needs one success, and so it progresses.
    pub fn many1(self) -> Computation<F, Vec<A>, Yes, G>
    where
        P: Consumes,
    {
        Computation::from_code(F::repeat(self.code, 1))
    }

    /// Turns either index from [`Yes`] to [`No`], never the other way, so that the arms of an `if`
    /// or a `match` can have one type.
    ///
    /// ```
    /// use update_monad::indexed::{Io, getc};
    ///
    /// let skip_line = Io::recursive(|rest| {
    ///     getc().bind(move |byte| if byte != b'\n' { rest.clone() } else { Io::pure(()).weaken() })
    ///         .eof(Io::pure(()))
    /// });
    /// assert_eq!(skip_line.then(getc()).run(&b"one\ntwo"[..], Vec::new())?, b't');
    /// # Ok::<(), std::io::Error>(())
    /// ```
    pub fn weaken<Q, H>(self) -> Computation<F, A, Q, H>
    where
        Q: Progress<And<P> = Q>,
        H: Progress<And<G> = H>,
    {
        Computation::from_code(self.code)
    }
}

impl<F: Backtracking> Computation<F, <F::State as Shrinking>::Item, Yes> {
    /// Takes one item. It fails at the end.
    pub fn item() -> Self {
        Self::from_code(F::item())
    }

    /// Takes one item, if it passes `test`.
    pub fn satisfy(test: impl Fn(&<F::State as Shrinking>::Item) -> bool + 'static) -> Self {
        Self::from_code(F::filter_map(F::item(), move |item| Some(item).filter(&test)))
    }
}

impl<F: Backtracking, A> Computation<F, A, No> {
    /// Always fails.
    pub fn fail() -> Self {
        Self::from_code(F::give(|| None))
    }
}

impl<F: Backtracking, A, P: Progress, G: Progress> Computation<F, A, P, G> {
    /// Runs `self`, or if that fails, runs `other` from the same state. It progresses only if both
    /// do. Once `self` has succeeded, `other` is never tried.
    pub fn or<Q: Progress, H: Progress>(
        self,
        other: Computation<F, A, Q, H>,
    ) -> Choice<F, A, P, G, Q, H> {
        Computation::from_code(F::or(self.code, other.code))
    }
}

impl<F: Form, A, P, G> Clone for Computation<F, A, P, G> {
    fn clone(&self) -> Self {
        Self::from_code(self.code.clone())
    }
}

impl<F: Form, A, P: Progress, G> fmt::Debug for Computation<F, A, P, G> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Computation").field("consumes", &P::CONSUMES).finish_non_exhaustive()
    }
}
