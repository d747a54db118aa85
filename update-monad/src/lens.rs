//! Lenses that can update a part but not set it.

use std::fmt;
use std::rc::Rc;

use crate::coupdate::CoUpdate;
use crate::monoid::Action;
use crate::update::Update;

/// A part `S` of a whole `W`, which can be read, and changed only through updates `M`.
///
/// An ordinary lens is a coalgebra of the store comonad. This is one of [`CoUpdate`]:
/// see [`focus`](Self::focus). With [`Last`](crate::Last) for `M` it is an ordinary lens again.
///
/// # Laws
///
/// - `update(w, empty()) == w`
/// - `update(update(w, a), b) == update(w, a.combine(b))`
/// - `get(&update(w, a)) == a.act(get(&w))`
///
/// ```
/// use update_monad::{Lens, Sum, Update};
///
/// #[derive(Debug, PartialEq)]
/// struct Car { name: &'static str, miles: u64 }
///
/// let odometer = Lens::field(|car: &Car| car.miles, |car, miles| Car { miles, ..car });
/// let car = odometer.update(Car { name: "van", miles: 10 }, Sum(5));
/// let (car, seen) = odometer.run(car, Update::emit(Sum(1)).then(Update::get()));
/// assert_eq!((car, seen), (Car { name: "van", miles: 16 }, 16));
/// ```
pub struct Lens<W, S, M> {
    get: Rc<dyn Fn(&W) -> S>,
    update: Rc<dyn Fn(W, M) -> W>,
}

impl<W, S, M: Action<S>> Lens<W, S, M> {
    /// A lens from a way to read the part, and a way to carry its updates over to the whole.
    pub fn new(get: impl Fn(&W) -> S + 'static, update: impl Fn(W, M) -> W + 'static) -> Self {
        Self { get: Rc::new(get), update: Rc::new(update) }
    }

    /// Restricts an ordinary getter and setter to updates. It is lawful if they are.
    pub fn field(get: impl Fn(&W) -> S + 'static, set: impl Fn(W, S) -> W + 'static) -> Self {
        let get = Rc::new(get);
        Self {
            get: Rc::clone(&get) as _,
            update: Rc::new(move |whole, update| {
                let part = update.act(get(&whole));
                set(whole, part)
            }),
        }
    }

    /// Reads the part.
    pub fn get(&self, whole: &W) -> S {
        (self.get)(whole)
    }

    /// The whole after an update to the part.
    pub fn update(&self, whole: W, update: M) -> W {
        (self.update)(whole, update)
    }

    /// Runs a program on the part, and gives the updated whole and the program's value.
    pub fn run<A: 'static>(&self, whole: W, program: Update<S, M, A>) -> (W, A) {
        let outcome = program.run(self.get(&whole));
        (self.update(whole, outcome.update), outcome.value)
    }

    /// The part, with the whole that each update to it would lead to.
    pub fn focus(&self, whole: W) -> CoUpdate<S, M, W>
    where
        W: Clone + 'static,
        M: Clone + 'static,
    {
        let carry_over = Rc::clone(&self.update);
        CoUpdate::new(self.get(&whole), move |update| carry_over(whole.clone(), update))
    }
}

impl<W, S, M> Clone for Lens<W, S, M> {
    fn clone(&self) -> Self {
        Self { get: Rc::clone(&self.get), update: Rc::clone(&self.update) }
    }
}

impl<W, S, M> fmt::Debug for Lens<W, S, M> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Lens").finish_non_exhaustive()
    }
}
