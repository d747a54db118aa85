//! Values with their types erased, as the loops that run programs hold them.

use std::any::Any;

pub(crate) type Value = Box<dyn Any>;

/// Recovers a value whose type the typed front of a program guarantees.
pub(crate) fn typed<A: 'static>(value: Value) -> A {
    *value.downcast().expect("a step receives the type that it was built for")
}
