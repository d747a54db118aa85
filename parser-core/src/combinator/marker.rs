//! A type parameter that a combinator names but does not hold.

use std::marker::PhantomData;

/// Unlike `PhantomData<T>`, it is `Send` and `Sync` whatever `T` is.
pub struct Marker<T: ?Sized>(PhantomData<fn(&T)>);

impl<T: ?Sized> Marker<T> {
    pub(crate) const NEW: Self = Marker(PhantomData);
}

impl<T: ?Sized> Clone for Marker<T> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<T: ?Sized> Copy for Marker<T> {}
