//! Recursion after progress, with no reference cycle.

use std::cell::RefCell;
use std::rc::{Rc, Weak};

use super::computation::Computation;
use super::form::{Code, CodeOf, Form};
use crate::flat_drop::FlatDrop;
use crate::progress::{Consumes, No, Progress};

impl<F: Form, A, P: Progress> Computation<F, A, P> {
    /// A computation that refers to itself through the handle given to `body`.
    ///
    /// The handle is unguarded, and only something that consumes before it can guard it. A body
    /// that is not guarded does not compile:
    ///
    /// ```compile_fail,E0277
    /// use update_monad::{No, indexed::{Io, putc}};
    ///
    /// let forever = Io::<(), No>::recursive(|again| putc(b'y').then(again));
    /// ```
    ///
    /// `body` may be called more than once. In nested bodies, the inner one must guard the handles
    /// of both.
    pub fn recursive<G: Consumes>(
        body: impl Fn(Computation<F, A, P, No>) -> Computation<F, A, P, G> + 'static,
    ) -> Self {
        let build = Box::new(move |handle| body(Computation::from_code(handle)).code);
        Self::from_code(Rc::new(Knot::<F, A> { build, body: RefCell::default() }).body())
    }
}

/// The body owns its handles and they own the knot, so the knot holds the body weakly. A handle that
/// outlives the body builds it again.
struct Knot<F: Form, A: 'static> {
    build: Box<Build<F, A>>,
    body: RefCell<Weak<FlatDrop<F::Node<A>>>>,
}

type Build<F, A> = dyn Fn(CodeOf<F, A>) -> CodeOf<F, A>;

impl<F: Form, A> Knot<F, A> {
    fn body(self: &Rc<Self>) -> CodeOf<F, A> {
        if let Some(body) = self.body.borrow().upgrade() {
            return Code(body);
        }
        let knot = Rc::clone(self);
        let body = (self.build)(F::defer(move || knot.body()));
        self.body.replace(Rc::downgrade(&body.0));
        body
    }
}
