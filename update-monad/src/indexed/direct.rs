//! The direct form: a function from a state to a result and a smaller state.

use std::fmt;
use std::marker::PhantomData;

use super::computation::Computation;
use super::form::{Backtracking, Code, CodeOf, Form, Primitives};
use super::shrinking::Shrinking;
use crate::progress::{Progress, Yes};

/// A computation that is a plain function `&S -> (Result<A, Error>, &S)`.
///
/// ```
/// use update_monad::indexed::Direct;
///
/// let digits = Direct::<str, _, _>::satisfy(char::is_ascii_digit).many1().map(String::from_iter);
/// assert_eq!(digits.run("42!"), (Ok("42".to_string()), "!"));
/// ```
pub type Direct<S, A, P, G = Yes> = Computation<DirectForm<S>, A, P, G>;

/// The [`Form`] of [`Direct`].
#[derive(Debug)]
pub struct DirectForm<S: ?Sized>(PhantomData<S>);

/// How many combinators of a [`Direct`] computation can be running inside one another.
pub const MAX_DEPTH: usize = 1000;

impl<S: Shrinking + ?Sized, A, P: Progress> Direct<S, A, P> {
    /// Gives the value and the rest of the state, or an error and the state where it arose.
    pub fn run<'s>(&self, state: &'s S) -> (Result<A, Error>, &'s S) {
        let mut rest = state;
        let result = call(&self.code, &mut rest, 0).map_err(|kind| Error { kind });
        (result, rest)
    }
}

/// Takes the state, which it shrinks in place, and the depth of nesting.
type Function<S, A> = Box<dyn Fn(&mut &S, usize) -> Result<A, ErrorKind>>;

fn code<S: ?Sized, A>(
    function: impl Fn(&mut &S, usize) -> Result<A, ErrorKind> + 'static,
) -> Code<Function<S, A>> {
    Code::new(Box::new(function))
}

fn call<S: ?Sized, A>(
    code: &Code<Function<S, A>>,
    state: &mut &S,
    depth: usize,
) -> Result<A, ErrorKind> {
    if depth == MAX_DEPTH { Err(ErrorKind::TooDeep) } else { code.node()(state, depth + 1) }
}

impl<S: Shrinking + ?Sized> Form for DirectForm<S> {}

impl<S: Shrinking + ?Sized> Backtracking for DirectForm<S> {
    type State = S;

    fn item() -> CodeOf<Self, S::Item> {
        code(|state: &mut &S, _| {
            let (item, rest) = state.split_item().ok_or(ErrorKind::Failed)?;
            *state = rest;
            Ok(item)
        })
    }
}

impl<S: Shrinking + ?Sized> Primitives for DirectForm<S> {
    type Node<A: 'static> = Function<S, A>;

    fn give<A>(value: impl Fn() -> Option<A> + 'static) -> CodeOf<Self, A> {
        code(move |_, _| value().ok_or(ErrorKind::Failed))
    }

    fn defer<A>(find: impl Fn() -> CodeOf<Self, A> + 'static) -> CodeOf<Self, A> {
        code(move |state, depth| call(&find(), state, depth))
    }

    fn filter_map<A, B>(
        inner: CodeOf<Self, A>,
        function: impl Fn(A) -> Option<B> + 'static,
    ) -> CodeOf<Self, B> {
        code(move |state, depth| {
            let start = *state;
            function(call(&inner, state, depth)?).ok_or_else(|| {
                *state = start;
                ErrorKind::Failed
            })
        })
    }

    fn bind<A, B>(
        first: CodeOf<Self, A>,
        next: impl Fn(A) -> CodeOf<Self, B> + 'static,
    ) -> CodeOf<Self, B> {
        code(move |state, depth| call(&next(call(&first, state, depth)?), state, depth))
    }

    fn or<A>(first: CodeOf<Self, A>, second: CodeOf<Self, A>) -> CodeOf<Self, A> {
        code(move |state, depth| {
            let start = *state;
            match call(&first, state, depth) {
                Err(ErrorKind::Failed) => {
                    *state = start;
                    call(&second, state, depth)
                }
                settled => settled,
            }
        })
    }

    fn repeat<A>(body: CodeOf<Self, A>, at_least: usize) -> CodeOf<Self, Vec<A>> {
        code(move |state, depth| {
            let mut values = Vec::new();
            loop {
                let start = *state;
                match call(&body, state, depth) {
                    Ok(value) => values.push(value),
                    Err(ErrorKind::Failed) if values.len() >= at_least => {
                        *state = start;
                        return Ok(values);
                    }
                    Err(kind) => return Err(kind),
                }
            }
        })
    }
}

/// Why a [`Direct`] computation gave no value.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Error {
    kind: ErrorKind,
}

/// The kinds of [`Error`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ErrorKind {
    /// The computation failed on this input.
    Failed,
    /// Nesting went past [`MAX_DEPTH`]. No choice recovers from this.
    TooDeep,
}

impl Error {
    /// What went wrong.
    pub fn kind(&self) -> ErrorKind {
        self.kind
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.kind {
            ErrorKind::Failed => f.write_str("the computation failed on this input"),
            ErrorKind::TooDeep => write!(
                f,
                "nesting went past the limit of {MAX_DEPTH} (`MAX_DEPTH`); `Cont` has no limit"
            ),
        }
    }
}

impl std::error::Error for Error {}
