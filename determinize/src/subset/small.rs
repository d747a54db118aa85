//! The subset construction for an NFA whose subsets fit in one number.
//!
//! Closures are taken once, so a step is a few ORs and a key needs no allocation.

use super::closure::Closure;
use super::flat::FlatNfa;
use crate::StateId;
use crate::dfa::push_merged;
use crate::error::Error;
use crate::graph::{Graph, Rows};
use crate::limits::Limits;
use crate::symbol::{Interval, Symbol};

/// A set of states, or of classes.
pub(super) type Mask = u128;

/// A mask as a key. Hashed as numbers, masks that differ only in their high bits would collide.
type Key = [u8; size_of::<Mask>()];

const WIDTH: usize = Mask::BITS as usize;

/// Whether the subsets of `nfa` have no order, and its states and classes fit in masks.
pub(super) fn fits<V>(nfa: &FlatNfa<V>) -> bool {
    !nfa.prioritized && nfa.edges.len() <= WIDTH && nfa.classes.len() <= WIDTH
}

/// The members of `mask`, in ascending order.
pub(super) fn members(mut mask: Mask) -> impl Iterator<Item = u32> {
    std::iter::from_fn(move || {
        let member = (mask != 0).then(|| mask.trailing_zeros())?;
        mask &= mask - 1;
        Some(member)
    })
}

fn mask_of(states: impl IntoIterator<Item = StateId>) -> Mask {
    states.into_iter().fold(0, |mask, state| mask | 1 << state)
}

/// The graph of the non-empty subsets.
pub(super) fn subsets<S: Symbol, V: Clone + Ord>(
    nfa: &FlatNfa<V>,
    limits: Limits,
) -> Result<Graph<Key, Option<V>, Interval<S>>, Error> {
    let mut closure = Closure::new(nfa);
    let start = mask_of(closure.of(nfa, nfa.starts.iter().copied()).iter().copied());
    let (steps, readable) = steps(nfa, &mut closure);
    let accepting = mask_of((0..steps.len() as StateId).filter(|&state| nfa.is_accepting(state)));
    let mut successors: [Mask; WIDTH] = [0; WIDTH];
    Graph::try_build((start != 0).then_some(start.to_le_bytes()), |&key, builder| {
        let subset = Mask::from_le_bytes(key);
        let mut classes = 0;
        for state in members(subset) {
            classes |= readable[state as usize];
            for &(class, targets) in &steps[state] {
                successors[class as usize] |= targets;
            }
        }
        // Neighbouring classes often lead to the same subset.
        let (mut previous, mut target) = (0, 0);
        for class in members(classes) {
            let successor = std::mem::take(&mut successors[class as usize]);
            if successor != previous {
                (previous, target) = (successor, builder.id(successor.to_le_bytes()));
            }
            push_merged(&mut builder.edges, nfa.classes.interval(class, class), target);
        }
        limits.check(builder.key_count(), builder.bytes::<Option<V>>())?;
        Ok(nfa.value(members(subset & accepting)).cloned())
    })
}

/// For each state: the subset that each class leads to, and the classes that lead anywhere.
fn steps<V: Ord>(nfa: &FlatNfa<V>, closure: &mut Closure) -> (Rows<(u32, Mask)>, Vec<Mask>) {
    let (mut steps, mut readable) = (Rows::new(), Vec::new());
    let mut closures = vec![None; nfa.targets_count()];
    let mut successors: [Mask; WIDTH] = [0; WIDTH];
    for state in 0..nfa.edges.len() as StateId {
        let mut classes = 0;
        for edge in &nfa.edges[state] {
            let targets = *closures[edge.targets as usize]
                .get_or_insert_with(|| mask_of(closure.of(nfa, [edge.targets]).iter().copied()));
            for class in edge.first..=edge.last {
                successors[class as usize] |= targets;
                classes |= 1 << class;
            }
        }
        for class in members(classes) {
            steps.push((class, std::mem::take(&mut successors[class as usize])));
        }
        steps.close_row();
        readable.push(classes);
    }
    (steps, readable)
}
