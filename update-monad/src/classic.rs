//! Reader, Writer and State, each an [`Update`] with a particular language of updates.

use crate::endo::Endo;
use crate::instances::{Last, Log};
use crate::monoid::Monoid;
use crate::update::Update;

/// A program that can read an environment `E` but has no way to change it.
///
/// ```
/// use update_monad::Reader;
///
/// assert_eq!(Reader::gets(|name: &&str| name.len()).run("four").value, 4);
/// ```
pub type Reader<E, A> = Update<E, (), A>;

/// A program that can add to a log `W` but has no way to read it.
///
/// ```
/// use update_monad::{Log, Writer};
///
/// let program = Writer::tell(vec!["one"]).then(Writer::tell(vec!["two"]));
/// assert_eq!(program.run(()).update, Log(vec!["one", "two"]));
/// ```
pub type Writer<W, A> = Update<(), Log<W>, A>;

/// A program that can replace its state. Only the last replacement is remembered.
///
/// ```
/// use update_monad::State;
///
/// assert_eq!(State::get().bind(|n| State::put(n * 2)).run(21).state, 42);
/// ```
pub type State<S, A> = Update<S, Last<S>, A>;

/// A program that can apply any function to its state.
///
/// It has the power of [`State`], and its combined update can be replayed on another state.
///
/// ```
/// use update_monad::{Action, EndoState};
///
/// let outcome = EndoState::modify(|n| n * 2).run(21);
/// assert_eq!((outcome.state, outcome.update.act(5)), (42, 10));
/// ```
pub type EndoState<S, A> = Update<S, Endo<S>, A>;

impl<W: Monoid> Writer<W, ()> {
    /// Adds `entry` to the log.
    pub fn tell(entry: W) -> Self {
        Self::emit(Log(entry))
    }
}

impl<S: Clone> State<S, ()> {
    /// Replaces the state.
    pub fn put(state: S) -> Self {
        Self::emit(Last(Some(state)))
    }

    /// Replaces the state with a function of it.
    pub fn modify(function: impl FnOnce(S) -> S + 'static) -> Self {
        Self::new(|state| (Last(Some(function(state.clone()))), ()))
    }
}

impl<S> EndoState<S, ()> {
    /// Replaces the state.
    pub fn put(state: S) -> Self
    where
        S: Clone + 'static,
    {
        Self::modify(move |_| state.clone())
    }

    /// Applies a function to the state.
    pub fn modify(function: impl Fn(S) -> S + 'static) -> Self {
        Self::emit(Endo::new(function))
    }
}
