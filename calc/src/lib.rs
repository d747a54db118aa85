//! An exact calculator.
