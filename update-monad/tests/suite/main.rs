//! The crate's tests, in one binary.

mod comonad;
mod depth;
mod indexed;
mod instances;
mod io;
mod monad;
mod unlawful;

use quickcheck::{Gen, QuickCheck, Testable};

/// Checks a property on the same random cases in every run.
fn check(property: impl Testable) {
    QuickCheck::new().rng(Gen::from_size_and_seed(12, 5)).tests(200).quickcheck(property);
}
