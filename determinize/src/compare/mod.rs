//! Equivalence and inclusion of NFAs, by Bonchi and Pous's bisimulation up to congruence.

mod both;
mod relation;
mod rules;
mod search;

pub use search::{equivalence_counterexample, inclusion_counterexample};
