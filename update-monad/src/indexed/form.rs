//! What a form must provide. Forms know nothing of progress: the indices exist only in the types.

use std::rc::Rc;

use super::shrinking::Shrinking;
use crate::flat_drop::FlatDrop;

/// A way to run a [`Computation`](super::Computation). The trait is sealed.
pub trait Form: Primitives {}

/// A form over a [`Shrinking`] state, which can return to an earlier state and so can offer a
/// choice. The trait is sealed.
pub trait Backtracking: Form {
    /// The state that computations in this form work on.
    type State: Shrinking + ?Sized;

    #[doc(hidden)]
    fn item() -> CodeOf<Self, <Self::State as Shrinking>::Item>;
}

/// A shared piece of a computation.
#[expect(missing_debug_implementations, reason = "users never hold one")]
pub struct Code<N: 'static>(pub(super) Rc<FlatDrop<N>>);

impl<N> Code<N> {
    pub(super) fn new(node: N) -> Self {
        Self(Rc::new(FlatDrop::new(node)))
    }

    pub(super) fn node(&self) -> &N {
        &self.0
    }
}

impl<N> Clone for Code<N> {
    fn clone(&self) -> Self {
        Self(Rc::clone(&self.0))
    }
}

/// The code that gives an `A` in the form `F`.
pub(super) type CodeOf<F, A> = Code<<F as Primitives>::Node<A>>;

/// Not exported, which seals [`Form`].
pub trait Primitives: Sized + 'static {
    type Node<A: 'static>: 'static;

    /// Consumes nothing, and fails on `None`.
    fn give<A>(value: impl Fn() -> Option<A> + 'static) -> CodeOf<Self, A>;

    /// Runs the code that `code` finds when it is asked.
    fn defer<A>(code: impl Fn() -> CodeOf<Self, A> + 'static) -> CodeOf<Self, A>;

    /// On `None`, fails at the state where `code` began.
    fn filter_map<A, B>(
        code: CodeOf<Self, A>,
        function: impl Fn(A) -> Option<B> + 'static,
    ) -> CodeOf<Self, B>;

    fn bind<A, B>(
        first: CodeOf<Self, A>,
        next: impl Fn(A) -> CodeOf<Self, B> + 'static,
    ) -> CodeOf<Self, B>;

    fn or<A>(first: CodeOf<Self, A>, second: CodeOf<Self, A>) -> CodeOf<Self, A>;

    /// Repeats `body` until it fails, and fails too if it has fewer than `at_least` values by then.
    fn repeat<A>(body: CodeOf<Self, A>, at_least: usize) -> CodeOf<Self, Vec<A>>;
}
