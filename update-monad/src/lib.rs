//! Monoid actions, update monads and a type-level progress index.
