//! The everyday monoids and what they act on.

use crate::monoid::{Action, Monoid};

impl Monoid for () {
    fn empty() {}

    fn combine(self, (): ()) {}
}

/// No update at all: the state is read-only.
impl<S> Action<S> for () {
    fn act(&self, state: S) -> S {
        state
    }
}

/// An amount to add to an integer.
///
/// Addition wraps around, which keeps the laws true on overflow. Floating-point addition is not
/// associative, so it has no instance.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Sum<T>(pub T);

macro_rules! sums {
    ($($integer:ty)*) => {$(
        impl Monoid for Sum<$integer> {
            #[inline]
            fn empty() -> Self {
                Self(0)
            }

            #[inline]
            fn combine(self, next: Self) -> Self {
                Self(next.act(self.0))
            }
        }

        impl Action<$integer> for Sum<$integer> {
            #[inline]
            fn act(&self, total: $integer) -> $integer {
                total.wrapping_add(self.0)
            }
        }
    )*};
}

sums!(u8 u16 u32 u64 u128 usize i8 i16 i32 i64 i128 isize);

/// A replacement for the whole state, or `None` to keep it. The last replacement wins.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Last<S>(pub Option<S>);

impl<S> Default for Last<S> {
    fn default() -> Self {
        Self::empty()
    }
}

impl<S> Monoid for Last<S> {
    fn empty() -> Self {
        Self(None)
    }

    fn combine(self, next: Self) -> Self {
        Self(next.0.or(self.0))
    }
}

impl<S: Clone> Action<S> for Last<S> {
    fn act(&self, state: S) -> S {
        self.0.clone().unwrap_or(state)
    }
}

/// Any monoid, only recorded: it leaves every state as it is.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Log<W>(pub W);

impl<W: Monoid> Monoid for Log<W> {
    fn empty() -> Self {
        Self(W::empty())
    }

    fn combine(self, next: Self) -> Self {
        Self(self.0.combine(next.0))
    }
}

impl<S, W: Monoid> Action<S> for Log<W> {
    fn act(&self, state: S) -> S {
        state
    }
}

impl<T> Monoid for Vec<T> {
    fn empty() -> Self {
        Self::new()
    }

    fn combine(mut self, mut next: Self) -> Self {
        self.append(&mut next);
        self
    }
}

/// An append-only list.
impl<T: Clone> Action<Vec<T>> for Vec<T> {
    fn act(&self, mut list: Vec<T>) -> Vec<T> {
        list.extend_from_slice(self);
        list
    }
}

impl Monoid for String {
    fn empty() -> Self {
        Self::new()
    }

    fn combine(self, next: Self) -> Self {
        next.act(self)
    }
}

/// Append-only text.
impl Action<String> for String {
    fn act(&self, text: String) -> String {
        text + self
    }
}

macro_rules! tuple {
    ($($index:tt $monoid:ident $state:ident),*) => {
        impl<$($monoid: Monoid),*> Monoid for ($($monoid,)*) {
            fn empty() -> Self {
                ($($monoid::empty(),)*)
            }

            fn combine(self, next: Self) -> Self {
                ($(self.$index.combine(next.$index),)*)
            }
        }

        /// Each update acts on its own part of the state.
        impl<$($state, $monoid: Action<$state>),*> Action<($($state,)*)> for ($($monoid,)*) {
            fn act(&self, state: ($($state,)*)) -> ($($state,)*) {
                ($(self.$index.act(state.$index),)*)
            }
        }
    };
}

tuple!(0 M0 S0, 1 M1 S1);
tuple!(0 M0 S0, 1 M1 S1, 2 M2 S2);
tuple!(0 M0 S0, 1 M1 S1, 2 M2 S2, 3 M3 S3);
